import { entryPoints } from '../../model/index.ts';
import { findById, RunFailure, type Runtime } from '../../runtime/index.ts';
import { actorOf, type Holder } from './grants.ts';

/**
 * The name that the role's `@RoleName` function gives. If that fails, the error is logged and the
 * role's own name is used.
 */
export async function roleNameOf(runtime: Runtime, holder: Holder): Promise<string> {
  const actor = actorOf(runtime, holder);
  const { object, id } = actor.user;
  const roleNameEntry = entryPoints(runtime.app, 'role-name').find(
    (entry) => entry.object === object,
  );
  if (!roleNameEntry) return actor.role;
  try {
    const name = await runtime.transaction(
      { actor, runs: roleNameEntry.function },
      async (context) =>
        context.call(roleNameEntry.function, [
          await findById(context, runtime.shapes.get(object), id),
        ]),
    );
    return typeof name === 'string' && name.trim() !== '' ? name : actor.role;
  } catch (error) {
    if (error instanceof RunFailure) return actor.role;
    throw error;
  }
}
