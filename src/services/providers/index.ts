/** What the drivers of outside services share: calls over HTTP, secrets, and the kinds of failure. */
export { ProviderError, type Verdict } from './provider-error.ts';
export {
  basicAuthorization,
  callProvider,
  memberOf,
  type ProviderReply,
  type ProviderRequest,
  refusalOf,
} from './requests.ts';
export { type Environment, secretFrom } from './secrets.ts';
