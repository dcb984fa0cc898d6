/** Reads the oplog in batches: first from a dump, if there is one, and then from Journey. */
import { second } from '../clock.ts';
import { maxPageSize, type OplogEntry } from '../journey/index.ts';
import { retrying } from '../retry.ts';
import { ModelChanged, type Session } from '../session.ts';
import { dumpedEntries } from './dump.ts';

export interface OplogBatch<Entry = OplogEntry> {
  readonly entries: readonly Entry[];
  /** The sequence to read from after it. */
  readonly next: bigint;
  /**
   * Present when the batch reached the end of the oplog: the last request whose echoes must all
   * have arrived.
   */
  readonly echoesCompleteThrough?: number;
}

export interface OplogReader {
  /** Ends at the end of the oplog, unless it is to follow it. */
  batches(follow: boolean): AsyncGenerator<OplogBatch>;
}

/** Journey asks that its oplog be polled at most this often. Paging through it is not polling. */
const pollingGap = second;

export function oplogReader(session: Session, next: bigint): OplogReader {
  const { config, journey, requests, clock, signal } = session;
  const options = config.journeyToHelium;
  const size = options.downloadOplogTargetSize;
  const policy = {
    doing: 'download the oplog',
    retries: options.downloadOplogMaxRetries,
    delayMinutes: options.downloadOplogRetryDelayMins,
  };
  let dump = options.oplogFile;
  let nextPoll = -Infinity;

  async function* replay(file: string): AsyncGenerator<OplogBatch> {
    let entries: OplogEntry[] = [];
    for await (const entry of dumpedEntries(file)) {
      if (entry.sequence < next) continue;
      next = entry.sequence + 1n;
      if (entries.push(entry) < size) continue;
      yield { entries, next };
      entries = [];
    }
    if (entries.length > 0) yield { entries, next };
  }

  async function download(): Promise<OplogBatch> {
    if (nextPoll > clock.now()) await clock.sleep(nextPoll - clock.now(), signal);
    const entries: OplogEntry[] = [];
    while (entries.length < size) {
      const echoesCompleteThrough = requests.endedThrough();
      const limit = Math.min(size - entries.length, maxPageSize);
      const page = await retrying(session, policy, () => journey.oplog(next, limit));
      if (page.modelHash && session.modelHash && page.modelHash !== session.modelHash) {
        throw new ModelChanged();
      }
      entries.push(...page.entries);
      next = page.next;
      if (page.more) continue;
      nextPoll = clock.now() + pollingGap;
      return { entries, next, echoesCompleteThrough };
    }
    return { entries, next };
  }

  return {
    async *batches(follow) {
      if (dump !== undefined) yield* replay(dump);
      dump = undefined;
      for (;;) {
        const batch = await download();
        yield batch;
        if (batch.echoesCompleteThrough === undefined) continue;
        if (!follow) return;
        if (batch.entries.length < options.downloadOplogPollingFloor) {
          await clock.sleep(options.downloadOplogPollingDelaySecs * second, signal);
        }
      }
    },
  };
}
