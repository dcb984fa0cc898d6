import { Flags, type Interfaces } from '@oclif/core';
import type { ImportOptions } from '../csv/import/index.ts';
import { readingFlags, readingOptions, repeatable } from './reading-flags.ts';

export const importFlags = {
  'dry-run': Flags.boolean({ summary: 'Check everything, and write nothing.' }),
  'continue-on-error': Flags.boolean({ summary: 'Import the good rows even if others are bad.' }),
  rejects: Flags.string({
    summary: 'Write the bad rows to this file, each with its reason.',
    helpValue: 'FILE',
  }),
  key: Flags.string({
    summary: 'Update the stored row that has the same value of this attribute.',
    helpValue: 'ATTR',
    ...repeatable,
  }),
  match: Flags.string({
    summary: 'Link to the stored object that has this value, instead of making a new one.',
    helpValue: 'REL.ATTR',
    ...repeatable,
  }),
  'create-missing': Flags.boolean({
    summary: 'Make each object that --match does not find, once.',
  }),
  'skip-triggers': Flags.boolean({
    summary: "Run none of the app's triggers, as when copying an export. Validators still apply.",
  }),
  ...readingFlags,
};

type ImportFlags = Interfaces.InferredFlags<typeof importFlags>;

export function importOptions(flags: Omit<ImportFlags, 'json'>): ImportOptions {
  return {
    dryRun: flags['dry-run'],
    continueOnError: flags['continue-on-error'],
    rejects: flags.rejects,
    key: flags.key,
    match: flags.match,
    createMissing: flags['create-missing'],
    ...readingOptions(flags),
  };
}
