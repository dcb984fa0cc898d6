/** Finds the real cause when the embedded server will not start or take a connection. */
import { statfsSync } from 'node:fs';
import { Failure } from '../../model/index.ts';
import { Unavailable } from '../availability.ts';

interface Files {
  readonly directory: string;
  readonly log: string;
}

/** With less than this, the server may be unable even to log why it has failed. */
const leastFreeBytes = 1_000_000;

export function diskFull({ directory }: Files, cause?: unknown): Failure {
  return new Failure(
    `The embedded PostgreSQL cannot run, because the disk that holds ${directory} is full.`,
    {
      remedy:
        'Make room there, and try again. Delete nothing inside that folder: what was committed is safe in it.',
      cause,
    },
  );
}

/** `said` is whatever the server has had to say of its failure. */
export function diskFailure(files: Files, said: string): Failure | undefined {
  const { bavail, bsize } = statfsSync(files.directory);
  const isFull = /No space left|quota exceeded/i.test(said) || bavail * bsize < leastFreeBytes;
  return isFull ? diskFull(files) : undefined;
}

export function connectionRefusal(files: Files, error: unknown): unknown {
  if (!(error instanceof Unavailable && error.cause instanceof Error)) return error;
  const { cause } = error;
  return (
    diskFailure(files, cause.message) ??
    new Unavailable(`The embedded PostgreSQL refused a connection: ${cause.message}.`, {
      remedy: `See why in ${files.log}. "helium db stop" has the next command start it again.`,
      cause,
    })
  );
}
