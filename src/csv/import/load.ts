/** Takes a file's rows to the database in batches, reading each while the one before is written. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Context } from '../../runtime/index.ts';
import { allParts, type Part } from '../parts.ts';
import { emptyValues, rowReader } from '../row-reader.ts';
import { canCopy, copyWriter } from './copying.ts';
import { type Entry, isGood, type Writer } from './entry.ts';
import { startLookups } from './lookups.ts';
import type { ImportOptions } from './options.ts';
import { count, maxProblems, type Tally } from './outcome.ts';
import type { Plan } from './plan.ts';
import { isolating } from './refusals.ts';
import type { RejectsFile } from './rejects.ts';
import { saveWriter } from './saving.ts';
import { validator } from './validation.ts';

const rowsToCopy = 4_000;
const rowsToSave = 1_000;
const maxBatchLength = 2_000_000;
/** The connection makes progress only between turns. */
const rowsPerTurn = 100;

export interface Loading {
  readonly plan: Plan;
  readonly options: ImportOptions;
  readonly size: number;
  readonly tally: Tally;
  readonly rejects: RejectsFile | undefined;
}

/** Tells whether it came to the end of the file. */
export async function load(x: Context, loading: Loading): Promise<boolean> {
  const { plan, options, tally, rejects } = loading;
  const client = await x.session.begin();
  // A constraint that waited for the commit could not be put down to a row.
  await client.query('SET LOCAL statement_timeout = 0; SET CONSTRAINTS ALL IMMEDIATE');
  const copies = await canCopy(x, plan.part);
  const lookups = await startLookups(x, plan);
  const validate = validator(x, plan.part, plan.sheet.headers);
  const wantsAll = options.continueOnError === true || rejects !== undefined;
  const wantsMore = (found: number) => wantsAll || tally.rejected + found < maxProblems;
  const writer = isolating(x, plan, chooseWriter(x, plan, copies), wantsMore);
  // A batch that is refused is run again, which a call to another service must never be.
  const batchSize = callsOut(plan) ? 1 : copies && plan.key.length === 0 ? rowsToCopy : rowsToSave;

  let writing = Promise.resolve();
  try {
    for await (const entries of batchesOf(x, loading, batchSize)) {
      if (lookups.length > 0) await writing;
      for (const lookup of lookups) await lookup(entries);
      for (const entry of entries) if (isGood(entry)) validate(entry);
      const write = writer(entries.filter(isGood));
      await writing;
      if (!wantsMore(0)) return false;
      writing = write().then(() => {
        count(tally, entries);
        rejects?.add(entries.filter((entry) => !isGood(entry)));
      });
      // It is awaited after the next batch has been read, and may fail before then.
      writing.catch(() => undefined);
    }
    await writing;
    return wantsMore(0);
  } finally {
    // The transaction cannot be rolled back in the middle of a COPY.
    await writing.catch(() => undefined);
  }
}

export function callsOut({ part, key }: Plan): boolean {
  const triggersOf = ({ shape: { triggers } }: Part) => [
    triggers.beforeCreate,
    triggers.afterCreate,
    ...(key.length > 0 ? [triggers.beforeUpdate, triggers.afterUpdate] : []),
  ];
  return allParts(part)
    .flatMap(triggersOf)
    .some((trigger) => trigger?.effect === 'calls-out');
}

function chooseWriter(x: Context, { part, key }: Plan, copies: boolean): Writer {
  const save = saveWriter(x, part);
  if (!copies) return save;
  const copy = copyWriter(x, part);
  if (key.length === 0) return copy;
  return (entries) => {
    const update = save(entries.filter(({ existing }) => existing !== undefined));
    const add = copy(entries.filter(({ existing }) => existing === undefined));
    return () => update().then(add);
  };
}

async function* batchesOf(x: Context, { plan, options, size }: Loading, batchSize: number) {
  const { sheet, columns } = plan;
  const { locale, dateOrder, onProgress } = options;
  const read = rowReader(x, sheet, columns, { localeIsStated: locale !== undefined, dateOrder });
  let entries: Entry[] = [];
  let [length, rows, share] = [0, 0, 0];
  for (const row of sheet.rows((bytes) => (share = bytes / size))) {
    const values = emptyValues(sheet);
    entries.push({ row, values, problems: read(row, values), existing: undefined, changed: true });
    length += row.text.length + 8 * values.length;
    if (++rows % rowsPerTurn === 0) await nextTurn();
    if (entries.length < batchSize && length < maxBatchLength) continue;
    yield entries;
    onProgress?.({ rows, share });
    [entries, length] = [[], 0];
  }
  if (entries.length > 0) yield entries;
}
