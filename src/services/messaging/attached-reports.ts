/**
 * The reports of an e-mail are made by a job, once the sender has committed. The job then queues the
 * delivery, which reports the failure if a report could not be made.
 */
import { isUnavailable, platformName } from '../../database/index.ts';
import { failureText, Failure } from '../../model/index.ts';
import {
  type Attachment,
  type Audience,
  type Context,
  type Runtime,
  scheduler,
} from '../../runtime/index.ts';
import { addJob, claimJob, handle, type Handler, task } from '../queue/tasks.ts';
import { deliverMessage, type Email, sendEmail, storeAttachments } from './enqueue.ts';
import { type EmailAttachment, findOutboxMessage } from './outbox.ts';

/** `Run` is all that is needed to make a report later. It must survive JSON. */
export interface ReportAttacher<Run = unknown> {
  /** Throws a `Failure` if it is already plain that the report cannot be made. */
  prepare(context: Context, attachment: Attachment, audience: Audience): Promise<Run>;
  make(run: Run): Promise<EmailAttachment>;
}

const attachReports = task<{ id: string; runs: unknown[] }>('attach-reports');

/** However many invoices are due, these lanes leave most of the queue's workers to other jobs. */
const lanes = ['reports-1', 'reports-2'];

export async function sendWithReports(
  context: Context,
  email: Email,
  attachments: readonly Attachment[],
  audience: Audience,
  attacher: ReportAttacher,
): Promise<string> {
  if (attachments.length === 0 || email.undeliverableReason !== undefined)
    return sendEmail(context, email);
  const runs: unknown[] = [];
  try {
    for (const each of attachments) runs.push(await attacher.prepare(context, each, audience));
  } catch (error) {
    if (!(error instanceof Failure) || isUnavailable(error)) throw error;
    return sendEmail(context, { ...email, undeliverableReason: logged(context, error) });
  }
  const lane = lanes[Math.floor(Math.random() * lanes.length)];
  return sendEmail(context, email, (id) => addJob(context, attachReports, { id, runs }, { lane }));
}

export function reportAttachments(
  runtime: Runtime,
  attacher: ReportAttacher,
  production: boolean,
): Handler {
  return handle(attachReports, async ({ id, runs }, job) => {
    const message = await findOutboxMessage(runtime.database, id);
    if (!message) return;
    if (message.madeInProduction && !production)
      throw new Failure(`Message ${id} is real, and is left for "helium serve --production".`);
    const files: EmailAttachment[] = [];
    let failure: Error | undefined;
    try {
      for (const run of runs) files.push(await attacher.make(run));
    } catch (error) {
      if (!(error instanceof Error) || (isUnavailable(error) && !job.isLastAttempt)) throw error;
      failure = error;
    }
    await runtime.transaction({ actor: scheduler }, async (context) => {
      if (!(await claimJob(context, job))) return;
      context.log.key = 'E-mail';
      if (failure) await markFailed(context, id, logged(context, failure));
      else await storeAttachments(context, id, files);
      await addJob(context, deliverMessage, { id, attempt: 1 });
    });
  });
}

/** Puts the reason in the app's log, and returns it for the outbox. */
function logged({ log }: Context, error: Error): string {
  const cause = error instanceof Failure ? failureText(error) : error.message;
  const reason = `Its report could not be made. ${cause}`.replaceAll('\0', '\uFFFD');
  log.add('SEVERE', `An e-mail was not sent. ${reason}`);
  return reason;
}

async function markFailed({ session, runtime }: Context, id: string, reason: string) {
  const client = await session.begin();
  await client.query(
    `UPDATE ${platformName(runtime.database.schema, 'outbox')} SET status = 'failed', error = $2 WHERE id = $1`,
    [id, reason],
  );
}
