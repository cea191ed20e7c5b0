// In the child process: confirmations that go to the client's user.

import {Socket} from 'node:net'

import {readLine} from '../terminal/read-input.js'
import {ANSWER_FD} from './protocol.js'

/** What asks one question at a time through `send`. If the server has gone, the answer is no. */
export function questioner(send: (question: string) => void): (question: string) => Promise<boolean> {
  let answers: Socket | undefined
  let last = Promise.resolve(false)
  async function ask(question: string): Promise<boolean> {
    answers ??= new Socket({fd: ANSWER_FD, readable: true, writable: false})
    send(question)
    answers.ref()
    const line = await readLine(answers).finally(() => answers!.unref())
    return line === 'true'
  }
  return (question) => (last = last.catch(() => {}).then(() => ask(question)))
}
