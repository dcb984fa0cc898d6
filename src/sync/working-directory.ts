/** The files that the engine leaves for people: reports, and where each direction has got to. */
import { appendFile, mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode } from '../database/index.ts';
import { Failure } from '../model/index.ts';
import { isObject, parseJson, toJson } from './journey/index.ts';
import { groupBy } from './pipeline.ts';

/** Each is also the name of the folder that holds such reports. */
export type ReportKind = 'conflicts' | 'journey-errors' | 'helium-errors' | 'abandoned';

export interface Report {
  readonly kind: ReportKind;
  readonly object: string;
  readonly id: string;
  readonly message: string;
  /** The version that did not get through. */
  readonly record?: unknown;
}

export type Side = 'helium' | 'journey';

/** Adds a line for each to the day's file of its kind, and gives each file's reports. */
export async function writeReports(
  directory: string,
  reports: readonly Report[],
): Promise<Map<string, Report[]>> {
  const at = new Date().toISOString();
  const files = groupBy(reports, ({ kind }) => join(directory, kind, `${at.slice(0, 10)}.jsonl`));
  for (const [file, group] of files) {
    const lines = group.map(
      ({ object, id, message, record }) => `${toJson({ at, object, id, message, record })}\n`,
    );
    await writing(file, () => appendFile(file, lines.join(''), { mode: 0o600, flush: true }));
  }
  return files;
}

/** Keeps a file that lost a conflict, and gives its path within the working directory. */
export async function keepFile(directory: string, name: string, bytes: Buffer): Promise<string> {
  const path = join('conflicts', 'files', name);
  const file = join(directory, path);
  await writing(file, () => writeFile(file, bytes, { mode: 0o600, flush: true }));
  return path;
}

export function statusFile(directory: string, side: Side): string {
  return join(directory, `${side}-sync-status.json`);
}

/** `version` is the last one of that side's log that has been dealt with. */
export async function writeStatus(directory: string, side: Side, version: bigint): Promise<void> {
  const file = statusFile(directory, side);
  await writing(file, async () => {
    await writeFile(`${file}.new`, `${toJson({ version, at: new Date().toISOString() })}\n`);
    await rename(`${file}.new`, file);
  });
}

/**
 * The format of the files that Helium's engine writes is not published, so the version is searched
 * for.
 */
export async function readStatus(directory: string, side: Side): Promise<bigint | undefined> {
  const file = statusFile(directory, side);
  let status: unknown;
  try {
    status = parseJson((await readFile(file, 'utf8')).trim());
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
  }
  const numbers = Object.entries(isObject(status) ? status : { version: status })
    .map(([key, value]) => ({ key, digits: String(value) }))
    .filter(({ digits }) => /^\d{1,19}$/.test(digits));
  const versions = numbers.filter(({ key }) => /version|seq/i.test(key));
  const [only, another] = versions.length > 0 ? versions : numbers;
  if (only && !another) return BigInt(only.digits);
  throw new Failure('It is not clear from this file where the last engine stopped.', {
    place: { file },
    remedy:
      'Make it read {"version": N}, where N is the last version that was synced, or delete it.',
  });
}

async function writing(file: string, write: () => Promise<void>): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await write();
  } catch (cause) {
    throw new Failure(`This file cannot be written (${errorCode(cause) ?? String(cause)}).`, {
      place: { file },
      remedy: 'Check "workingDirectory" in the configuration, its permissions and its free space.',
      cause,
    });
  }
}
