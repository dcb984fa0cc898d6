import type { Family } from '../monitoring/exposition.ts';

/**
 * Holds a worker's `Assignment`, as JSON. Being a node:cluster worker is not enough to go by, since
 * other programs use that too.
 */
export const assignmentVariable = 'HELIUM_WORKER';

export interface Assignment {
  /** From 1. A replacement takes over the number. */
  readonly slot: number;
  readonly port: number;
}

export type SupervisorMessage = 'stop' | 'measure';

export type WorkerMessage =
  | { readonly kind: 'ready'; readonly url: string }
  | { readonly kind: 'failed'; readonly message: string; readonly remedy?: string | undefined }
  | { readonly kind: 'measured'; readonly families: readonly Family[] };
