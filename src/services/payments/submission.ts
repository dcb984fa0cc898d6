/** Makes one attempt to instruct the provider, and tells the machine how it went. */
import { ProviderError, remedyOf } from '../providers/index.ts';
import { handle, type Handler } from '../queue/index.ts';
import type { Driver } from './drivers/driver.ts';
import { type Attempt, isDue } from './machine/index.ts';
import { reissuesOf } from './payment.ts';
import type { PaymentService } from './service.ts';
import { submitPayment } from './tasks.ts';

export function submissionHandler(service: PaymentService): Handler {
  return handle(submitPayment, async ({ id, attempt: number, held = 0 }) => {
    const payment = await service.find(id);
    if (!payment || !isDue(payment, number)) return;

    let driver: Driver | undefined;
    let wasSent = false;
    const attempt = (): Attempt => ({
      number,
      held,
      limit: service.settings.attempts,
      reissues: reissuesOf(payment),
      deduplicationSeconds: driver?.deduplicationSeconds,
    });
    try {
      driver = service.driverOf(payment);
      const send = await driver.prepare(payment);
      const step = await service.apply(id, { kind: 'sending', attempt: attempt(), at: new Date() });
      if (!step?.effects.some(({ kind }) => kind === 'send')) return;
      wasSent = true;
      const commId = await send();
      await service.apply(id, { kind: 'accepted', attempt: attempt(), commId });
    } catch (error) {
      if (!(error instanceof ProviderError)) throw error;
      const { verdict, message } = error;
      const failure = { wasSent, verdict, message, remedy: remedyOf(error) };
      await service.apply(id, { kind: 'failed', attempt: attempt(), at: new Date(), ...failure });
    }
  });
}
