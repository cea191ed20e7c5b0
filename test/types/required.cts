import sayer = require('sayer')

export = sayer.command({params: {size: sayer.Option({default: 1})}, run: ({size}) => size.toFixed()})
