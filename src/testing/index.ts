export {SayerTestClient, type InvokeOptions, type InvokeResult} from './client.js'
