/** From Journey to Helium: download, convert, merge, record, and then files and reconciliation. */
import { every, minute } from '../clock.ts';
import { queued, step } from '../pipeline.ts';
import type { Session } from '../session.ts';
import { writeStatus } from '../working-directory.ts';
import { incomingChangeOf, type IncomingChange } from './convert.ts';
import { oplogReader, type OplogBatch } from './download.ts';
import { fetchFiles } from './files.ts';
import { merge } from './merge.ts';
import { reconcile, releaseHeld } from './reconcile.ts';

export interface Inbound {
  /** Merges the oplog as far as its end. */
  catchUp(): Promise<void>;
  /** Catches up, reconciles, and fetches files. */
  drain(whenCaughtUp: () => Promise<void>): Promise<void>;
  /** Does the same for ever. */
  follow(whenCaughtUp: () => Promise<void>): Promise<void>;
  /** How far behind Journey the engine is, in milliseconds, as far as it can tell. */
  lag(): number;
}

interface Merged {
  readonly next: bigint;
  readonly caughtUp: boolean;
}

export function inbound(session: Session, oplogNext: bigint): Inbound {
  const { config, connection, clock, totals } = session;
  const options = config.journeyToHelium;
  const tables = new Map(
    session.tables.filter(({ pulled }) => pulled).map((each) => [each.type, each]),
  );
  const hasFiles = [...tables.values()].some(({ files }) => files.length > 0);
  const reader = oplogReader(session, oplogNext);
  const reconciliationIsDue = every(clock, options.reconIntervalMins * minute);
  const absentFilesAreDue = every(clock, options.loadBlobsRetryDelayMins * minute);
  let lastFile = 0n;
  let mergedUpTo = clock.now();

  function convert(batch: OplogBatch): OplogBatch<IncomingChange> {
    const entries = batch.entries.flatMap((entry) => {
      const table = tables.get(entry.object.type);
      return table ? incomingChangeOf(table, entry, options.implicitlyConvertValues) : [];
    });
    return { ...batch, entries };
  }

  async function mergeBatch({
    entries,
    next,
    echoesCompleteThrough,
  }: OplogBatch<IncomingChange>): Promise<Merged> {
    const caughtUp = echoesCompleteThrough !== undefined;
    const written = await connection.write(async (transaction) => {
      const { position, sent } = transaction.own;
      const count = await merge(transaction, session, entries);
      // An echo that has not come by now never will: its request was lost, or changed nothing.
      if (caughtUp)
        await transaction.query(`DELETE FROM ${sent} WHERE request <= $1`, [echoesCompleteThrough]);
      await transaction.query(`UPDATE ${position} SET oplog_next = $1 WHERE oplog_next <> $1`, [
        next,
      ]);
      return count;
    });
    totals.pulled += written;
    const age = Date.now() - Date.parse(String(entries.at(-1)?.entry.object.updated_at));
    if (caughtUp) await releaseHeld(session);
    if (caughtUp || age >= 0) mergedUpTo = clock.now() - (caughtUp ? 0 : age);
    return { next, caughtUp };
  }

  async function recordStatus(merged: Merged): Promise<Merged> {
    if (merged.next > 0n) await writeStatus(config.workingDirectory, 'journey', merged.next - 1n);
    return merged;
  }

  function batches(follow: boolean): AsyncGenerator<Merged> {
    const downloaded = queued(reader.batches(follow), options.downloadedOplogQueueSize);
    const converted = queued(step(downloaded, convert), options.convertedOplogQueueSize);
    const merged = queued(step(converted, mergeBatch), options.mergedOplogQueueSize);
    return queued(step(merged, recordStatus), options.recordedStatusQueueSize);
  }

  async function pull(follow: boolean, whenCaughtUp: () => Promise<void>): Promise<void> {
    for await (const { caughtUp } of batches(follow)) {
      if (caughtUp && (reconciliationIsDue() || !follow)) await reconcile(session);
      if (caughtUp && (absentFilesAreDue() || !follow)) lastFile = 0n;
      if (hasFiles) lastFile = await fetchFiles(session, lastFile);
      if (caughtUp) await whenCaughtUp();
    }
  }

  return {
    async catchUp() {
      for await (const { caughtUp } of batches(false)) if (caughtUp) return;
    },
    drain: (whenCaughtUp) => pull(false, whenCaughtUp),
    follow: (whenCaughtUp) => pull(true, whenCaughtUp),
    lag: () => clock.now() - mergedUpTo,
  };
}
