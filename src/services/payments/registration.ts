/**
 * The first job: registers a payment, and either routes it to an account or fails its validation.
 */
import { addJob, handle, type Handler } from '../queue/index.ts';
import type { PaymentService } from './service.ts';
import { routeOf } from './routing.ts';
import { submitPayment, registerPayment } from './tasks.ts';

export function registrationHandler(service: PaymentService): Handler {
  return handle(registerPayment, async ({ id }) => {
    if (!(await service.find(id))) return;
    await service.change(id, async (locked) => {
      if (locked.payment.status !== 'Pending') return;
      await locked.transition('Registered', 'The payment is being processed.');
      const route = routeOf(locked.payment, service.settings, service.isLive);
      if (typeof route === 'string') return locked.transition('Failed_Validation', route);
      await locked.update({ route });
      await locked.transition('Promise_To_Pay', `It goes through the account "${route.account}".`);
      await addJob(locked.context, submitPayment, { id, attempt: 1 });
    });
  });
}
