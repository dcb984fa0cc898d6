/** Payments: a stored state machine that the queue drives, and the providers that move the money. */
import type { Runtime } from '../../runtime/index.ts';
import type { Handler } from '../queue/index.ts';
import { announcements } from './announcing.ts';
import { checks, statusRequests } from './checking.ts';
import { type DeskOptions, openDesk } from './desk.ts';
import { instructions } from './instructing.ts';
import { registrations } from './registering.ts';

export { settleByHand, settleSandboxPayment, unsettledPayment } from './by-hand.ts';
export { receiveNotice } from './notices.ts';
export { isFinal, type Payment, type PaymentStatus, type PaymentUpdate } from './payment.ts';
export { findPayment, historyOf, listPayments } from './store.ts';

export function paymentHandlers(runtime: Runtime, options: DeskOptions): Handler[] {
  const desk = openDesk(runtime, options);
  return [registrations, instructions, checks, statusRequests, announcements].map((handlerAt) =>
    handlerAt(desk),
  );
}
