import type { Payment } from '../services/payments/index.ts';
import type { Logger } from './logger.ts';

const warningStatuses: readonly Payment['status'][] = ['Failed_Validation', 'DEFERRED', 'Manual'];

export function logPayment(logger: Logger, payment: Payment): void {
  const { id, currency, amount, status, message } = payment;
  const text = `Payment ${id} of ${currency} ${amount} is ${status}: ${message}`;
  logger[warningStatuses.includes(status) ? 'warn' : 'info'](text, { paymentId: id, status });
}
