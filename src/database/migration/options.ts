import type { Storage } from '../schema/preconditions.ts';
import type { Requests } from '../schema/plan.ts';

export interface MigrationOptions extends Requests {
  /** What may be dropped when it leaves the model, or given another type, so long as it is empty. */
  readonly provisional?: readonly Storage[];
  /** Runs the scripts even when nothing has changed. */
  readonly forceScripts?: boolean;
  /** False leaves out the three roles, which would outlive a throw-away schema. */
  readonly roles?: boolean;
  /** False leaves the derived indexes as they are. */
  readonly indexes?: boolean;
  /** How long to keep trying for a table that is in use. */
  readonly lockTimeoutSeconds?: number;
  /** Migrates in short steps, and not in one transaction. */
  readonly online?: boolean;
  /** Whether to warn of what the migration does to another process that is serving the app. */
  readonly warnOfServing?: boolean;
  /** Told of each step as it starts. A wait for another migration has no time limit. */
  readonly onProgress?: (step: MigrationStep) => void;
}

/** An online migration has committed work to lose, so it is the more patient. */
export const defaultLockTimeoutSeconds = { plain: 10, online: 60 };

export function lockTimeoutSecondsOf({ lockTimeoutSeconds, online }: MigrationOptions): number {
  return lockTimeoutSeconds ?? defaultLockTimeoutSeconds[online ? 'online' : 'plain'];
}

export interface MigrationStep {
  readonly phase: 'waiting' | 'schema' | 'scripts' | 'constraints' | 'online';
  /** A change's description, or a script's path. */
  readonly detail: string;
}
