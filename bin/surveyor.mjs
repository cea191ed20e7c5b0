// Starts the helper that looks at an app for `sayer bundle`, before the app's main file. The query is its request.
import {createRequire} from 'node:module'

const request = JSON.parse(decodeURIComponent(new URL(import.meta.url).search.slice(1)))
createRequire(import.meta.url)('../dist/surveyor.cjs').survey(request)
