/** All that a dump holds besides rows. This is a stored format, which docs/backups.md describes. */
import { z } from 'zod';

const names = z.array(z.string());

const statement = z.object({
  /** What it makes or changes, for messages. */
  subject: z.string(),
  sql: z.string(),
  /** These follow `sql`, and `rest` follows them. Each is PUBLIC, CURRENT_USER or a quoted name. */
  roles: names.optional(),
  rest: z.string().optional(),
  /** What a restore does, with a warning, if the server refuses it. Without this it gives up. */
  onError: z.enum(['skip', 'not valid']).optional(),
  /** The first major version of PostgreSQL in which it means anything. */
  since: z.number().optional(),
});

const table = z.object({
  /** As SQL names it, like `into` and `columns`. */
  name: z.string(),
  /** The table itself, or the one of which it is a partition. */
  into: z.string(),
  columns: names,
});

const extension = z.object({
  name: z.string(),
  schema: z.string(),
  /** Whether a definition uses it. One that is used only in the body of a function does not show. */
  required: z.boolean(),
});

export const manifestShape = z.object({
  createdAt: z.string(),
  /** The major version of the PostgreSQL that was dumped. */
  server: z.number(),
  /** The app's schema. */
  schema: z.string(),
  /** Every schema in the dump. */
  schemas: names,
  extensions: z.array(extension),
  beforeRows: z.array(statement),
  tables: z.array(table),
  afterRows: z.array(statement),
  /** What had been changed by hand since the last migration. */
  drift: z.array(z.object({ label: z.string(), was: z.enum(['added', 'changed', 'removed']) })),
  /** What the dump does not hold. */
  warnings: names,
});

export type Manifest = z.infer<typeof manifestShape>;
export type Statement = z.infer<typeof statement>;
export type DumpedTable = z.infer<typeof table>;
export type Extension = z.infer<typeof extension>;

/** The table and its columns, as COPY takes them. A table may have no columns. */
export function copyTarget(name: string, columns: readonly string[]): string {
  return columns.length > 0 ? `${name} (${columns.join(', ')})` : name;
}
