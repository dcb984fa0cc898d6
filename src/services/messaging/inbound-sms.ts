/** Gives an SMS that has arrived to its `@ReceiveSms` function. */
import { platformName } from '../../database/index.ts';
import { type AppFunction, entryPoints } from '../../model/index.ts';
import {
  apiCaller,
  type Context,
  findById,
  parseJson,
  type Runtime,
  type Value,
} from '../../runtime/index.ts';
import { roleObjectId } from '../identities/contacts.ts';
import { idScopeOf, type InboundSms } from './inbox.ts';

export type ReceiveResult = 'received' | 'repeated' | 'unknown-sender' | 'unknown-function';

export function receiverOf({ app }: Runtime, { description }: InboundSms) {
  return entryPoints(app, 'receive-sms').find((each) => each.description === description);
}

/**
 * If the function fails this rejects, and nothing is changed. `claim` is part of the transaction,
 * and is false if the message has been handled.
 */
export async function receiveSms(
  runtime: Runtime,
  sms: InboundSms,
  actor = apiCaller,
  claim?: (context: Context, hasSender: boolean) => Promise<boolean>,
): Promise<ReceiveResult> {
  const receiver = receiverOf(runtime, sms);
  if (!receiver) return 'unknown-function';
  return runtime.transaction({ actor, runs: receiver.function }, async (context) => {
    const given = await argumentsFor(context, receiver.function, sms);
    if (claim && !(await claim(context, given !== undefined))) return 'repeated';
    if (!given) return 'unknown-sender';
    if (!(await isNew(context, sms))) return 'repeated';
    await context.call(receiver.function, given);
    return 'received';
  });
}

async function argumentsFor(
  context: Context,
  { parameters }: AppFunction,
  { from, hadPlus, text, fields }: InboundSms,
): Promise<Value[] | undefined> {
  const first = parameters[0]?.type;
  const hasThree = parameters.length === 3;
  if (first?.kind !== 'object') return hasThree ? [from, text, parseJson(fields)] : [from, text];
  const role = context.runtime.shapes.get(first.name);
  const id = await roleObjectId(context, role, hadPlus ? `+${from}` : from);
  const user = id === undefined ? null : await findById(context, role, id);
  if (!user) return undefined;
  return hasThree ? [user, from, text] : [user, text];
}

async function isNew(
  context: Context,
  { origin, description, from }: InboundSms,
): Promise<boolean> {
  if (!origin) return true;
  const client = await context.session.begin();
  const received = platformName(context.runtime.database.schema, 'received_sms');
  // Earlier releases stored every id under its gateway alone.
  const { rowCount } = await client.query(
    `INSERT INTO ${received} (gateway, description, message_id) SELECT $1::text, $2::text, $3::text
     WHERE NOT EXISTS (SELECT FROM ${received} WHERE (gateway, description, message_id) = ($4, $2, $3))
     ON CONFLICT DO NOTHING`,
    [idScopeOf(origin.gateway, from), description, origin.id, origin.gateway],
  );
  return rowCount === 1;
}
