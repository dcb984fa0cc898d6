import { entryPoints } from '../../model/index.ts';
import { findById, RunFailure, type Runtime } from '../../runtime/index.ts';
import { actorOf, type Holder } from './grants.ts';

/** What the role's `@RoleName` function calls it. One that fails is logged, and costs no page. */
export async function roleNameOf(runtime: Runtime, holder: Holder): Promise<string> {
  const actor = actorOf(runtime, holder);
  const { object, id } = actor.user;
  const naming = entryPoints(runtime.app, 'role-name').find((entry) => entry.object === object);
  if (!naming) return actor.role;
  try {
    const name = await runtime.transaction({ actor, runs: naming.function }, async (context) =>
      context.call(naming.function, [await findById(context, runtime.shapes.get(object), id)]),
    );
    return typeof name === 'string' && name.trim() !== '' ? name : actor.role;
  } catch (error) {
    if (error instanceof RunFailure) return actor.role;
    throw error;
  }
}
