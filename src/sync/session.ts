import type { Clock } from './clock.ts';
import type { SyncConfig } from './config/index.ts';
import type { JourneyClient } from './journey/index.ts';
import type { StateConnection, Requests } from './state/index.ts';
import type { AppTable, SyncedTable } from './mapping/index.ts';

/** What the engine has done since it was started. */
export interface Totals {
  /** Records written to Journey. */
  pushed: number;
  /** Records written to Helium. */
  pulled: number;
  /** Blobs written to Helium. */
  files: number;
  conflicts: number;
  /** Records that either side refused. */
  refused: number;
}

/** What the steps share, from one start of the engine until it stops or fails. */
export interface Session {
  readonly config: SyncConfig;
  readonly app: readonly AppTable[];
  readonly tables: readonly SyncedTable[];
  readonly modelHash: string | undefined;
  readonly firstVersion: bigint;
  /** Whether an earlier session left changes in doubt, and this one has yet to send any. */
  recovering: boolean;
  readonly connection: StateConnection;
  readonly journey: JourneyClient;
  readonly requests: Requests;
  readonly totals: Totals;
  readonly clock: Clock;
  readonly signal: AbortSignal;
  readonly log: (message: string) => void;
}

/** Makes the engine restart and map the tables to Journey's models again. It is not a failure. */
export class ModelChanged extends Error {}
