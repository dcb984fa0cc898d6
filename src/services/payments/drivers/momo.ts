/** MTN's MoMo Open API: a transfer for a payout, and a request to pay for a collection. */
import {
  basicAuthorization,
  callProvider,
  type ProviderReply,
  type ProviderRequest,
  textAt,
} from '../../providers/index.ts';
import type { Answer } from '../machine/index.ts';
import type { Direction } from '../payment.ts';
import type { MomoAccount } from '../settings.ts';
import { type Driver, failureOf, pending, plainText, type DriverOptions } from './driver.ts';
import { hostRemedy, isRefusal, remedies } from './momo-codes.ts';
import { tokenSource } from './tokens.ts';

const products = {
  payout: { product: 'disbursement', operation: 'transfer', party: 'payee' },
  collection: { product: 'collection', operation: 'requesttopay', party: 'payer' },
};

/** Like those that have a remedy, these come with status 500, though the request was not taken. */
const refusedAtOnce = ['INVALID_CURRENCY', 'PAYEE_NOT_FOUND', 'PAYER_NOT_FOUND'];

const longestNote = 160;

export function momoDriver(account: MomoAccount, driverOptions: DriverOptions): Driver {
  const { secret, secretPrefix, callbackUrl, timeoutSeconds, faults } = driverOptions;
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
    remedy: `Check the account's "baseUrl", and ${secretPrefix}SUBSCRIPTION_KEY, API_USER and API_KEY.`,
  });

  /** The host is fixed when the API user is made. Polling finds the result without a callback. */
  async function withCallbackIfAllowed(
    url: string | undefined,
    send: (headers?: Record<string, string>) => Promise<ProviderReply>,
  ): Promise<ProviderReply> {
    if (url === undefined) return send();
    const subject = `callbacks ${account.name}`;
    const reply = await send({ 'x-callback-url': url });
    if (reply.ok) await faults.mended(subject);
    if (codeOf(reply) !== 'INVALID_CALLBACK_URL_HOST') return reply;
    const problem = `MTN MoMo will not call back to ${new URL(url).host} for the account "${account.name}" (INVALID_CALLBACK_URL_HOST), so results come only by polling.`;
    await faults.raise({ service: 'payments', subject, problem, remedy: hostRemedy });
    return send();
  }

  return {
    // The reference is the id of a resource at MTN, so a repeat is always detected.
    deduplicationSeconds: Infinity,

    async prepare(payment) {
      const { id, amount, currency, route, reference, note } = payment;
      const url = callbackUrl(payment, 'result');
      const words = plainText(note, longestNote) || plainText(reference, longestNote) || 'Payment';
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
        const reply = await withCallbackIfAllowed(url, (headers) =>
          tokens.call((authorization) =>
            call({ path, headers: { ...headers, 'x-reference-id': id, authorization }, body }),
          ),
        );
        if (reply.status === 202 || codeOf(reply) === 'RESOURCE_ALREADY_EXIST') return id;
        throw errorOf(reply);
      };
    },

    async query({ id }) {
      const reply = await tokens.call((authorization) =>
        call({ method: 'GET', path: `${path}/${id}`, headers: { authorization } }),
      );
      if (codeOf(reply) === 'RESOURCE_NOT_FOUND')
        return { kind: 'missing', message: 'The provider has no record of the payment.' };
      if (!reply.ok || !textAt(reply.json, 'status')) throw errorOf(reply);
      return statusAnswerOf(reply.json, id, account.direction);
    },
  };
}

const codeOf = ({ json }: ProviderReply) => textAt(json, 'code');

function errorOf(reply: ProviderReply) {
  const reason = [codeOf(reply), textAt(reply.json, 'message')].filter(Boolean).join(' ');
  const remedy = remedies.get(codeOf(reply));
  const verdict = refusedAtOnce.includes(codeOf(reply) ?? '') ? 'refused' : undefined;
  return failureOf(reply, reason || undefined, remedy === undefined ? verdict : { remedy });
}

/** A status that is not known to be final is taken as pending. */
function statusAnswerOf(json: unknown, commId: string, direction: Direction): Answer {
  const status = textAt(json, 'status');
  if (status === 'SUCCESSFUL') {
    const receipt = textAt(json, 'financialTransactionId');
    return { kind: 'paid', message: 'MTN MoMo has made the payment.', commId, receipt };
  }
  if (status !== 'FAILED' && status !== 'REJECTED') return pending;
  const reason = textAt(json, 'reason') ?? textAt(json, 'reason', 'code') ?? status;
  const said = reason.slice(0, 300);
  if (!isRefusal(reason, direction))
    return { kind: 'inconclusive', message: `MTN MoMo reports ${said}.` };
  const message = `MTN MoMo did not make the payment: ${said}.`;
  return { kind: 'unpaid', message, commId, remedy: remedies.get(reason) };
}
