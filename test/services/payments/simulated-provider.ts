/**
 * MTN MoMo and M-Pesa for one payment, behind a network that loses, delays and repeats. Nothing
 * happens by itself: whatever is still to come is handed to the simulation, which picks the order.
 */
import type { Answer, Received } from '../../support/provider.ts';
import { collectionNotice, payoutNotice, statusNotice } from './providers.ts';

export interface World {
  pick<T>(...choices: T[]): T;
  /** `isUrgent` work is done before the clock has moved far. */
  later(work: () => unknown, isUrgent?: boolean): void;
  callBack(url: string, body: unknown): Promise<void>;
}

interface Transfer {
  readonly takenAt: number;
  readonly commId: string;
  /** 0 is paid. Undefined until the provider has decided. */
  code?: number;
}

export const isSignIn = ({ path }: Received) => /token|oauth/.test(path);

export function simulatedProvider({ pick, later, callBack }: World) {
  const transfers = new Map<string, Transfer>();
  const ledger = { moved: 0 };
  let requests = 0;

  function notify(url: string, body: unknown) {
    for (let copies = pick(0, 1, 1, 2); copies > 0; copies--) later(() => callBack(url, body));
  }

  function take(id: string, commId: string, codes: number[], announce: (code: number) => void) {
    const transfer: Transfer = { takenAt: Date.now(), commId };
    transfers.set(id, transfer);
    later(() => {
      transfer.code = pick(0, 0, ...codes);
      if (transfer.code === 0) ledger.moved++;
      announce(transfer.code);
    });
  }

  function momo({ method, path, headers }: Received): Answer {
    if (method === 'GET') {
      const transfer = transfers.get(path.split('/').at(-1)!);
      if (!transfer) return [404, { code: 'RESOURCE_NOT_FOUND' }];
      if (transfer.code === 0) return [200, { status: 'SUCCESSFUL' }];
      if (transfer.code) return [200, { status: 'FAILED', reason: 'NOT_ENOUGH_FUNDS' }];
      const reason = pick('INTERNAL_PROCESSING_ERROR', 'ONGOING', 'NEW_REASON', undefined);
      const unsure = { status: 'FAILED', reason };
      return [200, pick<object>({ status: 'PENDING' }, unsure)];
    }
    const id = String(headers['x-reference-id']);
    if (transfers.has(id)) return [409, { code: 'RESOURCE_ALREADY_EXIST' }];
    take(id, id, [1], () => notify(String(headers['x-callback-url']), {}));
    return [202, ''];
  }

  function mpesa({ path, body: text }: Received): Answer {
    const body = JSON.parse(text);
    const commId = `c${++requests}`;
    const taken: Answer = [
      200,
      { ResponseCode: '0', ConversationID: commId, CheckoutRequestID: commId },
    ];
    if (path.includes('/b2c/')) {
      const id = body.OriginatorConversationID;
      const announce = (code: number | string) =>
        notify(body.ResultURL, payoutNotice(id, code, 50, commId));
      const isRemembered = Date.now() - (transfers.get(id)?.takenAt ?? -Infinity) < 3_600_000;
      if (pick(true, false, false)) announce(pick<number | string>(17, 1037, 100000000, 'SVC0403'));
      if (pick(true, false, false)) announce(26);
      else if (!isRemembered) take(id, commId, [1, 2001], announce);
      else if (pick(true, false)) announce(15);
      else return [500, { errorCode: '500.002.1001', errorMessage: 'Duplicate id.' }];
    } else if (path.includes('/transactionstatus/')) {
      const code = transfers.get(body.OriginalConversationID)?.code;
      const known = code === undefined ? 2033 : code === 0 ? 'Completed' : 'Declined';
      notify(body.ResultURL, statusNotice(pick(known, known, 21)));
    } else if (path.includes('/stkpush/')) {
      const announce = (code: number) => notify(body.CallBackURL, collectionNotice(commId, code));
      take(commId, commId, [1032, 2028], announce);
      if (pick(true, false)) announce(pick(4999, 2029, 100000000));
    } else {
      return [
        200,
        { ResultCode: transfers.get(body.CheckoutRequestID)?.code ?? pick(4999, 2029, 26) },
      ];
    }
    return taken;
  }

  function answer(request: Received): Answer {
    if (isSignIn(request)) return [200, { access_token: 't', expires_in: 86_400 }];
    const carryOut = () => (request.path.startsWith('/mpesa') ? mpesa : momo)(request);
    const fate = pick('fine', 'fine', 'fine', 'no reply', 'no reply', 'lost', 'late', 'barred');
    if (fate === 'fine') return carryOut();
    if (fate === 'barred') return [pick(400, 403, 429), ''];
    if (fate === 'no reply') carryOut();
    if (fate === 'late') later(carryOut, true);
    return [504, 'Gateway Timeout'];
  }

  return { ledger, answer };
}
