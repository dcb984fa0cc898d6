/** The program's own SQL, in `sql:query` and `sql:execute`, kept consistent with the objects in memory. */
import type { LifecycleContext } from '../lifecycle/context.ts';

export interface RawSqlContext extends LifecycleContext {
  /** The most rows that `sql:query` may return. */
  readonly maxQueryRows: number;
  enumMembers(name: string): readonly string[];
}
