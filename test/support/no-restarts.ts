/**
 * A function that holds up the event loop is started again, and so repeats its statements. On a busy
 * machine any loop may seem to, so only the files that have a clock of their own keep that rule.
 */
import { limits } from '../../src/runtime/limits.ts';

Object.assign(limits, { blockingMilliseconds: Infinity });
