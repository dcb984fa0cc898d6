/**
 * `pay` and the related built-ins. They only write rows, so a transaction that is rolled back pays
 * nothing.
 */
import { randomBytes, randomUUID } from 'node:crypto';
import { platformName } from '../../database/index.ts';
import type { paymentBuiltIns } from '../../model/index.ts';
import {
  type Context,
  type Entity,
  type PortImplementations,
  ProgramError,
  readField,
} from '../../runtime/index.ts';
import { identityOf } from '../identities/contacts.ts';
import { compactMobile, parseMobile } from '../phone-numbers/index.ts';
import { addJob } from '../queue/index.ts';
import { LockedPayment, type NewPayment } from './locked-payment.ts';
import type { Party } from './payment.ts';
import type { PaymentSettings } from './settings.ts';
import { registerPayment, requestStatus } from './tasks.ts';

type Terms = Pick<NewPayment, 'currency' | 'amount' | 'withReference' | 'reference' | 'note'>;

export function paymentPort(
  settings: PaymentSettings,
): PortImplementations<typeof paymentBuiltIns> {
  async function pay(
    context: Context,
    payer: Entity,
    payee: Entity,
    terms: Terms,
  ): Promise<string> {
    if (context.runtime.production && settings.accounts.length === 0) {
      throw new ProgramError(
        'This app cannot make payments: helium.json has no "payments.accounts".',
      );
    }
    const id = randomUUID();
    await LockedPayment.open(context, {
      ...terms,
      id,
      payer: await partyOf(context, payer, settings),
      payee: await partyOf(context, payee, settings),
      madeInProduction: context.runtime.production,
      secret: randomBytes(20).toString('hex'),
    });
    await addJob(context, registerPayment, { id });
    return id;
  }

  const plain = { withReference: false, reference: null, note: null };
  return {
    'object.pay': (context, payer, payee, currency, amount) =>
      pay(context, payer, payee, { currency, amount, ...plain }),
    'object.payWithRef': (context, payer, payee, currency, amount, reference, note) =>
      pay(context, payer, payee, { currency, amount, withReference: true, reference, note }),
    async 'Mez:requestPaymentStatus'(context, id) {
      const client = await context.session.begin();
      const payments = platformName(context.runtime.database.schema, 'payments');
      const { rowCount } = await client.query(`SELECT FROM ${payments} WHERE id = $1`, [id]);
      if (!rowCount) throw new ProgramError(`There is no payment with the id ${id}.`);
      await addJob(context, requestStatus, { id, attempt: 1 });
    },
  };
}

async function partyOf(
  context: Context,
  entity: Entity,
  settings: PaymentSettings,
): Promise<Party> {
  const { shape, id } = entity;
  const written = writtenNumber(entity, settings.numberAttributes);
  // An invalid number does not fall back to the user's own, or the money would go to another phone.
  const number =
    written === undefined
      ? shape.type.role && (await identityOf(context, entity))?.mobile
      : parseMobile(written);
  const hasPlus = compactMobile(written ?? '')?.startsWith('+');
  return { object: shape.name, id, number: number ?? null, ...(hasPlus && { hasPlus }) };
}

function writtenNumber(entity: Entity, attributes: readonly string[]): string | undefined {
  return attributes
    .flatMap((name) => entity.shape.findField(name) ?? [])
    .map((field) => readField(entity, field))
    .map((value) => (typeof value === 'bigint' ? String(value) : value))
    .find((value): value is string => typeof value === 'string' && value.trim() !== '');
}
