import { CommandFailure } from './errors.ts';

let stopGracefully: (() => void) | undefined;

export function interruption(signal: NodeJS.Signals = 'SIGINT'): CommandFailure {
  return new CommandFailure('Interrupted.', {
    exit: signal === 'SIGINT' ? 'interrupted' : 'terminated',
  });
}

/** Ctrl-C and SIGTERM abort the command, unless it is waiting for them in `untilStopped`. */
export function handleSignals(abort: (reason: CommandFailure) => void): void {
  // Windows has no SIGTERM. Its service managers send Ctrl-Break, which no other system has.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGBREAK'] as const) {
    process.on(signal, () => {
      if (stopGracefully) stopGracefully();
      else abort(interruption(signal));
      stopGracefully = undefined;
    });
  }
}

/**
 * For a command that runs until it is told to stop, and then tidies up. A second signal ends the
 * process at once.
 */
export function untilStopped(): Promise<void> {
  return new Promise((resolve) => (stopGracefully = resolve));
}
