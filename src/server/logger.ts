import { type LogEntry, runtimeErrorKey } from '../runtime/index.ts';

export type Level = 'info' | 'warn' | 'error';

type Fields = Readonly<Record<string, unknown>>;

type Writer = (level: Level, message: string, fields?: Fields) => void;

/** A terminal shows only the message, so that must stand alone. JSON logs have the fields too. */
export interface Logger extends Readonly<
  Record<Level, (message: string, fields?: Fields) => void>
> {
  /** Has every later message written there as well. */
  readonly copyTo: (write: Writer) => void;
}

export function loggerTo(first: Writer): Logger {
  const writers = [first];
  const at = (level: Level) => (message: string, fields?: Fields) => {
    for (const write of writers) write(level, message, fields);
  };
  return {
    info: at('info'),
    warn: at('warn'),
    error: at('error'),
    copyTo: (write) => void writers.push(write),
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
