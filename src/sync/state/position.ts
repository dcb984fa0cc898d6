/** Where the engine starts, and how much it has yet to do. */
import { tracking } from '../../database/index.ts';
import { expected, Failure, qualifiedName } from '../../model/index.ts';
import type { SyncConfig } from '../config/index.ts';
import { readStatus, statusFile, type Side } from '../working-directory.ts';
import type { Transaction } from './connection.ts';

export interface Position {
  /** The first oplog sequence that has not been merged. */
  readonly oplogNext: bigint;
  readonly firstVersion: bigint;
  /** The number of the last request of which an echo is awaited. */
  readonly lastRequest: number;
  /** Whether there are changes that Journey may or may not have. */
  readonly inDoubt: boolean;
}

export interface Backlog {
  /** Changes that have been noticed and not yet sent. */
  readonly changes: number;
  /** Records that one side has refused, and that will be offered again. */
  readonly refused: number;
  readonly references: number;
  readonly files: number;
}

export async function loadPosition(
  transaction: Transaction,
  config: SyncConfig,
  log: (message: string) => void,
): Promise<Position> {
  const { own, schema } = transaction;
  const [row] = await transaction.query<
    Omit<Position, 'oplogNext'> & { app: string; next: string }
  >(
    `SELECT journey_app AS app, oplog_next AS next, first_version AS "firstVersion",
       (SELECT coalesce(max(request), 0)::float8 FROM ${own.sent}) AS "lastRequest",
       EXISTS (SELECT FROM ${own.outbox} WHERE attempted IS NOT NULL AND NOT resting) AS "inDoubt"
     FROM ${own.position}`,
  );
  if (!row) return firstStart(transaction, config, log);
  const { app, next, ...rest } = row;
  if (app === config.journey.appId) return { oplogNext: BigInt(next), ...rest };
  throw new Failure(
    `The schema ${schema} is synced with the Journey app ${app}, not with ${config.journey.appId}.`,
    {
      remedy: `Correct "journey.appId". To start afresh with another app, delete the status files in the working directory and run: DELETE FROM ${own.position}`,
    },
  );
}

async function firstStart(
  transaction: Transaction,
  config: SyncConfig,
  log: (message: string) => void,
): Promise<Position> {
  const { position, agreed, outbox, sent, held, references, files } = transaction.own;
  const after = async (side: Side) => {
    const version = await readStatus(config.workingDirectory, side);
    if (version === undefined) return undefined;
    const file = statusFile(config.workingDirectory, side);
    log(`Starting after version ${String(version)}, as ${file} says.`);
    return version + 1n;
  };
  const oplogNext = (await after('journey')) ?? config.journeyToHelium.oplogMinVersion;
  const wanted = (await after('helium')) ?? config.heliumToJourney.changeLogMinVersion;
  // A version from the future would hide the changes that are yet to be made.
  const next = (await latestVersion(transaction)) + 1n;
  const firstVersion = wanted < next ? wanted : next;
  await transaction.query(`TRUNCATE ${[agreed, outbox, sent, held, references, files].join()}`);
  await transaction.query(`INSERT INTO ${position} VALUES ($1, $2, $3)`, [
    config.journey.appId,
    oplogNext,
    firstVersion,
  ]);
  return { oplogNext, firstVersion, lastRequest: 0, inDoubt: false };
}

export async function latestVersion(transaction: Transaction): Promise<bigint> {
  const [row] = await transaction.query<{ version: bigint }>(
    `SELECT last_value - (NOT is_called)::int AS version
     FROM ${qualifiedName(transaction.schema, tracking.sequence)}`,
  );
  return expected(row, 'the change sequence').version;
}

export async function backlogOf(transaction: Transaction): Promise<Backlog> {
  const { outbox, held, references, files } = transaction.own;
  const count = (rows: string) => `(SELECT count(*)::float8 FROM ${rows})`;
  const [row] = await transaction.query<Backlog>(
    `SELECT ${count(`${outbox} WHERE NOT resting`)} AS changes,
       ${count(`${outbox} WHERE resting`)} + ${count(`${held} WHERE refused_at IS NOT NULL`)} AS refused,
       ${count(references)} AS "references", ${count(`${files} WHERE place IS NOT NULL`)} AS files`,
  );
  return expected(row, 'the counts');
}
