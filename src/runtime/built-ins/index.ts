/** The implementations of the built-ins. The types prove that each row of the table has one. */
import type { coreBuiltIns } from '../../model/index.ts';
import { assertions } from './assertions.ts';
import { objectCollections, valueCollections } from './collections.ts';
import { dates } from './dates.ts';
import type { Implementations } from './implementations.ts';
import { json } from './json.ts';
import { numbers } from './numbers.ts';
import { persistence } from './persistence.ts';
import { platform } from './platform.ts';
import { strings } from './strings.ts';

export const coreImplementations: Implementations<typeof coreBuiltIns> = {
  ...strings,
  ...numbers,
  ...dates,
  ...json,
  ...valueCollections,
  ...objectCollections,
  ...persistence,
  ...platform,
  ...assertions,
};
