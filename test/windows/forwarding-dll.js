// Programs in Go, esbuild among them, ask Windows for random bytes through a library that Wine 8 lacks. It has the same
// function under another name, so a library with no code, which only points there, fills the gap.

const FILE_START = 0x200
const ADDRESS = 0x1000
const SIZE = 0x200

/** A 64-bit DLL whose one export, `name`, is the function `target` (such as `advapi32.Name`) of another. */
export function forwardingDll(name, target) {
  const file = Buffer.alloc(FILE_START + SIZE)
  const text = (at, value) => file.write(value, at, 'latin1')
  const word = (at, value) => file.writeUInt16LE(value, at)
  const words = (at, ...values) => values.forEach((value, index) => file.writeUInt32LE(value, at + 4 * index))

  text(0, 'MZ')
  words(0x3c, 0x40) // where the header is
  text(0x40, 'PE')
  word(0x44, 0x8664) // x64
  word(0x46, 1) // sections
  word(0x54, 240) // size of the optional header
  word(0x56, 0x2022) // a library

  const optional = 0x58
  word(optional, 0x20b) // 64 bits
  words(optional + 24, 0x10000000, 0, ADDRESS, SIZE) // base, and the alignment in memory and in the file
  word(optional + 48, 6) // version of the subsystem
  words(optional + 56, 2 * ADDRESS, FILE_START) // size of the image and of the headers
  word(optional + 68, 3) // console
  word(optional + 70, 0x140) // may be moved
  words(optional + 108, 16, ADDRESS, SIZE) // number of directories, and that of the exports

  const section = optional + 240
  text(section, '.edata')
  words(section + 8, SIZE, ADDRESS, SIZE, FILE_START)
  words(section + 36, 0x40000040) // readable data

  const [functions, names, ordinals, nameText, targetText] = [40, 44, 48, 64, 128]
  words(FILE_START + 12, ADDRESS + nameText, 1, 1, 1, ADDRESS + functions, ADDRESS + names, ADDRESS + ordinals)
  words(FILE_START + functions, ADDRESS + targetText)
  words(FILE_START + names, ADDRESS + nameText)
  text(FILE_START + nameText, name)
  text(FILE_START + targetText, target)
  return file
}
