/** Safaricom's Daraja API: B2C for a payout, and M-Pesa Express for a collection. */
import {
  basicAuthorization,
  callProvider,
  OperatorFault,
  ProviderError,
  type ProviderReply,
  textAt,
} from '../../providers/index.ts';
import type { Payment } from '../payment.ts';
import type { MpesaAccount } from '../settings.ts';
import type { CallbackTopic } from './callback-topics.ts';
import {
  type Driver,
  failureOf,
  plainText,
  type DriverOptions,
  type Meaning,
  pending,
} from './driver.ts';
import { answerToExpressQuery, originatorIdOf } from './mpesa-results.ts';
import { tokenSource } from './tokens.ts';

/** What the two products share. */
interface Daraja extends DriverOptions {
  readonly account: MpesaAccount;
  readonly signIn: () => Promise<unknown>;
  readonly post: (path: string, body: object) => Promise<ProviderReply>;
  readonly urlFor: (payment: Payment, topic: CallbackTopic) => string;
}

/** There is no falling back to B2C v1, which cannot detect a repeated request. */
const productRemedy =
  'Ask Safaricom whether the app and the short code may use this API. Payouts need B2C v3.';

export function mpesaDriver(account: MpesaAccount, driverOptions: DriverOptions): Driver {
  const { secret, secretPrefix, callbackUrl, timeoutSeconds } = driverOptions;
  const where = { provider: 'M-Pesa', baseUrl: account.baseUrl, timeoutSeconds };
  const credentials = () => basicAuthorization(secret('CONSUMER_KEY'), secret('CONSUMER_SECRET'));
  const tokens = tokenSource(driverOptions.tokenStore, {
    login: () => [account.baseUrl, credentials()],
    request: () =>
      callProvider({
        ...where,
        method: 'GET',
        path: '/oauth/v1/generate?grant_type=client_credentials',
        headers: { authorization: credentials() },
      }),
    rejectsToken: (reply) =>
      reply.status === 401 || ['404.001.03', '400.003.01'].includes(codeOf(reply)),
    remedy: `Check the account's "baseUrl", and ${secretPrefix}CONSUMER_KEY and CONSUMER_SECRET. ${productRemedy}`,
  });
  const daraja: Daraja = {
    ...driverOptions,
    account,
    signIn: () => tokens.signIn(),
    post: (path, body) =>
      tokens.call((authorization) =>
        callProvider({ ...where, path, headers: { authorization }, body }),
      ),
    urlFor(payment, topic) {
      const url = callbackUrl(payment, topic);
      if (url) return url;
      throw new OperatorFault(
        'M-Pesa needs "publicUrl" in helium.json.',
        'Set it to the address at which M-Pesa can reach the app.',
      );
    },
  };
  return account.direction === 'payout' ? businessToCustomer(daraja) : express(daraja);
}

function businessToCustomer(daraja: Daraja): Driver {
  const { account, secret, signIn, post, urlFor } = daraja;
  return {
    // Safaricom refuses an OriginatorConversationID that it has had, but does not say for how long.
    deduplicationSeconds: 3600,

    async prepare(payment) {
      const { id, amount, route, reference, note } = payment;
      const remarks = plainText(note, 100);
      const body = {
        OriginatorConversationID: originatorIdOf(payment),
        InitiatorName: secret('INITIATOR_NAME'),
        SecurityCredential: secret('SECURITY_CREDENTIAL'),
        CommandID: 'BusinessPayment',
        Amount: String(amount),
        PartyA: account.shortCode,
        PartyB: route?.number,
        Remarks: remarks.length < 2 ? 'Payment' : remarks,
        // The spelling is Safaricom's.
        Occassion: plainText(reference, 100) || id,
        ResultURL: urlFor(payment, 'result'),
        QueueTimeOutURL: urlFor(payment, 'timeout'),
      };
      await signIn();
      return async () => {
        const reply = await post('/mpesa/b2c/v3/paymentrequest', body);
        const isRepeat = codeOf(reply) === '500.002.1001' && /duplicate/i.test(reply.text);
        return isRepeat ? id : acknowledged(reply, 'ConversationID');
      };
    },

    async query(payment, asker) {
      const reply = await post('/mpesa/transactionstatus/v1/query', {
        Initiator: secret('INITIATOR_NAME'),
        SecurityCredential: secret('SECURITY_CREDENTIAL'),
        CommandID: 'TransactionStatusQuery',
        OriginalConversationID: originatorIdOf(payment),
        PartyA: account.shortCode,
        IdentifierType: '4',
        Remarks: 'Status',
        ResultURL: urlFor(payment, asker === 'app' ? 'asked' : 'status'),
        QueueTimeOutURL: urlFor(payment, 'status-timeout'),
      });
      acknowledged(reply, 'ConversationID');
      return {
        kind: 'promised',
        message: 'The provider has accepted the status query, and will call back.',
      };
    },
  };
}

