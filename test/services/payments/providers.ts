/** Stand-ins for MTN MoMo and M-Pesa, written from their documentation. */
import { standIn, type Answer, type Received } from '../../support/provider.ts';
import { basic } from '../../support/server.ts';

/** What goes wrong with a request: an answer in its place, or one given after it is carried out. */
export type Fault = Answer | { after: Answer };

function bookkeeping() {
  const faults = new Map<string, Fault[]>();
  const state = { tokens: 0, expiresIn: 3599, signInFaults: [] as Answer[] };
  return {
    state,
    /** The next requests for this phone meet these faults. */
    script: (number: string, ...list: Fault[]) => void faults.set(number, list),
    revokeToken: () => void state.tokens++,
    hasToken: ({ headers }: Received) => headers.authorization === `Bearer t${state.tokens}`,
    signIn: (): Answer =>
      state.signInFaults.shift() ?? [
        200,
        { access_token: `t${++state.tokens}`, expires_in: String(state.expiresIn) },
      ],
    attempt(number: string, carryOut: () => Answer): Answer {
      const fault = faults.get(number)?.shift();
      if (fault === undefined) return carryOut();
      if (typeof fault !== 'object' || !('after' in fault)) return fault;
      carryOut();
      return fault.after;
    },
  };
}

const secretsOf = (names: string[], secrets: Record<string, string>) =>
  Object.fromEntries(
    names.flatMap((name) =>
      Object.entries(secrets).map(([key, value]) => [`PAYMENTS_${name}_${key}`, value]),
    ),
  );

const both = (name: string, account: object) => [
  { name: `${name}-out`, direction: 'payout', owner: 'Market', ...account },
  { name: `${name}-in`, direction: 'collection', owner: 'Market', ...account },
];

export async function momo() {
  const books = bookkeeping();
  const transfers = new Map<string, { request: Received; number: string; result: object }>();
  const server = await standIn((request): Answer => {
    const { method, path, headers } = request;
    if (headers['ocp-apim-subscription-key'] !== 'sub-key') return [401, { statusCode: 401 }];
    if (/^\/(collection|disbursement)\/token\/$/.test(path))
      return headers.authorization === basic('api-user', 'api-key') ? books.signIn() : [401, {}];
    if (!books.hasToken(request)) return [401, ''];
    if (headers['x-target-environment'] !== 'mtnuganda')
      return [500, { code: 'NOT_ALLOWED_TARGET_ENVIRONMENT' }];
    const route =
      /^\/(?:disbursement\/v1_0\/(transfer)|collection\/v1_0\/requesttopay)(?:\/(.+))?$/;
    const [matched, isTransfer, asked = ''] = route.exec(path) ?? [];
    if (!matched) return [404, ''];
    if (method === 'GET') {
      const found = transfers.get(asked);
      if (!found) return [404, { code: 'RESOURCE_NOT_FOUND' }];
      return books.attempt(found.number, () => [200, found.result]);
    }
    const id = String(headers['x-reference-id']);
    const number = JSON.parse(request.body)[isTransfer ? 'payee' : 'payer'].partyId;
    return books.attempt(number, () => {
      if (transfers.has(id)) return [409, { code: 'RESOURCE_ALREADY_EXIST' }];
      transfers.set(id, { request, number, result: { status: 'PENDING' } });
      return [202, ''];
    });
  });
  return {
    ...server,
    ...books,
    accounts: both('momo', {
      driver: 'mtn-momo',
      currency: 'UGX',
      baseUrl: server.url,
      targetEnvironment: 'mtnuganda',
    }),
    environment: secretsOf(['MOMO_OUT', 'MOMO_IN'], {
      SUBSCRIPTION_KEY: 'sub-key',
      API_USER: 'api-user',
      API_KEY: 'api-key',
    }),
    transfersTo: (number: string) => [...transfers.values()].filter((t) => t.number === number),
    conclude: (id: string, result: object) => void (transfers.get(id)!.result = result),
  };
}

