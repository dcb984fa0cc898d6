import type { Payment } from '../services/payments/index.ts';
import type { Fault } from '../services/providers/index.ts';
import type { Logger } from './logger.ts';

const warningStatuses: readonly Payment['status'][] = ['Failed_Validation', 'DEFERRED', 'Manual'];

export function logFault(logger: Logger, { service, problem, remedy }: Fault): void {
  const sentence = problem.replace(/\.?$/, '.');
  logger.error(`${sentence} ${remedy}`, { event: 'provider-fault', service, remedy });
}

export function logPayment(logger: Logger, payment: Payment): void {
  const { id, currency, amount, status, message } = payment;
  const text = `Payment ${id} of ${currency} ${amount} is ${status}: ${message}`;
  logger[warningStatuses.includes(status) ? 'warn' : 'info'](text, { paymentId: id, status });
}
