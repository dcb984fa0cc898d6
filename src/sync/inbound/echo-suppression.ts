/**
 * Separates the engine's own writes from everyone else's, in the oplog entries of one record.
 *
 * An echo is the entry that one of our own writes causes. The oplog does not say who wrote an
 * entry, so each write of ours is recorded before it is made, and recognised by its digest. A
 * foreign entry that comes before an echo was overwritten in Journey: that is a conflict, which
 * Helium has won.
 *
 * A device's entry may happen to look like an echo, and be taken for it. The true echo then counts
 * as foreign, which is harmless, but what it has overwritten must still be reported.
 */
import { attachmentOf, type IdentifiedChange } from './convert.ts';

export interface SentWrite {
  /** The row's location in `sync_sent`. It is valid only within one transaction. */
  readonly ctid: string;
  readonly id: string;
  readonly digest: string | null;
  /** The columns of the blobs that went with it. */
  readonly files: readonly string[];
  /** The columns among `files` that were null. */
  readonly cleared: readonly string[];
  readonly confirmed: boolean;
  /** Whether an earlier entry has been matched as its echo. */
  readonly heard: boolean;
}

export interface Echo {
  readonly incoming: IdentifiedChange;
  readonly sent: SentWrite;
}

export interface ClassifiedChanges {
  readonly echoes: readonly Echo[];
  /** Foreign entries that a write of ours has overwritten with something else. */
  readonly overwritten: readonly IdentifiedChange[];
  /** The foreign entries since the last echo. */
  readonly foreign: readonly IdentifiedChange[];
  /** The writes of ours that are still to be seen. */
  readonly awaited: readonly SentWrite[];
}

export function classifyChanges(
  held: IdentifiedChange | undefined,
  incomingChanges: readonly IdentifiedChange[],
  sent: readonly SentWrite[],
): ClassifiedChanges {
  let awaited = sent.filter(({ heard }) => !heard);
  const echoes: Echo[] = [];
  const overwritten: IdentifiedChange[] = [];
  let foreign = held ? [held] : [];
  for (const incoming of incomingChanges) {
    const alike = sent.filter((write) => mayBeEcho(incoming, write));
    const match = alike.find((write) => awaited.includes(write));
    const echo = echoes.at(-1);
    const doubted = !match && echo && alike.includes(echo.sent) ? echo.incoming : undefined;
    const before = foreign.at(-1) ?? doubted;
    if (before && alike.some((write) => overwrites(write, before, incoming)))
      overwritten.push(before);
    if (match) {
      awaited = awaited.filter((write) => write !== match);
      echoes.push({ incoming, sent: match });
      foreign = [];
    } else foreign.push(incoming);
  }
  return { echoes, overwritten, foreign, awaited };
}

function mayBeEcho(incoming: IdentifiedChange, { digest, files, cleared }: SentWrite): boolean {
  return (
    digest === incoming.digest &&
    files.every((column) => (attachmentIn(incoming, column) === null) === cleared.includes(column))
  );
}

/** Whether the write, if it made the second of two entries, lost something of the first. */
function overwrites(
  { files }: SentWrite,
  before: IdentifiedChange,
  after: IdentifiedChange,
): boolean {
  const losesFile = (column: string) =>
    ![null, attachmentIn(after, column)].includes(attachmentIn(before, column));
  return before.digest !== after.digest || files.some(losesFile);
}

function attachmentIn({ table, entry }: IdentifiedChange, column: string): string | null {
  const file = table.files.find((each) => each.column === column);
  return file ? attachmentOf(entry.object, file).id : null;
}
