/**
 * The first job: registers a payment, and either routes it to an account or fails its validation.
 */
import { handle, type Handler } from '../queue/index.ts';
import { routeOf } from './routing.ts';
import type { PaymentService } from './service.ts';
import { registerPayment } from './tasks.ts';

export function registrationHandler(service: PaymentService): Handler {
  return handle(registerPayment, async ({ id }) => {
    const payment = await service.find(id);
    if (!payment) return;
    const route = await routeOf(payment, service.settings, service.isLive);
    await service.apply(id, { kind: 'routed', route });
  });
}
