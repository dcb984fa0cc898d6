/** Runs the machine on stored payments. */
import type { Context, Runtime } from '../../runtime/index.ts';
import type { FaultLog } from '../providers/index.ts';
import { addJobs, dismissHolds, logFaults } from './effects.ts';
import { withLockedPayment } from './locked-payment.ts';
import type { PaymentEvent, Step } from './machine/index.ts';
import type { Payment } from './payment.ts';
import type { PaymentSettings } from './settings.ts';
import { findPayment } from './store.ts';

export interface PaymentRecords {
  find(id: string): Promise<Payment | undefined>;
  /** Takes one step, in a transaction of which `also` is a part. */
  apply(
    id: string,
    event: PaymentEvent,
    also?: (context: Context, payment: Payment) => Promise<void>,
  ): Promise<Step | undefined>;
}

export interface PaymentRecordsOptions {
  readonly settings: PaymentSettings;
  readonly faults: FaultLog;
  /** Called when a new status or message of a payment has been committed. */
  readonly onChange: (payment: Payment) => void;
}

export function paymentRecords(
  runtime: Runtime,
  { settings, faults, onChange }: PaymentRecordsOptions,
): PaymentRecords {
  return {
    find: (id) => findPayment(runtime.database, id),
    async apply(id, event, also) {
      const done = await withLockedPayment(runtime, id, async (locked) => {
        const before = locked.payment;
        const step = await locked.apply(event);
        await addJobs(locked.context, step, settings);
        await also?.(locked.context, step.payment);
        return { step, isNews: step.payment.message !== before.message };
      });
      if (!done) return undefined;
      const { step, isNews } = done;
      if (isNews) onChange(step.payment);
      await logFaults(faults, step);
      if (isNews) await dismissHolds(runtime.database, step.payment);
      return step;
    },
  };
}
