/**
 * For a gateway that sends all that has been typed so far, joined by asterisks, and not which menu
 * it answers. Each reply is kept in the transaction that made it, so no step is run twice.
 */
import { createHash } from 'node:crypto';
import { platformName } from '../../database/index.ts';
import {
  apiCaller,
  type Context,
  finalFlush,
  RunFailure,
  type Runtime,
} from '../../runtime/index.ts';
import { answer, type Caller, dial, errorScreen, longestScreen, type Screen } from './calls.ts';
import type { UssdFunction } from './menus.ts';

export const longestPath = 2000;

/**
 * The network turns the pages of a long screen itself, with 98 for more and 0 or 00 for back, and
 * then puts those presses before the answer.
 */
const pageTurns = /^98\*(?:(?:98|00?)\*)*/;

interface Step {
  readonly length: number;
  readonly screen: Screen;
}

/** The screen that follows `path`. An error of the app ends the call, and is in its log. */
export async function screenAt(
  runtime: Runtime,
  callee: UssdFunction,
  caller: Caller,
  path: string,
  actor = apiCaller,
): Promise<Screen> {
  const session = createHash('sha256')
    .update(JSON.stringify([callee.description, caller.msisdn, caller.ussdSessionId]))
    .digest();
  const once = (next: (context: Context, last: Step | undefined) => Promise<Screen>) =>
    runtime.transaction({ actor, runs: callee.function }, (context) =>
      stepOnce(context, session, path.length, next),
    );

  try {
    return await once((context, last) => walk(context, callee, caller, path, last));
  } catch (error) {
    if (!(error instanceof RunFailure)) throw error;
    return once(() => Promise.resolve(errorScreen));
  }
}

async function stepOnce(
  context: Context,
  session: Buffer,
  length: number,
  next: (context: Context, last: Step | undefined) => Promise<Screen>,
): Promise<Screen> {
  const steps = platformName(context.runtime.database.schema, 'ussd_steps');
  const client = await context.session.begin();
  await client.query('SELECT pg_advisory_xact_lock($1)', [String(session.readBigInt64BE())]);
  const { rows } = await client.query<Step>(
    `SELECT path_length AS length, screen FROM ${steps} WHERE session = $1 ORDER BY path_length`,
    [session],
  );
  // A request that arrives after a later one was already handled as part of that one's path.
  const answered = rows.find((step) => step.length >= length);
  if (answered) return answered.screen;

  const screen = await next(context, rows.at(-1));
  await client.query(`INSERT INTO ${steps} VALUES ($1, $2, $3)`, [session, length, screen]);
  return screen;
}

/** There may be several new answers, as when they were dialled along with the code. */
async function walk(
  context: Context,
  callee: UssdFunction,
  caller: Caller,
  path: string,
  last: Step | undefined,
): Promise<Screen> {
  let screen = last?.screen ?? (await dial(context, callee, caller));
  if (path === '') return screen;
  const added = path.slice(last?.length ? last.length + 1 : 0);
  const fresh = screen.text.length > longestScreen ? added.replace(pageTurns, '') : added;
  // An asterisk in free text is part of it.
  for (const typed of last?.screen.menu?.isFreeText ? [fresh] : fresh.split('*')) {
    // Each step starts with nothing in memory, as if it had come by itself.
    await finalFlush(context);
    context.forgetObjects();
    screen = await answer(context, callee, caller, screen, typed);
  }
  return screen;
}
