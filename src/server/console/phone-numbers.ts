/** Phone numbers for the console to offer, since most apps answer only those that they know. */
import { quoteName } from '../../model/index.ts';
import { listGrants } from '../../services/identities/index.ts';
import { trialNumber } from '../../services/ussd/index.ts';
import type { ConsoleRequest } from './section.ts';

/** Whether an attribute's name suggests that it holds one. */
export const isNumberName = (name: string) => /mobile|phone|msisdn|^cell/i.test(name);

/** One that is stored in an object of the app, or else a user's. With `role`, only a user's. */
export async function knownNumber(consoleRequest: ConsoleRequest, role?: string): Promise<string> {
  const stored = role === undefined ? await storedNumber(consoleRequest) : undefined;
  if (stored) return stored;
  const [holder] = await listGrants(consoleRequest.runtime, { object: role, limit: 1 });
  return holder?.identity.mobile ?? trialNumber;
}

async function storedNumber({ runtime }: ConsoleRequest): Promise<string | undefined> {
  const searches = runtime.shapes
    .all()
    .filter(({ persistent, type }) => persistent && !type.builtIn)
    .flatMap((shape) => {
      const { source, isView, columns } = runtime.tables.of(shape);
      // A script's view may be slow, or fail.
      if (isView) return [];
      return columns
        .filter(({ name, type }) => type.kind === 'string' && isNumberName(name))
        .map(({ name }) => `t.${quoteName(name)}`)
        .map(
          (value) => `SELECT ${value} AS number FROM ${source} t WHERE ${value} ~ '^[0-9]{9,15}$'`,
        );
    });
  if (searches.length === 0) return undefined;
  const text = `${searches.join(' UNION ALL ')} LIMIT 1`;
  return (await runtime.database.pool.query<{ number: string }>(text)).rows[0]?.number;
}
