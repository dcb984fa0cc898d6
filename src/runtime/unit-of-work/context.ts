/** The unit of work: one object for each row, the changes that are pending, and how they are written. */
import type { Actor } from '../entities/actor.ts';
import type { Shapes } from '../entities/shape.ts';
import type { Value } from '../entities/value.ts';
import type { Batches } from '../sql/batched-statements.ts';
import type { Session } from '../sql/session.ts';
import type { Tables } from '../sql/tables.ts';
import type { UndoLog } from '../undo-log.ts';
import type { UnitOfWork } from './unit-of-work.ts';

export interface UnitOfWorkContext {
  readonly actor: Actor;
  readonly shapes: Shapes;
  readonly tables: Tables;
  /** Only a server has other transactions to batch statements with. */
  readonly batches: Batches | undefined;
  readonly session: Session;
  readonly undo: UndoLog;
  readonly work: UnitOfWork;
  /** By `UnitVariable.index`. Undefined until first used, which reads as null or as empty. */
  readonly variables: (Value | undefined)[];
}
