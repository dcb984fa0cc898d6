/** The first job: takes a payment in, and routes it or turns it away. */
import { addJob, handle, type Handler } from '../queue/index.ts';
import type { PaymentService } from './service.ts';
import { routeOf } from './routing.ts';
import { instructPayment, registerPayment } from './tasks.ts';

export function registrationHandler(service: PaymentService): Handler {
  return handle(registerPayment, async ({ id }) => {
    if (!(await service.find(id))) return;
    await service.change(id, async (locked) => {
      if (locked.payment.status !== 'Pending') return;
      await locked.move('Registered', 'The payment is being processed.');
      const route = routeOf(locked.payment, service.settings, service.isLive);
      if (typeof route === 'string') return locked.move('Failed_Validation', route);
      await locked.update({ route });
      await locked.move('Promise_To_Pay', `It goes through the account "${route.account}".`);
      await addJob(locked.context, instructPayment, { id, attempt: 1 });
    });
  });
}
