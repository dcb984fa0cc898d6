/** Names for the users that the console lists, few of whom have filled in a profile. */
import { wordsOfName } from '../../model/index.ts';
import { apiCaller, type Entity, findByIds, readField, type Runtime } from '../../runtime/index.ts';
import { fullName, listGrants, type RoleObject } from '../../services/identities/index.ts';

export interface NamedUser {
  readonly grant: string;
  readonly name: string;
  readonly mobile: string;
}

const isPersonsName = (attribute: string) =>
  /^((first|last|given|family|sur|full|display|user) ?)?names?$/.test(
    wordsOfName(attribute).join(' '),
  );

/** What the app calls the user: their own names, or else any other name that their object has. */
function nameIn(user: Entity): string | undefined {
  const textsOf = (isWanted: (attribute: string) => boolean) =>
    user.shape.fields
      .filter(({ name, type }) => type.kind === 'string' && isWanted(name))
      .map((field) => readField(user, field))
      .filter((value): value is string => typeof value === 'string' && value.trim() !== '');
  const own = [...new Set(textsOf(isPersonsName))].join(' ');
  return own || textsOf((attribute) => /name$/i.test(attribute))[0];
}

/** Oldest first. One with no name at all is known by their role and place, as "Nurse 2". */
export async function usersOf(
  runtime: Runtime,
  { name: object, role }: RoleObject,
  limit: number,
): Promise<NamedUser[]> {
  const holders = await listGrants(runtime, { object, limit });
  const names = await runtime.transaction({ actor: apiCaller }, async (context) => {
    const ids = holders.map(({ grant }) => grant.objectId);
    const users = await findByIds(context, runtime.shapes.get(object), ids);
    return new Map([...users].map(([id, user]) => [id, nameIn(user)]));
  });
  return holders.map(({ identity, grant }, index) => ({
    grant: grant.id,
    name: fullName(identity) ?? names.get(grant.objectId) ?? `${role} ${index + 1}`,
    mobile: identity.mobile,
  }));
}
