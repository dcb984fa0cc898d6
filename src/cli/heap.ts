import { setFlagsFromString } from 'node:v8';

/**
 * For a command that runs for days. Where memory is plentiful, V8 lets garbage grow to three times
 * what is live before it collects, and the process then looks as if it leaked. Call this once the
 * modules are loaded: after any change of flags, Node's cache of its own compiled code is void.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=75');
}
