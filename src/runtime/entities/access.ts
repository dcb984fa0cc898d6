import type { Context } from '../execution/context.ts';
import { ProgramError } from '../program-error.ts';
import type { Shape } from './shape.ts';

/** `@RolesAllowed` binds the app's roles. API calls and jobs have none, and may do anything. */
function accessOf({ actor, runtime }: Context, { type }: Shape): 'none' | 'r' | 'rw' {
  if (type.rolesAllowed.length === 0) return 'rw';
  const granted = type.rolesAllowed.filter(({ role }) => role === actor.role);
  if (granted.length > 0) return granted.some(({ access }) => access === 'rw') ? 'rw' : 'r';
  return runtime.app.model.objects.some(({ role }) => role === actor.role) ? 'none' : 'rw';
}

export function assertMayRead(context: Context, shape: Shape): void {
  if (accessOf(context, shape) === 'none') throw refusal(context, shape, 'read');
}

export function assertMayWrite(context: Context, shape: Shape): void {
  if (accessOf(context, shape) !== 'rw') throw refusal(context, shape, 'change');
}

function refusal({ actor }: Context, { name }: Shape, verb: string): ProgramError {
  return new ProgramError(`@RolesAllowed does not let the role "${actor.role}" ${verb} a ${name}.`);
}
