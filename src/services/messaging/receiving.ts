/** Stores an SMS that has arrived, runs its function, and runs that again for as long as it fails. */
import { withTransaction } from '../../database/index.ts';
import { Failure } from '../../model/index.ts';
import { type Actor, apiCaller, type Context, type Runtime } from '../../runtime/index.ts';
import { dismissFaults, type FaultLog } from '../providers/index.ts';
import { addJob, handle, type Handler, holdSeconds, removeJob } from '../queue/index.ts';
import { receiveSms, type ReceiveResult, receiverOf } from './inbound-sms.ts';
import {
  type InboundSms,
  inboxKey,
  readInbox,
  recordInboundFailure,
  retryInbound,
  storeInbound,
  failedBefore,
  markHandled,
  removeInbound,
} from './inbox.ts';
import type { SmsSettings } from './settings.ts';

export interface ReceivingOptions {
  readonly settings: SmsSettings;
  readonly faults: FaultLog;
}

/** `kept` means that the function has failed, and that the message will be tried again. */
export type Acceptance = { status: ReceiveResult } | { status: 'kept'; error: unknown };

/** The first job is only for a process that dies before it has run the function. */
const crashSeconds = 60;

const connectionOf = async ({ session, runtime }: Context) => ({
  client: await session.begin(),
  schema: runtime.database.schema,
});

/** It rejects only if the message could not be stored. */
export async function acceptSms(
  runtime: Runtime,
  sms: InboundSms,
  actor: Actor,
  options: ReceivingOptions,
): Promise<Acceptance> {
  if (!receiverOf(runtime, sms)) return { status: 'unknown-function' };
  const { database } = runtime;
  // With no id, a gateway's repeat after a crash could not be told from a new message. So such a
  // message is stored only once its function has failed, which is still before the reply.
  const id = (await failedBefore(database, sms)) ?? (sms.origin && (await store(runtime, sms)));
  let status: ReceiveResult;
  try {
    status = await receiveSms(
      runtime,
      sms,
      actor,
      async (context) => id === undefined || removeInbound(await connectionOf(context), id),
    );
  } catch (error) {
    await postpone(runtime, id ?? (await store(runtime, sms)), sms, error, options);
    return { status: 'kept', error };
  }
  // The function has committed, so the reply must say so. A job that is left finds nothing to do.
  if (id !== undefined)
    await Promise.allSettled([
      removeJob(database, inboxKey(id)),
      dismissFaults(database, [inboxKey(id)]),
    ]);
  return { status };
}

function store({ database, production }: Runtime, sms: InboundSms): Promise<string> {
  return withTransaction(database, async (client) => {
    const connection = { client, schema: database.schema };
    const id = await storeInbound(connection, sms, production);
    await addJob(
      connection,
      retryInbound,
      { id },
      { key: inboxKey(id), delaySeconds: crashSeconds },
    );
    return id;
  });
}

export function inboundRetries(runtime: Runtime, options: ReceivingOptions): Handler {
  return handle(retryInbound, async ({ id }) => {
    const [entry] = await readInbox(runtime.database, id);
    if (!entry) return;
    if (entry.madeInProduction && !runtime.production)
      throw new Failure(
        `The inbound SMS ${id} is real, and is left for "helium serve --production".`,
      );
    const { sms } = entry;
    try {
      const status = await receiveSms(runtime, sms, apiCaller, async (context, hasSender) => {
        if (!hasSender) throw new Failure(`No user of the role has the number ${sms.from}.`);
        return (sms.origin ? removeInbound : markHandled)(await connectionOf(context), id);
      });
      if (status === 'unknown-function') throw new Failure('The app no longer has that function.');
    } catch (error) {
      return postpone(runtime, id, sms, error, options);
    }
    await options.faults.mended(inboxKey(id));
  });
}

async function postpone(
  { database }: Runtime,
  id: string,
  { description }: InboundSms,
  error: unknown,
  { settings, faults }: ReceivingOptions,
): Promise<void> {
  const reason = error instanceof Error ? error.message : String(error);
  const key = inboxKey(id);
  const entry = await withTransaction(database, async (client) => {
    const connection = { client, schema: database.schema };
    const entry = await recordInboundFailure(connection, id, reason, settings.attempts);
    if (entry?.status === 'waiting') {
      const delaySeconds = holdSeconds(settings.retrySeconds, entry.attempts);
      await addJob(connection, retryInbound, { id }, { key, delaySeconds });
    }
    return entry;
  });
  if (!entry) return;
  const isWaiting = entry.status === 'waiting';
  await faults.raise({
    service: 'sms',
    subject: key,
    problem: `The inbound SMS ${id} was not handled, and ${isWaiting ? 'will be tried again' : 'is kept'}.`,
    remedy: `Mend the function with @ReceiveSms("${description}")${isWaiting ? '' : ', and run "helium inbox replay"'}. "helium inbox list" shows its error.`,
  });
}
