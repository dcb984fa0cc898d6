import type { Dataset } from '../../design/dataset.ts';
import { Unsupported } from '../../design/expression.ts';
import type { Position } from '../../design/outline.ts';
import { compareValues, type JavaValue } from '../../java/index.ts';
import { listedRows, QueryRows, type Row, type Rows } from '../../query/rows.ts';
import type { ReadOnlySession } from '../../query/session.ts';
import { draftStatement } from '../../query/statement.ts';
import type { FillRequest, Warn } from '../../request.ts';
import type { Budget } from '../budget.ts';
import { DatasetRun } from './dataset-run.ts';
import {
  type Arguments,
  type Parameters,
  resolveParameters,
  type Surroundings,
} from './parameters.ts';
import { failureAt, outcomeOf } from './scope.ts';

export interface DataAccess {
  readonly session: ReadOnlySession;
  readonly budget: Budget;
  readonly objects: FillRequest['objects'];
  readonly warn: Warn;
  readonly surroundings: Surroundings;
}

export interface DatasetRequest {
  readonly file: string;
  readonly at: Position;
  readonly dataset: Dataset;
  readonly given: Arguments;
  /** The number of rows with only nulls that take the place of the query. */
  readonly emptyRows: number | undefined;
}

const sortLimit = 100_000;

export async function openDataset(
  access: DataAccess,
  request: DatasetRequest,
): Promise<DatasetRun> {
  const { file, dataset, given } = request;
  const parameters = resolveParameters(file, dataset.parameters, given, access.surroundings);
  const rows = rowsOf(access, request, parameters);
  const ordered = dataset.sorts.length > 0 ? await sorted(access, request, parameters, rows) : rows;
  return new DatasetRun(dataset, parameters, ordered, access.budget);
}

function rowsOf(access: DataAccess, request: DatasetRequest, { scope, values }: Parameters): Rows {
  const { file, dataset, emptyRows } = request;
  const { query, fields } = dataset;
  if (emptyRows !== undefined || !query) return listedRows(blankRows(emptyRows ?? 0));
  const argument = (name: string) => {
    const type = dataset.parameters.find((parameter) => parameter.name === name)?.type;
    const value = outcomeOf(() => scope.environment.parameter(name));
    if (value instanceof Unsupported) throw scope.cannotFill(value);
    return type && { type, value, trusted: values.get(name)?.trusted ?? value === null };
  };
  const { session, surroundings: region, objects, warn } = access;
  const draft = draftStatement(file, query, argument, region);
  return new QueryRows(session, { file, query, draft, fields, region, objects, warn });
}

function* blankRows(count: number): Iterable<Row, undefined> {
  for (let left = count; left > 0; left--) yield [];
}

/** Reads all the rows and sorts them, with text in the order of the report's locale. */
async function sorted(
  { budget, surroundings }: DataAccess,
  { file, at, dataset }: DatasetRequest,
  parameters: Parameters,
  rows: Rows,
): Promise<Rows> {
  const { sorts } = dataset;
  const run = new DatasetRun({ ...dataset, filter: undefined }, parameters, rows, budget);
  const keyed: { row: Row; keys: JavaValue[] }[] = [];
  while (await run.next()) {
    if (keyed.length === sortLimit) {
      const message = `<sortField> can sort at most ${sortLimit.toLocaleString('en')} rows.`;
      throw failureAt(file, at, message, 'Sort with ORDER BY in the query.');
    }
    if (sorts.some(({ by }) => by === 'variable')) {
      run.begin(keyed.length === 0 ? 'report' : run.firstChangedGroup());
      run.calculate();
    }
    const keys = sorts.map(({ by, name }) => {
      const key = outcomeOf(() => run.current.environment[by](name));
      if (key instanceof Unsupported) throw run.current.cannotFill(key);
      return key;
    });
    keyed.push({ row: run.row, keys });
  }
  const collator = new Intl.Collator(surroundings.locale.replaceAll('_', '-'));
  const compare = (a: JavaValue, b: JavaValue) =>
    typeof a === 'string' && typeof b === 'string' ? collator.compare(a, b) : compareValues(a, b);
  try {
    keyed.sort((a, b) => {
      for (const [position, { descending }] of sorts.entries()) {
        const order = compare(a.keys[position] ?? null, b.keys[position] ?? null);
        if (order !== 0) return descending ? -order : order;
      }
      return 0;
    });
  } catch (error) {
    throw run.current.placed(error, at);
  }
  return listedRows(keyed.map(({ row }) => row));
}
