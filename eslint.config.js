import js from '@eslint/js'
import {defineConfig} from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

// Imports point down this list only, those of types too. The folders of one line do not use each other.
const LAYERS = [
  ['testing', 'bundling'],
  ['app'],
  ['host'],
  ['mcp', 'oclif'],
  ['packages', 'discovery'],
  ['config', 'completion'],
  ['tree', 'loader', 'hooks', 'declarations', 'exec'],
  ['commands'],
  ['help', 'params'],
  ['files'],
  ['terminal'],
  ['system'],
]

const restrict = (files, pattern) => ({
  files,
  rules: {'@typescript-eslint/no-restricted-imports': ['error', {patterns: [pattern]}]},
})

export default defineConfig(
  {ignores: ['dist']},
  js.configs.recommended,
  {languageOptions: {globals: globals.node}},
  {files: ['**/*.ts'], extends: [tseslint.configs.recommended]},
  {
    files: ['{src,bin,plugins}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {parserOptions: {projectService: true}},
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', {argsIgnorePattern: '^_'}],
      // `async` is also how a function turns what it throws into a rejection.
      '@typescript-eslint/require-await': 'off',
      // We pass on whatever an author's code has thrown.
      '@typescript-eslint/only-throw-error': 'off',
    },
  },
  LAYERS.map((layer, index) =>
    restrict(
      layer.map((folder) => `src/${folder}/**`),
      {
        regex: `^(\\.\\./)+(${LAYERS.slice(0, index + 1)
          .flat()
          .join('|')})/`,
        message: 'Imports point down only: see docs/architecture.md.',
      },
    ),
  ),
  {
    files: ['bin/launch.ts', 'src/bundling/in-executable.ts', 'src/system/libraries.ts'],
    rules: {'@typescript-eslint/no-require-imports': 'off'},
  },
  restrict(['plugins/**'], {regex: '/src/', message: "A built-in uses only what 'sayer' exports."}),
  {files: ['test/**'], languageOptions: {globals: globals.mocha}},
)
