/** What the drivers of outside services share: calls over HTTP, secrets, and the kinds of failure. */
export {
  dismissFaults,
  type Fault,
  type FaultLog,
  faultLog,
  resumeHeldWork,
  sweepFaults,
} from './faults.ts';
export { memberOf, parseLoosely, textAt } from './json.ts';
export { OperatorFault, ProviderError, remedyOf, type Verdict } from './provider-error.ts';
export {
  basicAuthorization,
  bodyUpTo,
  callProvider,
  type ProviderReply,
  type ProviderRequest,
  refusalOf,
  refusalOrFault,
  urlUnder,
} from './requests.ts';
export { type Environment, isSameSecret, secretFrom } from './secrets.ts';
