import type { Storage } from '../schema/preconditions.ts';
import type { Requests } from '../schema/plan.ts';

export interface MigrationOptions extends Requests {
  /** What may be dropped when it leaves the model, or given another type, so long as it is empty. */
  readonly provisional?: readonly Storage[];
  /** Runs the scripts even when nothing has changed. */
  readonly forceScripts?: boolean;
  /** False leaves out the three roles, which would outlive a throw-away schema. */
  readonly roles?: boolean;
  /** How long to wait for a table that is in use. Requests queue behind a waiting change. */
  readonly lockTimeoutSeconds?: number;
  /** Told of each step as it starts. A wait for another migration has no time limit. */
  readonly onProgress?: (step: MigrationStep) => void;
}

export interface MigrationStep {
  readonly phase: 'waiting' | 'schema' | 'scripts' | 'constraints';
  /** A change's description, or a script's path. */
  readonly detail: string;
}
