import { ProgramError } from '../program-error.ts';
import type { Actor } from './actor.ts';
import type { Shape } from './shape.ts';

export function assertMayRead(actor: Actor, shape: Shape): void {
  if (shape.accessOf(actor.role) === 'none') throw accessDenied(actor, shape, 'read');
}

export function assertMayWrite(actor: Actor, shape: Shape): void {
  if (shape.accessOf(actor.role) !== 'rw') throw accessDenied(actor, shape, 'change');
}

function accessDenied({ role }: Actor, { name }: Shape, verb: string): ProgramError {
  return new ProgramError(`@RolesAllowed does not let the role "${role}" ${verb} a ${name}.`);
}
