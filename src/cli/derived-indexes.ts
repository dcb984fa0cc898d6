/** Derived indexes, for the commands that find the schema itself up to date. */
import {
  type Database,
  type Deployment,
  type IndexReport,
  lacksIndexes,
  updateIndexes,
} from '../database/index.ts';

interface Output {
  info(text: string): void;
  warn(text: string): void;
}

/** The command has other work to do, and can do it without them. */
const lockTimeoutSeconds = 5;

/** In production nothing is built, and what is missing is only remarked on. */
export async function prepareIndexes(
  database: Database,
  deployment: Deployment,
  production: boolean,
  output: Output,
): Promise<void> {
  if (!production) {
    printIndexes(await updateIndexes(database, deployment, { lockTimeoutSeconds }), output);
    return;
  }
  if (!(await lacksIndexes(database, deployment))) return;
  output.warn(
    'The database lacks derived indexes, so some queries may be slow. "helium migrate" builds them without blocking.',
  );
}

export function printIndexes({ changes, notices, warnings }: IndexReport, output: Output): void {
  for (const { description } of changes) output.info(description);
  for (const notice of notices) output.info(notice);
  for (const warning of warnings) output.warn(warning);
}
