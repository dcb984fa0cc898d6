import type { CollectionContext } from '../collections/context.ts';

export interface BuiltInContext extends CollectionContext {
  /** The HTTP status that the program has chosen for its reply. */
  statusCode: number | undefined;
}
