/** Gives an SMS that has arrived to its `@ReceiveSms` function. */
import { platformName } from '../../database/index.ts';
import { type AppFunction, entryPoints } from '../../model/index.ts';
import {
  apiCaller,
  type Context,
  findById,
  type Runtime,
  type Value,
} from '../../runtime/index.ts';
import { roleObjectId } from '../identities/contacts.ts';

export interface InboundSms {
  /** Of the function, as in its annotation. */
  readonly description: string;
  readonly from: string;
  readonly text: string;
  /** All that the gateway sent, as JSON. A new one for each call, since the function may change it. */
  readonly fields: () => Value;
  /** A message whose id has come through the same gateway before is not handled again. */
  readonly origin?: { readonly gateway: string; readonly id: string };
}

export type ReceiveResult = 'received' | 'repeated' | 'unknown-sender' | 'unknown-function';

/** If the function fails this rejects, and leaves no trace of the message, which can be sent again. */
export async function receiveSms(
  runtime: Runtime,
  sms: InboundSms,
  actor = apiCaller,
): Promise<ReceiveResult> {
  const receiver = entryPoints(runtime.app, 'receive-sms').find(
    ({ description }) => description === sms.description,
  );
  if (!receiver) return 'unknown-function';
  return runtime.transaction({ actor, runs: receiver.function }, async (context) => {
    const given = await argumentsFor(context, receiver.function, sms);
    if (!given) return 'unknown-sender';
    if (!(await isNew(context, sms))) return 'repeated';
    await context.call(receiver.function, given);
    return 'received';
  });
}

async function argumentsFor(
  context: Context,
  { parameters }: AppFunction,
  { from, text, fields }: InboundSms,
): Promise<Value[] | undefined> {
  const first = parameters[0]?.type;
  const hasThree = parameters.length === 3;
  if (first?.kind !== 'object') return hasThree ? [from, text, fields()] : [from, text];
  const role = context.runtime.shapes.get(first.name);
  const id = await roleObjectId(context, role, from);
  const user = id === undefined ? null : await findById(context, role, id);
  if (!user) return undefined;
  return hasThree ? [user, from, text] : [user, text];
}

async function isNew(context: Context, { origin, description }: InboundSms): Promise<boolean> {
  if (!origin) return true;
  const client = await context.session.begin();
  const { rowCount } = await client.query(
    `INSERT INTO ${platformName(context.runtime.database.schema, 'received_sms')} (gateway, description, message_id)
     VALUES ($1, $2, $3) ON CONFLICT DO NOTHING`,
    [origin.gateway, description, origin.id],
  );
  return rowCount === 1;
}
