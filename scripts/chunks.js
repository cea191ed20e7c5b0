// Which of our modules go into which file of dist/. A run pays for every byte of a file that it loads, so `core` holds
// only what any command needs, and each other file is loaded when one of its exports is first used.

/** The first pattern that matches a path within src/ decides. */
const CHUNKS = {
  core: /^(?:host\/(?:current|indexing\/inspecting)|system\/(?:folders|installation|stat)|completion\/word)\.ts$/,
  client: /^testing\//,
  manage:
    /^host\/(?:index|api|diagnose|settings-report|lock|config\/(?:edit-alias|splice)|packages\/(?:install|npm))\.ts$|^completion\/scripts/,
  compile:
    /^loader\/(?:tsconfig|outline|survey|decorator-metadata)|^host\/(?:indexing\/(?:run-)?inspector|config\/(?:load|formats|yaml|json|ini|syntax-error))\.ts$/,
  bridge: /^(?:hooks\/oclif-config|host\/packages\/oclif-source|app\/under-oclif|params\/oclif)\.ts$/,
  listing:
    /^(?:completion\/|help\/page|commands\/listing|host\/folder-summary|app\/(?:show-help|complete)|host\/indexing\/(?:command-index|index-page)|terminal\/layout)/,
  project: /^(?:host|loader|system)\//,
  input: /^(?:terminal\/(?:ask|read-input|file-stream|atomic-file)|params\/prompt|commands\/(?:prompt|open-file))\.ts$/,
  toolkit:
    /^terminal\/(?:edit|format-filename|keys|launch|pager|programs|progress|select|spinner|status-line|table)\.ts$/,
}

/** The chunk that holds a module, given by its path within src/. */
export function chunkOf(path) {
  return Object.keys(CHUNKS).find((name) => CHUNKS[name].test(path)) ?? 'core'
}

/** The files of oclif that `core` holds, since our classes extend theirs. The rest is a vendor file. */
export const OCLIF_IN_CORE = /^(?:command|cache|logger|help\/(?:index|formatter))\.js$/
