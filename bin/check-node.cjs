// Stops an unsupported Node with one line. That Node may be too old to parse any of our other files.
const [major, minor] = process.versions.node.split('.').map(Number)
const isSupported = major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)
if (!isSupported) {
  console.error(`Error: This program needs Node 20.19, or 22.12 or later, but this is Node ${process.versions.node}.`)
  process.exit(1)
}
