/** Calls `@OnPaymentUpdate` for each of a payment's statuses: in order, and to the end only once. */
import { platformName } from '../../database/index.ts';
import { entryPoints } from '../../model/index.ts';
import { type Context, RunFailure, scheduler } from '../../runtime/index.ts';
import { handle, type Handler } from '../queue/index.ts';
import type { Desk } from './desk.ts';
import { queueAnnouncement } from './ledger.ts';
import type { Payment, PaymentUpdate } from './payment.ts';
import { findPayment } from './store.ts';
import { announcePayment } from './tasks.ts';

export function announcements({ runtime }: Desk): Handler {
  const asJob = <T>(work: (x: Context) => Promise<T>) =>
    runtime.transaction({ actor: scheduler }, work);

  return handle(announcePayment, async ({ id }, job) => {
    const payment = await findPayment(runtime.database, id);
    let delivered = 0;
    try {
      while (payment && (await asJob((x) => announceNext(x, payment)))) delivered++;
    } catch (error) {
      if (job.isLastAttempt) {
        // A callback that cannot bear one status must not keep the app from the result for ever.
        const isHopeless = delivered === 0 && error instanceof RunFailure;
        await asJob(async (x) => {
          if (isHopeless) await takeNext(x, id, 'abandoned');
          await queueAnnouncement(x, id);
        });
      }
      throw error;
    }
  });
}

async function announceNext(x: Context, payment: Payment): Promise<boolean> {
  const { id, withReference, reference } = payment;
  const callbacks = entryPoints(x.runtime.app, 'payment-update');
  const callback = callbacks.find((each) => each.withReference === withReference) ?? callbacks[0];
  if (callback) x.expect(callback.function);
  const update = await takeNext(x, id, 'done');
  if (!update) return false;
  if (callback) {
    const names = callback.withReference ? [id, reference] : [id];
    await x.call(callback.function, [...names, update.status, update.message]);
  }
  return true;
}

/** The row stays locked, so a second worker waits here until the first has finished with it. */
async function takeNext(x: Context, id: string, callback: PaymentUpdate['callback']) {
  const updates = platformName(x.runtime.database.schema, 'payment_updates');
  const client = await x.session.begin();
  const { rows } = await client.query<Pick<PaymentUpdate, 'status' | 'message'>>(
    `WITH next AS MATERIALIZED (
       SELECT position FROM ${updates} WHERE payment_id = $1 AND callback = 'waiting'
       ORDER BY position LIMIT 1 FOR UPDATE)
     UPDATE ${updates} u SET callback = $2 FROM next
     WHERE u.payment_id = $1 AND u.position = next.position
     RETURNING status, message`,
    [id, callback],
  );
  return rows[0];
}
