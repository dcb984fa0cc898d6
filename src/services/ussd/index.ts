/** USSD: calls a `@USSD` function for a gateway, or plays the network's part in a call. */
export {
  answer,
  type Caller,
  dial,
  longestScreen,
  type Screen,
  trialCaller,
  trialCode,
  trialNumber,
} from './calls.ts';
export { requestMenu, type UssdFunction, ussdFunction, ussdNames } from './menus.ts';
export { longestPath, screenAt } from './sessions.ts';
export { sweepUssd } from './store.ts';
