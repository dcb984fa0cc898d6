import { setFlagsFromString } from 'node:v8';

/**
 * For a command that runs for days. Where memory is plentiful, V8 lets garbage grow to three times
 * what is live before it collects, and the process then looks as if it leaked. Call this after the
 * modules are loaded, since changing a V8 flag invalidates Node's cache of its own compiled code.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString('--heap-growing-percent=75');
}
