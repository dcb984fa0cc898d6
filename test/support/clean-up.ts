import { onTestFinished, TestRunner } from 'vitest';

type CleanUp = () => unknown;

const fileCleanUps: CleanUp[] = [];

/** Runs it when the file's tests have ended. The latest runs first. */
export function afterFile(cleanUp: CleanUp): void {
  fileCleanUps.push(cleanUp);
}

/** Runs it when the test finishes or, outside a test, when the file does. */
export function closeLater(cleanUp: () => Promise<void>): void {
  if (TestRunner.getCurrentTest()) onTestFinished(cleanUp);
  else afterFile(cleanUp);
}

export async function cleanUpFile(): Promise<void> {
  for (const cleanUp of fileCleanUps.splice(0).reverse()) await cleanUp();
}
