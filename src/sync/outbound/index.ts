/** From Helium to Journey: capture, extract, split, convert, send, record. */
import { counted } from '../../model/index.ts';
import { every, minute } from '../clock.ts';
import { DatabaseFailure } from '../state/index.ts';
import { queued, step } from '../pipeline.ts';
import { retrying } from '../retry.ts';
import type { Session } from '../session.ts';
import { writeStatus } from '../working-directory.ts';
import { capture, requeueRefused } from './capture.ts';
import { convert, split } from './convert.ts';
import { extractPage, type Change } from './extract.ts';
import { recordOutcomes } from './record.ts';
import { send } from './send.ts';

export interface Outbound {
  /** Notices what has changed in Helium, without sending it. */
  capture(): Promise<unknown>;
  /** Sends all that has changed by now. */
  push(): Promise<Pushed>;
}

/** Numbers of records. */
export interface Pushed {
  readonly examined: number;
  readonly accepted: number;
}

const parallelRequests = 4;

export function outbound(session: Session): Outbound {
  const { config, connection, clock, totals, log } = session;
  const options = config.heliumToJourney;
  const refusedAreDue = every(clock, config.journeyToHelium.reconIntervalMins * minute);

  // A lost connection is not retried, since the lock is lost with it and only a restart takes that
  // again.
  const reading = <T>(read: () => Promise<T>) =>
    retrying(
      session,
      {
        doing: "read Helium's changes",
        retries: options.downloadChangesMaxRetries,
        delayMinutes: options.downloadChangesRetryDelayMins,
        when: (error) => error instanceof DatabaseFailure && /^(?!08|57P)./.test(error.code ?? ''),
      },
      read,
    );

  // This must not run during a merge, or a row that the merge deletes would be queued as Helium's
  // own deletion.
  const captureChanges = () =>
    reading(() => connection.write((transaction) => capture(transaction, session)));

  async function* pages(counts: { examined: number }): AsyncGenerator<readonly Change[]> {
    for (let after = 0n; ;) {
      const page = await reading(() =>
        connection.write((transaction) => extractPage(transaction, session, after)),
      );
      if (!page) return;
      after = page.lastPlace;
      counts.examined += page.examined;
      yield page.changes;
    }
  }

  async function* batches(source: AsyncIterable<readonly Change[]>): AsyncGenerator<Change[]> {
    for await (const page of source) yield* split(page, session);
  }

  /** A record is in the outbox once, so no two requests of one pass can race over it. */
  async function pass(): Promise<Pushed & { missing: number }> {
    const width = config.journey.allowParallelBatchRequests ? parallelRequests : 1;
    const counts = { examined: 0, accepted: 0, missing: 0, deferred: 0, refused: 0 };
    const extracted = queued(pages(counts), options.downloadedChangesQueueSize);
    const splits = queued(batches(extracted), options.splitChangesQueueSize);
    const converted = step(splits, (changes) => convert(changes, session));
    const waiting = queued(converted, options.convertedChangesQueueSize);
    const sent = step(waiting, (outgoingChanges) => send(outgoingChanges, session), width);
    for await (const outcomes of queued(sent, options.mergedChangesQueueSize)) {
      await connection.write((transaction) => recordOutcomes(transaction, outcomes));
      for (const { verdict } of outcomes) {
        counts[verdict.kind]++;
        if (verdict.kind === 'accepted') totals.pushed++;
      }
    }
    if (counts.deferred > 0)
      log(`Journey failed on ${counted(counts.deferred, 'change')}, which will be sent again.`);
    return counts;
  }

  return {
    capture: captureChanges,
    async push() {
      const version = await captureChanges();
      if (refusedAreDue())
        await connection.write((transaction) => requeueRefused(transaction, session));
      const { examined, accepted, missing } = await pass();
      if (missing > 0) await pass();
      await writeStatus(config.workingDirectory, 'helium', version);
      return { examined, accepted };
    },
  };
}
