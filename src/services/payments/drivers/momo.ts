/** MTN's MoMo Open API: a transfer for a payout, and a request to pay for a collection. */
import {
  basicAuthorization,
  callProvider,
  type ProviderReply,
  type ProviderRequest,
  textAt,
  type Verdict,
} from '../../providers/index.ts';
import type { MomoAccount } from '../settings.ts';
import {
  type Driver,
  failureOf,
  type StatusAnswer,
  plainText,
  type DriverOptions,
} from './driver.ts';
import { tokenSource } from './tokens.ts';

const products = {
  payout: { product: 'disbursement', operation: 'transfer', party: 'payee' },
  collection: { product: 'collection', operation: 'requesttopay', party: 'payer' },
};

/** Errors that come with status 500, though the request has not been taken. */
const verdicts = new Map<string | undefined, Verdict>([
  ['NOT_ALLOWED', 'unavailable'],
  ['NOT_ALLOWED_TARGET_ENVIRONMENT', 'unavailable'],
  ['INVALID_CALLBACK_URL_HOST', 'unavailable'],
  ['INVALID_CURRENCY', 'refused'],
  ['PAYEE_NOT_FOUND', 'refused'],
  ['PAYER_NOT_FOUND', 'refused'],
]);

const longestNote = 160;

export function momoDriver(account: MomoAccount, driverOptions: DriverOptions): Driver {
  const { secret, callbackUrl, timeoutSeconds, checkSeconds } = driverOptions;
  const { product, operation, party } = products[account.direction];
  const path = `/${product}/v1_0/${operation}`;

  const call = (request: Pick<ProviderRequest, 'path' | 'method' | 'headers' | 'body'>) =>
    callProvider({
      provider: 'MTN MoMo',
      baseUrl: account.baseUrl,
      timeoutSeconds,
      ...request,
      headers: {
        'ocp-apim-subscription-key': secret('SUBSCRIPTION_KEY'),
        'x-target-environment': account.targetEnvironment,
        ...request.headers,
      },
    });

  const tokenPath = `/${product}/token/`;
  const credentials = () => basicAuthorization(secret('API_USER'), secret('API_KEY'));
  const tokens = tokenSource(driverOptions.tokenStore, {
    login: () => [account.baseUrl, tokenPath, credentials()],
    request: () => call({ path: tokenPath, headers: { authorization: credentials() } }),
    rejectsToken: ({ status }) => status === 401,
  });

  return {
    // The reference is the id of a resource at MTN, so a repeat is always detected.
    deduplicationSeconds: Infinity,
    checkSeconds,

    async prepare(payment) {
      const { id, amount, currency, route, reference, note } = payment;
      const url = callbackUrl(payment, 'result');
      const words = plainText(note, longestNote) || plainText(reference, longestNote) || 'Payment';
      const headers = { 'x-reference-id': id, ...(url && { 'x-callback-url': url }) };
      const body = {
        amount: String(amount),
        currency,
        externalId: id,
        [party]: { partyIdType: 'MSISDN', partyId: route?.number },
        payerMessage: words,
        payeeNote: words,
      };
      await tokens.signIn();
      return async () => {
        const reply = await tokens.call((authorization) =>
          call({ path, headers: { ...headers, authorization }, body }),
        );
        if (reply.status === 202 || codeOf(reply) === 'RESOURCE_ALREADY_EXIST') return id;
        throw errorOf(reply);
      };
    },

    async query({ id }) {
      const reply = await tokens.call((authorization) =>
        call({ method: 'GET', path: `${path}/${id}`, headers: { authorization } }),
      );
      if (codeOf(reply) === 'RESOURCE_NOT_FOUND') return 'missing';
      if (!reply.ok || !textAt(reply.json, 'status')) throw errorOf(reply);
      return statusAnswerOf(reply.json, id);
    },
  };
}

const codeOf = ({ json }: ProviderReply) => textAt(json, 'code');

function errorOf(reply: ProviderReply) {
  const reason = [codeOf(reply), textAt(reply.json, 'message')].filter(Boolean).join(' ');
  return failureOf(reply, reason || undefined, verdicts.get(codeOf(reply)));
}

/** A status that is not known to be final is taken as pending. */
function statusAnswerOf(json: unknown, commId: string): StatusAnswer {
  const status = textAt(json, 'status');
  if (status === 'SUCCESSFUL') {
    const receipt = textAt(json, 'financialTransactionId');
    return { paid: true, message: 'MTN MoMo has made the payment.', commId, receipt };
  }
  if (status !== 'FAILED' && status !== 'REJECTED') return 'pending';
  const reason = textAt(json, 'reason') ?? textAt(json, 'reason', 'code') ?? status;
  return { paid: false, message: `MTN MoMo did not make the payment: ${reason}.`, commId };
}