const nairobiOffsetMilliseconds = 3 * 3_600_000;

function express(daraja: Daraja): Driver {
  const { account, secret, signIn, post, urlFor } = daraja;
  const { shortCode, tillNumber } = account;

  function authenticationFields() {
    const now = new Date(Date.now() + nairobiOffsetMilliseconds);
    const Timestamp = now.toISOString().replace(/\D/g, '').slice(0, 14);
    const Password = Buffer.from(shortCode + secret('PASSKEY') + Timestamp).toString('base64');
    return { BusinessShortCode: shortCode, Password, Timestamp };
  }

  return {
    // The request has no id of ours, so a second one would charge the payer again.
    deduplicationSeconds: 0,

    async prepare(payment) {
      const { id, amount, route, reference, note } = payment;
      const body = {
        ...authenticationFields(),
        TransactionType: tillNumber ? 'CustomerBuyGoodsOnline' : 'CustomerPayBillOnline',
        Amount: String(amount),
        PartyA: route?.number,
        PartyB: tillNumber ?? shortCode,
        PhoneNumber: route?.number,
        AccountReference: plainText(reference, 12) || id.slice(0, 8),
        TransactionDesc: plainText(note, 13) || 'Payment',
        CallBackURL: urlFor(payment, 'result'),
      };
      await signIn();
      return async () =>
        acknowledged(await post('/mpesa/stkpush/v1/processrequest', body), 'CheckoutRequestID');
    },

    async query({ commId }) {
      if (commId === null)
        throw new ProviderError('refused', 'M-Pesa never gave an id by which to ask.');
      const body = { ...authenticationFields(), CheckoutRequestID: commId };
      const reply = await post('/mpesa/stkpushquery/v1/query', body);
      if (reply.ok) return answerToExpressQuery(reply.json);
      if (/being processed/i.test(reply.text)) return pending;
      throw errorOf(reply);
    },
  };
}

const codeOf = ({ json }: ProviderReply) => textAt(json, 'errorCode') ?? '';

function acknowledged(reply: ProviderReply, idField: string): string {
  const id = textAt(reply.json, idField);
  if (reply.ok && textAt(reply.json, 'ResponseCode') === '0' && id) return id;
  throw errorOf(reply);
}

function errorOf(reply: ProviderReply): ProviderError {
  const words = textAt(reply.json, 'errorMessage') ?? textAt(reply.json, 'ResponseDescription');
  const reason = words && `${codeOf(reply)} ${words}`;
  return failureOf(reply, reason, meaningOf(codeOf(reply), words ?? ''));
}

/** Errors after which the request has not been taken, though most come with status 500. */
function meaningOf(code: string, words: string): Meaning | undefined {
  if (code === '404.001.01') return { remedy: productRemedy };
  if (code === '500.003.02') return 'unavailable';
  if (code === '500.003.03')
    return { remedy: "Ask Safaricom to raise the app's quota of requests." };
  if (code !== '500.001.1001') return undefined;
  if (/wrong credentials|merchant does not exist/i.test(words))
    return { remedy: 'Check the account\'s "shortCode" and its PASSKEY.' };
  return /unable to lock subscriber/i.test(words) ? 'unavailable' : undefined;
}
