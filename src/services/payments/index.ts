/** Payments: a stored state machine that the queue drives, and the providers that move the money. */
import type { Runtime } from '../../runtime/index.ts';
import type { Handler } from '../queue/index.ts';
import { statusCallbackHandler } from './status-callbacks.ts';
import { statusCheckHandler, statusRequestHandler } from './status-checks.ts';
import { type PaymentServiceOptions, createPaymentService } from './service.ts';
import { submissionHandler } from './submission.ts';
import { registrationHandler } from './registration.ts';

export { settleManually, settleSandboxPayment, paymentToSettle } from './manual-settlement.ts';
export { receiveProviderCallback } from './provider-callbacks.ts';
export { paymentRecords } from './records.ts';
export { isFinal, type Payment, type PaymentStatus, type PaymentUpdate } from './payment.ts';
export { findPayment, historyOf, listPayments } from './store.ts';

export function paymentHandlers(runtime: Runtime, options: PaymentServiceOptions): Handler[] {
  const service = createPaymentService(runtime, options);
  return [
    registrationHandler(service),
    submissionHandler(service),
    statusCheckHandler(service),
    statusRequestHandler(service),
    statusCallbackHandler(runtime),
  ];
}
