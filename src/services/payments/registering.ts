/** The first job: takes a payment in, and routes it or turns it away. */
import { addJob, handle, type Handler } from '../queue/index.ts';
import type { Desk } from './desk.ts';
import { routeOf } from './routing.ts';
import { instructPayment, registerPayment } from './tasks.ts';

export function registrations(desk: Desk): Handler {
  return handle(registerPayment, async ({ id }) => {
    if (!(await desk.find(id))) return;
    await desk.change(id, async (ledger) => {
      if (ledger.payment.status !== 'Pending') return;
      await ledger.move('Registered', 'The payment is being processed.');
      const route = routeOf(ledger.payment, desk.settings, desk.isLive);
      if (typeof route === 'string') return ledger.move('Failed_Validation', route);
      await ledger.amend({ route });
      await ledger.move('Promise_To_Pay', `It goes through the account "${route.account}".`);
      await addJob(ledger.context, instructPayment, { id, attempt: 1 });
    });
  });
}
