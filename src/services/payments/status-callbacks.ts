/**
 * Calls `@OnPaymentUpdate` for each of a payment's statuses, in order. Each call commits only once.
 */
import { platformName } from '../../database/index.ts';
import { entryPoints } from '../../model/index.ts';
import { type Context, RunFailure, type Runtime, scheduler } from '../../runtime/index.ts';
import { handle, type Handler } from '../queue/index.ts';
import { queueStatusCallback } from './locked-payment.ts';
import type { Payment, PaymentUpdate } from './payment.ts';
import { findPayment } from './store.ts';
import { notifyPaymentStatus } from './tasks.ts';

export function statusCallbackHandler(runtime: Runtime): Handler {
  const asJob = <T>(work: (context: Context) => Promise<T>) =>
    runtime.transaction({ actor: scheduler }, work);

  return handle(notifyPaymentStatus, async ({ id }, job) => {
    const payment = await findPayment(runtime.database, id);
    let delivered = 0;
    try {
      while (payment && (await asJob((context) => runNextCallback(context, payment)))) delivered++;
    } catch (error) {
      if (job.isLastAttempt) {
        // A callback that always fails on one status must not keep the later statuses from the app.
        const alwaysFails = delivered === 0 && error instanceof RunFailure;
        await asJob(async (context) => {
          if (alwaysFails) await takeNext(context, id, 'abandoned');
          await queueStatusCallback(context, id);
        });
      }
      throw error;
    }
  });
}

async function runNextCallback(context: Context, payment: Payment): Promise<boolean> {
  const { id, withReference, reference } = payment;
  const callbacks = entryPoints(context.runtime.app, 'payment-update');
  const callback = callbacks.find((each) => each.withReference === withReference) ?? callbacks[0];
  if (callback) context.isolateFor(callback.function);
  const update = await takeNext(context, id, 'done');
  if (!update) return false;
  if (callback) {
    const names = callback.withReference ? [id, reference] : [id];
    await context.call(callback.function, [...names, update.status, update.message]);
  }
  return true;
}

/** The row stays locked, so a second worker waits here until the first has finished with it. */
async function takeNext(context: Context, id: string, callback: PaymentUpdate['callback']) {
  const updates = platformName(context.runtime.database.schema, 'payment_updates');
  const client = await context.session.begin();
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