export async function mpesa() {
  const books = bookkeeping();
  const taken: { number: string; id: string; body: Record<string, string>; result?: object }[] = [];
  const error = (status: number, errorCode: string, errorMessage: string): Answer => [
    status,
    { requestId: 'r', errorCode, errorMessage },
  ];
  const accepted = (ids: object): Answer => [200, { ...ids, ResponseCode: '0' }];
  const server = await standIn((request): Answer => {
    const { method, path, headers } = request;
    if (method === 'GET' && path === '/oauth/v1/generate?grant_type=client_credentials') {
      const isKnown = headers.authorization === basic('key', 'secret');
      return isKnown ? books.signIn() : error(400, '400.008.01', 'Invalid Authentication passed');
    }
    if (!books.hasToken(request)) return error(404, '404.001.03', 'Invalid Access Token');
    const body = JSON.parse(request.body);
    if (path.startsWith('/mpesa/stkpush')) {
      const password = btoa(`${body.BusinessShortCode}passkey${body.Timestamp}`);
      if (body.Password !== password || !/^\d{14}$/.test(body.Timestamp))
        return error(500, '500.001.1001', 'Wrong credentials');
    }
    const id = `c${taken.length}`;
    switch (path) {
      case '/mpesa/b2c/v3/paymentrequest':
        return books.attempt(body.PartyB, () => {
          const { OriginatorConversationID } = body;
          if (taken.some((t) => t.body.OriginatorConversationID === OriginatorConversationID))
            return error(500, '500.002.1001', 'Duplicate OriginatorConversationID.');
          taken.push({ number: body.PartyB, id, body });
          return accepted({ OriginatorConversationID, ConversationID: id });
        });
      case '/mpesa/stkpush/v1/processrequest':
        return books.attempt(body.PhoneNumber, () => {
          taken.push({ number: body.PhoneNumber, id, body });
          return accepted({ MerchantRequestID: 'm', CheckoutRequestID: id });
        });
      case '/mpesa/stkpushquery/v1/query': {
        const { result } = taken.find((t) => t.id === body.CheckoutRequestID)!;
        if (result) return accepted(result);
        return error(500, '500.001.1001', 'The transaction is being processed');
      }
      case '/mpesa/transactionstatus/v1/query':
        return accepted({ ConversationID: 'question' });
      default:
        return error(404, '404.001.01', 'Resource not found');
    }
  });
  return {
    ...server,
    ...books,
    error,
    accounts: both('mpesa', {
      driver: 'm-pesa',
      currency: 'KES',
      baseUrl: server.url,
      shortCode: '600100',
    }),
    environment: secretsOf(['MPESA_OUT', 'MPESA_IN'], {
      CONSUMER_KEY: 'key',
      CONSUMER_SECRET: 'secret',
      INITIATOR_NAME: 'clerk',
      SECURITY_CREDENTIAL: 'sealed',
      PASSKEY: 'passkey',
    }),
    transfersTo: (number: string) => taken.filter((t) => t.number === number),
  };
}

export function payoutNotice(
  payment: string,
  ResultCode: number | string,
  amount = 50,
  ConversationID = 'AG_1',
) {
  const ResultParameters = { ResultParameter: [{ Key: 'TransactionAmount', Value: amount }] };
  const ids = { OriginatorConversationID: payment, ConversationID, TransactionID: 'TL1' };
  const Result = { ResultType: 0, ResultCode, ResultDesc: 'As it went.', ...ids };
  return { Result: { ...Result, ...(ResultCode === 0 && { ResultParameters }) } };
}

/** The answer to a status query: the payout's status, or the code with which the query failed. */
export function statusNotice(outcome: string | number) {
  if (typeof outcome === 'number')
    return { Result: { ResultType: 0, ResultCode: outcome, ResultDesc: 'Not as asked.' } };
  const ResultParameter = [
    { Key: 'TransactionStatus', Value: outcome },
    { Key: 'Amount', Value: '50.00' },
    { Key: 'ReceiptNo', Value: 'TL3' },
  ];
  return { Result: { ResultType: 0, ResultCode: 0, ResultParameters: { ResultParameter } } };
}

export function collectionNotice(CheckoutRequestID: string, ResultCode: number, amount = 50) {
  const Item = [
    { Name: 'Amount', Value: amount },
    { Name: 'MpesaReceiptNumber', Value: 'TL2' },
    { Name: 'Balance' },
  ];
  const stkCallback = { CheckoutRequestID, ResultCode, ResultDesc: 'As it went.' };
  return {
    Body: { stkCallback: { ...stkCallback, ...(!ResultCode && { CallbackMetadata: { Item } }) } },
  };
}
