import { Failure } from '../../model/index.ts';
import type { Quoting } from '../parser/quoting.ts';
import type { ReadOptions } from '../read-options.ts';

/** What the flags of `csv-import` say. */
export interface ImportOptions extends ReadOptions {
  readonly dryRun?: boolean;
  readonly continueOnError?: boolean;
  /** The path of the file for the rejected rows. */
  readonly rejects?: string;
  /** The attributes that together tell which stored object a row is about. */
  readonly key?: readonly string[];
  /** Each like `clinic.name`. */
  readonly match?: readonly string[];
  /** Whether to make the objects that `match` does not find. */
  readonly createMissing?: boolean;
  /** A header, and the attribute that it stands for, or nothing if it is to be ignored. */
  readonly map?: readonly (readonly [header: string, attribute: string])[];
  /** What to do with the rows that seem to be totals of others. */
  readonly totals?: 'skip' | 'keep';
  /** The headers of a file that has none. */
  readonly headers?: readonly string[];
  readonly quoting?: Quoting;
  readonly separator?: string;
  readonly encoding?: string;
  readonly sheet?: string;
  readonly onProgress?: (progress: { readonly rows: number; readonly share: number }) => void;
}

/** The options do not fit the app, whatever the file holds. */
export class WrongOption extends Failure {}
