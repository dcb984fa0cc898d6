/** Who must have a second factor. */
import { closestName, Failure } from '../../model/index.ts';
import type { LoadedApp, Runtime } from '../../runtime/index.ts';
import { hasKeys, type KeySource, keyVariable, readKeys } from '../credentials/index.ts';
import { roleObjects } from './external-invitations.ts';
import { type Grant, roleOf } from './grants.ts';
import { identityDatabaseOf } from './store.ts';

export interface SignInPolicy {
  /** Of everyone, of nobody, or of those who hold any of these roles. */
  readonly requireSecondFactor: boolean | readonly string[];
}

export function requiresSecondFactor(
  runtime: LoadedApp,
  { requireSecondFactor: required }: SignInPolicy,
  grants: readonly Grant[],
): boolean {
  return typeof required === 'boolean'
    ? required
    : grants.some((grant) => required.includes(roleOf(runtime, grant)));
}

/** Refuses what would otherwise let a role in without its second factor, or lock users out. */
export async function checkPolicy(
  runtime: Runtime,
  { requireSecondFactor: required }: SignInPolicy,
  keys: KeySource,
): Promise<void> {
  const roles = roleObjects(runtime.app).map(({ role }) => role);
  const named = typeof required === 'boolean' ? [] : required;
  const unknown = named.find((role) => !roles.includes(role));
  if (unknown !== undefined) {
    const closest = closestName(unknown, roles);
    throw new Failure(
      `"signIn.requireSecondFactor" in helium.json names "${unknown}", which is not a role of the app.`,
      { remedy: closest ? `Did you mean "${closest}"?` : 'Give the name that is in @Role.' },
    );
  }

  if (hasKeys(keys)) {
    if (keys.production) readKeys(keys);
    return;
  }
  const { query, table } = identityDatabaseOf(runtime);
  if ((await query(`SELECT FROM ${table('second_factors')} LIMIT 1`)).length > 0) {
    throw new Failure(`Users have second factors, which cannot be read without ${keyVariable}.`, {
      remedy: 'Set it to the key that the server had when they were set up.',
    });
  }
  if (required === true || named.length > 0) {
    throw new Failure(`"signIn.requireSecondFactor" needs ${keyVariable} in production.`, {
      remedy: 'Make a key with "openssl rand -hex 32", and give every server the same one.',
    });
  }
}
