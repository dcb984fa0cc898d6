import { fitName } from '../model/index.ts';

/** Names that PostgreSQL keeps for itself, or that SQL could not spell without quotes. */
const unusable = /^(\d|pg_|public$|information_schema$|$)/;

/**
 * The app's name as a PostgreSQL identifier. Users' data lives under it, so the answer for a given
 * name must never change.
 */
export function schemaName(appName: string): string {
  const name = appName
    .normalize('NFKD')
    .replace(/\p{Mark}/gu, '')
    .toLowerCase()
    // Letters of other scripts are spelt by number, so that two such names stay apart.
    .replace(
      /(?![a-z0-9])[\p{Letter}\p{Number}]/gu,
      (c) => `u${c.codePointAt(0)?.toString(16) ?? ''}`,
    )
    .split(/[^a-z0-9]+/)
    .filter(Boolean)
    .join('_');
  return fitName(unusable.test(name) ? `app_${name}`.replace(/_$/, '') : name);
}
