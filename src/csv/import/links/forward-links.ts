/**
 * A row may refer by id to a later row of the same file, as those of an export do. Such a link is
 * kept in a temporary table, and made when every row has been written.
 */
import { idColumn, quoteName } from '../../../model/index.ts';
import { type End, foreignKeyOf } from '../../../runtime/index.ts';
import { type Entry, isGood, type Lookup } from '../entry.ts';
import { storedIds } from './catalogue.ts';
import { insertLinks } from './link-writer.ts';
import type { LookupScope } from './match-lookup.ts';

export interface ForwardLinks {
  /** Takes the links that must wait out of the entries' values and lists. */
  readonly lookup: Lookup;
  record(entries: readonly Entry[]): Promise<void>;
  finish(): Promise<void>;
}

const waiting = 'pg_temp.helium_forward_links';

/** There are none unless the file gives its rows' ids, and has a column that refers to such rows. */
export async function forwardLinks(scope: LookupScope): Promise<ForwardLinks | undefined> {
  const { context, plan, catalogue } = scope;
  const { shape, id: idPosition, links } = plan.mapping;
  const toOne = links.filter(
    ({ end, position }) =>
      end.target === shape && !plan.matches.some(({ link }) => link.position === position),
  );
  const lists = plan.lists.filter(({ end, item }) => end.target === shape && item.kind === 'id');
  const columns = [...toOne, ...lists];
  if (idPosition === undefined || columns.length === 0) return undefined;
  const client = await context.session.begin();
  await client.query(
    `CREATE TEMPORARY TABLE ${waiting} (slot int, owner uuid, target uuid, stamp bigint, line int) ON COMMIT DROP`,
  );
  const isListed = (end: End) => lists.some((list) => list.end === end);

  /** The last line of each object that the entries refer to and that is not yet stored. */
  const linesOfUnstored = async (entries: readonly Entry[]) => {
    const targets = entries.flatMap(({ values, links: listed = [] }) => [
      ...toOne.flatMap(({ position }) => (values[position] as string | null) ?? []),
      ...listed.flatMap(({ end, target }) => (isListed(end) ? target : [])),
    ]);
    const stored = await storedIds(context, shape, targets);
    const unstored = [...new Set(targets)].filter((id) => !stored.has(id));
    const lines = await catalogue.fileIndex(idPosition)(unstored);
    return new Map(unstored.map((id, at) => [id, lines[at] ?? 0]));
  };

  return {
    async lookup(all) {
      const entries = all.filter(isGood);
      const lines = await linesOfUnstored(entries);
      for (const entry of entries) {
        const isLater = (id: string) => (lines.get(id) ?? 0) > entry.row.line;
        const later =
          entry.links?.filter(({ end, target }) => isListed(end) && isLater(target)) ?? [];
        entry.links &&= entry.links.filter((link) => !later.includes(link));
        for (const { end, position } of toOne) {
          const target = entry.values[position] as string | null;
          if (target === null || !isLater(target)) continue;
          later.push({ end, target, stamp: 0 });
          entry.values[position] = null;
        }
        entry.laterLinks = later;
      }
    },

    async record(entries) {
      const rows = entries.flatMap((entry) =>
        (entry.laterLinks ?? []).map(({ end, target, stamp }) => {
          entry.changed = true;
          return { slot: end.slot, owner: entry.id, target, stamp, line: entry.row.line };
        }),
      );
      if (rows.length === 0) return;
      await client.query(
        `INSERT INTO ${waiting} SELECT * FROM json_populate_recordset(NULL::${waiting}, $1)`,
        [JSON.stringify(rows)],
      );
    },

    async finish() {
      const { name } = context.runtime.tables.of(shape);
      const exists = `EXISTS (SELECT FROM ${name} WHERE ${idColumn} = w.target)`;
      await client.query(`ANALYZE ${waiting}`);
      for (const { end, position } of columns) {
        const source = (condition: string) =>
          `(SELECT * FROM ${waiting} w WHERE slot = ${end.slot} AND ${condition}) w`;
        await client.query(
          end.toMany
            ? insertLinks(context, end, source(exists))
            : `UPDATE ${name} t SET ${quoteName(foreignKeyOf(end))} = w.target
               FROM ${source(exists)} WHERE t.${idColumn} = w.owner`,
        );
        const { rows } = await client.query<{ line: number; target: string }>(
          `SELECT line, target FROM ${source(`NOT ${exists}`)} ORDER BY line`,
        );
        for (const { line, target } of rows) {
          plan.warnings.add('forward link', {
            line,
            column: plan.table.headers[position],
            message: `The row has no link to ${target}, whose own row is bad.`,
            remedy: 'Mend that row, and import the whole file again with --key _id.',
          });
        }
      }
    },
  };
}
