import type { Runtime } from '../../runtime/index.ts';
import { invitableRoles, listGrants, roleObjects } from '../../services/identities/index.ts';

/** What to tell a developer whose app has roles but no user yet. */
export async function signInAdvice(
  runtime: Runtime,
  consoleUrl: string | undefined,
): Promise<string | undefined> {
  const [anyRole] = roleObjects(runtime.app);
  if (!anyRole || (await listGrants(runtime, { limit: 1 })).length > 0) return undefined;
  const [invitable] = invitableRoles(runtime.app);
  const preparation =
    invitable === undefined
      ? `write an @InviteUser function that returns a new ${anyRole.name}, then `
      : '';
  return [
    `Nobody can sign in yet.${consoleUrl ? ` Sign in as any role, in one click, at ${consoleUrl}` : ''}`,
    `  For a user with a password, ${preparation}run this in another terminal:`,
    `    helium invite --role "${invitable ?? anyRole.role}" --mobile 27825550100`,
  ].join('\n');
}
