/** Takes a file's rows to the database in batches, reading each while the one before is written. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Context } from '../../runtime/index.ts';
import { CsvError } from '../csv-error.ts';
import { allMappings, type ObjectMapping } from '../object-mapping.ts';
import { emptyValues, type RowReader } from '../row-reader.ts';
import { totalDetector, totalDoubt } from '../total-rows.ts';
import { canCopy, copyWriter, inOneCopy } from './copy-writer.ts';
import { type Entry, isGood, type Lookup, type Writer } from './entry.ts';
import type { Erasures } from './erasures.ts';
import { createdMappings } from './links/match-plan.ts';
import { needsLookups, startLookups } from './lookups.ts';
import type { ImportOptions } from './options.ts';
import { count, emptyCounts, maxProblems, type RowCounts } from './result.ts';
import type { Plan } from './plan.ts';
import { bisectingWriter, underSavepoint } from './bisecting-writer.ts';
import { openRejects } from './rejects.ts';
import { saveWriter } from './save-writer.ts';
import { validator } from './validation.ts';

/** Rows in a batch. Those that are streamed are few enough to be gone before memory is next swept. */
const batchSizes = { streamed: 250, usual: 4_000 };
/**
 * A row that triggers keep changing is written once for each batch, and each time leaves a version
 * that slows the next. So saved batches grow to this, for as long as no row has been refused.
 */
const largestSavedBatch = 12_000;
const maxBatchLength = 2_000_000;
/** The connection makes progress only between turns. */
const rowsPerTurn = 250;

export interface ImportJob {
  readonly plan: Plan;
  readonly reader: RowReader;
  readonly options: ImportOptions;
  readonly erasures: Erasures;
  readonly size: number;
}

/**
 * Where it can, it tries the whole file as one COPY. That keeps no rows to look back at, so if the
 * database refuses one, the file is read again in batches.
 */
export async function load(context: Context, job: ImportJob): Promise<RowCounts> {
  const { plan, options } = job;
  const client = await context.session.begin();
  // A constraint that waited for the commit could not be put down to a row.
  await client.query('SET LOCAL statement_timeout = 0; SET CONSTRAINTS ALL IMMEDIATE');
  const copies = await canCopy(context, plan.mapping);

  if (copies && !needsLookups(plan) && plan.mapping.related.length === 0) {
    const streamed = await underSavepoint(context, () =>
      inOneCopy(context, plan.mapping, (writer) =>
        writeBatches(context, job, {
          writer,
          lookups: [],
          batchSize: () => batchSizes.streamed,
          counts: emptyCounts(),
        }),
      ),
    );
    if (streamed instanceof CsvError) throw streamed;
    if (!(streamed instanceof Error)) return streamed;
  }

  const counts = emptyCounts();
  const wantsMore = (found: number) => shouldContinue(options, counts.rejected + found);
  const lookups = await startLookups(context, plan);
  const rowWriter = lookups.around(chooseWriter(context, plan, copies));
  const writer = bisectingWriter(context, plan, rowWriter, wantsMore);
  const usualSize = (rowsRead: number) =>
    copies || counts.rejected > 0
      ? batchSizes.usual
      : Math.min(Math.max(batchSizes.usual, rowsRead), largestSavedBatch);
  // A batch that is refused is run again, which a call to another service must never be.
  const written = await writeBatches(context, job, {
    writer,
    lookups: lookups.steps,
    batchSize: callsOut(plan) ? () => 1 : usualSize,
    counts,
  });
  const isKept = written.rejected === 0 || options.continueOnError;
  return isKept ? { ...written, created: await lookups.finish() } : written;
}

/** Once nothing is going to be imported, further bad rows matter only to a file of them. */
function shouldContinue({ continueOnError, rejects }: ImportOptions, rejected: number): boolean {
  return continueOnError === true || rejects !== undefined || rejected < maxProblems;
}

interface Pipeline {
  readonly writer: Writer;
  readonly lookups: readonly Lookup[];
  readonly batchSize: (rowsRead: number) => number;
  readonly counts: RowCounts;
}

async function writeBatches(
  context: Context,
  job: ImportJob,
  pipeline: Pipeline,
): Promise<RowCounts> {
  const { plan, options } = job;
  const { writer, lookups, batchSize, counts } = pipeline;
  const validate = validator(context, plan.mapping, plan.table.headers);
  const rejects =
    options.rejects === undefined
      ? undefined
      : openRejects(options.rejects, plan.table, job.reader);
  let writing = Promise.resolve();
  try {
    for await (const entries of batchesOf(job, batchSize)) {
      if (lookups.length > 0) await writing;
      for (const lookup of lookups) await lookup(entries);
      for (const entry of entries) if (isGood(entry)) validate(entry);
      const write = writer(entries.filter(isGood));
      await writing;
      if (!shouldContinue(options, counts.rejected)) break;
      writing = write().then(() => {
        count(counts, entries);
        job.erasures.add(entries);
        rejects?.add(entries.filter((entry) => !isGood(entry)));
      });
      // It is awaited after the next batch has been read, and may fail before then.
      writing.catch(() => undefined);
    }
    await writing;
    return { ...counts, complete: shouldContinue(options, counts.rejected) };
  } finally {
    // The transaction cannot be rolled back in the middle of a write.
    await writing.catch(() => undefined);
    rejects?.close();
  }
}

export function callsOut({ mapping, key, matches, lists }: Plan): boolean {
  const triggersOf = ({ shape: { triggers } }: ObjectMapping) => [
    triggers.beforeCreate,
    triggers.afterCreate,
    ...(key.length > 0 ? [triggers.beforeUpdate, triggers.afterUpdate] : []),
  ];
  return [...allMappings(mapping), ...createdMappings([...matches, ...lists])]
    .flatMap(triggersOf)
    .some((trigger) => trigger?.effect === 'calls-out');
}

function chooseWriter(context: Context, { mapping, key }: Plan, copies: boolean): Writer {
  const save = saveWriter(context, mapping);
  if (!copies) return save;
  const copy = copyWriter(context, mapping);
  if (key.length === 0) return copy;
  return (entries) => {
    const update = save(entries.filter(({ existing }) => existing !== undefined));
    const add = copy(entries.filter(({ existing }) => existing === undefined));
    return () => update().then(add);
  };
}

async function* batchesOf(
  { plan, reader, options, size }: ImportJob,
  batchSize: Pipeline['batchSize'],
) {
  const { table, columns, warnings } = plan;
  const { totals, onProgress } = options;
  const isTotal = totals === 'keep' ? undefined : totalDetector(columns);
  let entries: Entry[] = [];
  let [length, rows, share] = [0, 0, 0];
  for (const row of table.rows((bytes) => (share = bytes / size))) {
    const values = emptyValues(table);
    const problems = reader.read(row, values);
    if (isTotal?.(row, values)) {
      if (totals === 'skip') {
        table.skip(row.line, 'a total');
        continue;
      }
      if (!problems) warnings.add('total', { line: row.line, ...totalDoubt });
    }
    entries.push({ row, values, problems, existing: undefined, changed: true });
    length += row.text.length + 8 * values.length;
    if (++rows % rowsPerTurn === 0) await nextTurn();
    if (entries.length < batchSize(rows - entries.length) && length < maxBatchLength) continue;
    yield entries;
    onProgress?.({ rows, share });
    [entries, length] = [[], 0];
  }
  if (entries.length > 0) yield entries;
}
