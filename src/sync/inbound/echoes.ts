/**
 * Tells the engine's own writes from everyone else's, in the oplog entries of one record.
 *
 * The oplog says nothing of who wrote an entry, so each write of ours is noted before it is made,
 * and known again by its digest. A foreign entry that comes before such an echo was overwritten by
 * it in Journey: that is a conflict, which Helium has won.
 */
import { attachmentOf, type Identified } from './convert.ts';

export interface Sent {
  /** Where the note is stored. It holds for one transaction. */
  readonly ctid: string;
  readonly id: string;
  readonly digest: string | null;
  /** The columns of the blobs that went with it. */
  readonly files: readonly string[];
  /** Those of them that were null. */
  readonly cleared: readonly string[];
  readonly confirmed: boolean;
}

export interface Echo {
  readonly arrival: Identified;
  readonly sent: Sent;
}

export interface Sifted {
  readonly echoes: readonly Echo[];
  /** Foreign entries that a write of ours has overwritten with something else. */
  readonly losers: readonly Identified[];
  /** The foreign entries since the last echo. */
  readonly foreign: readonly Identified[];
  /** The writes of ours that are still to be seen. */
  readonly awaited: readonly Sent[];
}

export function sift(
  held: Identified | undefined,
  arrivals: readonly Identified[],
  sent: readonly Sent[],
): Sifted {
  const awaited = [...sent];
  const echoes: Echo[] = [];
  const losers: Identified[] = [];
  let foreign = held ? [held] : [];
  for (const arrival of arrivals) {
    const at = awaited.findIndex((write) => mayBeEcho(arrival, write));
    const [match] = at < 0 ? [] : awaited.splice(at, 1);
    if (!match) {
      foreign.push(arrival);
      continue;
    }
    const overwritten = foreign.at(-1);
    if (overwritten && (overwritten.digest !== match.digest || losesFile(overwritten, match))) {
      losers.push(overwritten);
    }
    foreign = [];
    echoes.push({ arrival, sent: match });
  }
  return { echoes, losers, foreign, awaited };
}

function mayBeEcho(arrival: Identified, { digest, files, cleared }: Sent): boolean {
  return (
    digest === arrival.digest &&
    files.every((column) => hasFile(arrival, column) !== cleared.includes(column))
  );
}

function losesFile(arrival: Identified, { files }: Sent): boolean {
  return files.some((column) => hasFile(arrival, column));
}

function hasFile({ table, entry }: Identified, column: string): boolean {
  return table.files.some(
    (file) => file.column === column && attachmentOf(entry.object, file).id !== null,
  );
}
