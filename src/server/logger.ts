import { type LogEntry, runtimeErrorKey } from '../runtime/index.ts';

export type Level = 'info' | 'warn' | 'error';

/** A terminal shows only the message, so that must stand alone. JSON logs have the fields too. */
export type Logger = Readonly<
  Record<Level, (message: string, fields?: Readonly<Record<string, unknown>>) => void>
>;

export function loggerTo(
  write: (level: Level, message: string, fields?: Readonly<Record<string, unknown>>) => void,
): Logger {
  return {
    info: write.bind(undefined, 'info'),
    warn: write.bind(undefined, 'warn'),
    error: write.bind(undefined, 'error'),
  };
}

/** One JSON object a line, on standard error. */
export async function jsonLogger(): Promise<Logger> {
  const { pino } = await import('pino');
  const lines = pino(
    { formatters: { level: (level) => ({ level }) }, timestamp: pino.stdTimeFunctions.isoTime },
    process.stderr,
  );
  return loggerTo((level, message, fields = {}) => lines[level](fields, '%s', message));
}

const levels = { INFO: 'info', WARNING: 'warn', SEVERE: 'error' } as const;

/** Passes on what the app logs, and its uncaught errors with their stacks. */
export function logEntry(logger: Logger, { id, level, key, message, requestId }: LogEntry): void {
  const text = key === runtimeErrorKey ? `${message}\n  log id ${id}` : `${key}: ${message}`;
  logger[levels[level]](text, { logId: id, key, requestId });
}
