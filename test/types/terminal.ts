import {multiselect, select, type Choice} from 'sayer'

import {same} from './same.js'

export async function choices(words: string[], typed: Choice<number>[]): Promise<void> {
  same<'eu' | 'us'>()(await select('Region', ['eu', 'us'], {default: 'eu'}))
  same<1 | 2>()(
    await select('Size', [
      {value: 1, label: 'S'},
      {value: 2, label: 'M'},
    ]),
  )
  same<'eu' | 'us' | 'jp'>()(await select('Region', ['eu', {value: 'us', label: 'USA'}, 'jp'], {default: 'eu'}))
  same<('all' | 1)[]>()(await multiselect('Sizes', ['all', {value: 1, label: 'S'}], {default: ['all']}))
  same<string>()(await select('Word', words))
  same<number>()(await select('Number', typed))
  same<'a' | 'b'>()(await select<'a' | 'b'>('Letter', ['a']))
  // @ts-expect-error The default is none of the choices.
  await select('Region', ['eu', 'us'], {default: 'jp'})
}

export const named = async (): Promise<void> => same<number>()(await select<number>('Size', [{value: 1, label: 'S'}]))
