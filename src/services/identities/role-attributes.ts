import { columnName, idColumn, quoteName } from '../../model/index.ts';
import { type Context, flush, type Value } from '../../runtime/index.ts';
import { identityDatabaseIn } from './store.ts';

interface Held {
  readonly object: string;
  readonly objectId: string;
  /** By the name of the attribute. */
  readonly attributes: Readonly<Record<string, Value>>;
}

/**
 * Copies `_firstNames` and the other identity attributes to each of an identity's role objects.
 * These are not the program's writes, so they are plain SQL: no trigger fires, and `@RolesAllowed`
 * does not apply.
 */
export async function copyToRoleObjects(context: Context, identityId: string): Promise<void> {
  const { query, table, runtime } = identityDatabaseIn(context);
  await flush(context);
  const held = await query<Held>(
    `SELECT g.object, g.object_id AS "objectId", json_build_object(
       '_firstNames', first_names, '_nickName', nick_name, '_surname', surname,
       '_locale', coalesce(locale, $2), '_timeZone', coalesce(time_zone, $3),
       '_mustResetPassword', must_reset_password,
       '_lastPasswordReset', floor(extract(epoch FROM last_password_reset) * 1000)) AS attributes
     FROM ${table('grants')} g JOIN ${table('identities')} i ON i.id = g.identity_id
     WHERE i.id = $1 ORDER BY g.object, g.object_id`,
    [identityId, runtime.settings.locale, runtime.settings.timeZone],
  );

  for (const { object, objectId, attributes } of held) {
    const shape = runtime.shapes.find(object);
    if (shape?.type.role === undefined || runtime.tables.of(shape).isView) continue;
    const copies = Object.entries(attributes).map(([name, value]) => ({
      field: shape.field(name),
      value,
    }));
    const columns = copies.map(({ field }) => quoteName(columnName(field))).join(', ');
    const values = copies.map((_, index) => `$${index + 2}`).join(', ');
    await query(
      `UPDATE ${runtime.tables.of(shape).name} SET (${columns}) = (${values})
       WHERE ${idColumn} = $1 AND (${columns}) IS DISTINCT FROM (${values})`,
      [
        objectId,
        ...copies.map(({ value }) =>
          typeof value === 'number' ? new Date(value).toISOString() : value,
        ),
      ],
    );
    const inMemory = context.work.identityMap(shape).get(objectId);
    if (inMemory)
      for (const { field, value } of copies)
        context.undo.assign(inMemory.values, field.slot, value);
  }
}
