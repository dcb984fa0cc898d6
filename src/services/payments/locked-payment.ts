/** The only code that writes a payment: its row, its history, and the app's copy of it. */
import { platformName } from '../../database/index.ts';
import { entryPoints, expected } from '../../model/index.ts';
import {
  assign,
  type Context,
  Entity,
  findById,
  type Runtime,
  save,
  scheduler,
} from '../../runtime/index.ts';
import { addJob } from '../queue/index.ts';
import { type PaymentEvent, type Step, step } from './machine/index.ts';
import type { Payment, Progress } from './payment.ts';
import { lockPayment } from './store.ts';
import { notifyPaymentStatus } from './tasks.ts';

export type NewPayment = Omit<Payment, keyof Progress | 'status' | 'createdAt'>;

const storable = (text: string | null) => text?.replaceAll('\0', '\uFFFD') ?? null;

/** One payment, locked by the transaction that holds this. */
export class LockedPayment {
  private constructor(
    readonly context: Context,
    public payment: Payment,
  ) {}

  static async open(context: Context, order: NewPayment): Promise<void> {
    const { id, payer, payee, currency, amount, withReference, reference, note } = order;
    const client = await context.session.begin();
    await client.query(
      `INSERT INTO ${platformName(context.runtime.database.schema, 'payments')}
         (id, payer, payee, amount, with_reference, made_in_production, secret, currency,
          reference, note, status, message)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, 'Pending', 'The payment was submitted.')`,
      [
        ...[id, payer, payee, amount, withReference, order.madeInProduction, order.secret],
        ...[currency, reference, note].map(storable),
      ],
    );
    const locked = expected(await LockedPayment.of(context, id), 'the new payment');
    const record = new Entity(locked.recordShape(), id);
    locked.copyTo(record);
    await save(context, record);
    await locked.announce([locked.payment]);
  }

  static async of(context: Context, id: string): Promise<LockedPayment | undefined> {
    const payment = await lockPayment(
      await context.session.begin(),
      context.runtime.database.schema,
      id,
    );
    return payment && new LockedPayment(context, payment);
  }

  /** Stores the machine's step, and queues the app's callback for each new status. */
  async apply(event: PaymentEvent): Promise<Step> {
    const taken = step(this.payment, event);
    if (taken.payment !== this.payment) await this.store(taken.payment);
    if (taken.updates.length > 0) await this.announce(taken.updates);
    return taken;
  }

  private async store(next: Payment): Promise<void> {
    const { context } = this;
    const texts = {
      message: storable(next.message) ?? '',
      commId: storable(next.commId),
      receipt: storable(next.receipt),
    };
    this.payment = { ...next, ...texts };
    const { id, status, route, attempts, sendingSince, inDoubtSince } = next;
    const client = await context.session.begin();
    await client.query(
      `UPDATE ${platformName(context.runtime.database.schema, 'payments')}
       SET status = $2, route = $3, attempts = $4, sending_since = $5, in_doubt_since = $6,
         message = $7, comm_id = $8, receipt = $9
       WHERE id = $1`,
      [id, status, route, attempts, sendingSince, inDoubtSince, ...Object.values(texts)],
    );
    const record = await findById(context, this.recordShape(), id);
    if (record) this.copyTo(record);
  }

  private recordShape() {
    return this.context.runtime.shapes.get(
      this.payment.withReference
        ? '__payment_with_ref_status_record__'
        : '__payment_status_record__',
    );
  }

  private copyTo(record: Entity): void {
    const { status, message, commId, receipt, currency, amount, payer, payee } = this.payment;
    const { withReference, reference } = this.payment;
    const attributes = {
      ...{ status, message, commId, receipt, currency, amount },
      ...{ payerId: payer.id, payeeId: payee.id },
      ...(withReference && { reference }),
    };
    for (const [name, value] of Object.entries(attributes))
      assign(this.context, record, record.shape.field(name).slot, value);
  }

  private async announce(updates: Step['updates']): Promise<void> {
    const { context, payment } = this;
    const hasCallback = entryPoints(context.runtime.app, 'payment-update').length > 0;
    const client = await context.session.begin();
    for (const { status, message } of updates) {
      await client.query(
        `INSERT INTO ${platformName(context.runtime.database.schema, 'payment_updates')}
         (payment_id, status, message, callback) VALUES ($1, $2, $3, $4)`,
        [payment.id, status, storable(message), hasCallback ? 'waiting' : 'done'],
      );
    }
    if (hasCallback) await queueStatusCallback(context, payment.id);
  }
}

export function queueStatusCallback(context: Context, id: string): Promise<void> {
  return addJob(context, notifyPaymentStatus, { id }, { key: `announce-payment ${id}` });
}

/** Runs `change` in a transaction that has the payment locked, if there is such a payment. */
export function withLockedPayment<T>(
  runtime: Runtime,
  id: string,
  change: (locked: LockedPayment) => Promise<T>,
): Promise<T | undefined> {
  return runtime.transaction({ actor: scheduler }, async (context) => {
    const locked = await LockedPayment.of(context, id);
    return locked && change(locked);
  });
}
