import type { Runtime } from '../../runtime/index.ts';
import { invitableRoles, listGrants, roleObjects } from '../../services/identities/index.ts';

/** What to tell a developer whose app has roles but no user yet. */
export async function signInAdvice(runtime: Runtime): Promise<string | undefined> {
  const [anyRole] = roleObjects(runtime.app);
  if (!anyRole || (await listGrants(runtime, { limit: 1 })).length > 0) return undefined;
  const [invitable] = invitableRoles(runtime.app);
  const preparation =
    invitable === undefined
      ? `write an @InviteUser function that returns a new ${anyRole.name}, then `
      : '';
  return [
    `Nobody can sign in yet. To make a first user, ${preparation}run this in another terminal:`,
    `  helium invite --role "${invitable ?? anyRole.role}" --mobile 27825550100`,
    '  It prints the password with which to sign in.',
  ].join('\n');
}
