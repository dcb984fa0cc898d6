import type { ClientBase } from 'pg';
import type { Catalogue } from './catalogue.ts';
import type { Change, Refusal } from './change.ts';
import type { ManagedSchema } from './managed.ts';
import type { Layout } from './layout.ts';

/** What a plan is made from. Planning only reads from `client`. */
export interface PlanContext {
  readonly client: ClientBase;
  readonly schema: string;
  readonly layout: Layout;
  readonly relations: Catalogue['relations'];
  readonly managed: ManagedSchema;
  readonly provisional?: readonly { readonly table: string; readonly column?: string }[];
  /** The labels of columns and elements that were changed by hand. */
  readonly altered: ReadonlySet<string>;
  /** The hash of the release that is planned for. */
  readonly release: string;
  /** Whether the database has been migrated to this very release before. */
  readonly isEarlierRelease: boolean;
}

/** What planning finds. Each step of it adds its own, in the order in which they must be applied. */
export interface Findings {
  readonly changes: Change[];
  readonly refusals: Refusal[];
  readonly notices: string[];
}
