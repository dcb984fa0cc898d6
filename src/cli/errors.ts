import { inspect } from 'node:util';
import { Failure, placeName, type FailureDetails } from '../model/index.ts';
import { printJson, type Report } from './json-output.ts';
import { coloursFor, printable } from './terminal.ts';

const exitCodes = {
  failed: 1,
  usage: 2,
  /** The command did its work, and found something to attend to: pending changes, rejected rows. */
  attention: 3,
  interrupted: 130,
  terminated: 143,
} as const;

interface CommandFailureDetails extends FailureDetails {
  readonly exit?: keyof typeof exitCodes;
  /** Fields for the JSON object, beside `ok` and `error`. */
  readonly report?: Report;
  /** Of the app's error that it stands for. */
  readonly calls?: readonly string[];
}

/** A failure that chooses its exit code, or that still has results to give. */
export class CommandFailure extends Failure {
  readonly exit: keyof typeof exitCodes;
  readonly report: Report;
  private readonly appCalls: readonly string[];

  constructor(
    message: string,
    { exit = 'failed', report = {}, calls = [], ...rest }: CommandFailureDetails = {},
  ) {
    super(message, rest);
    this.exit = exit;
    this.report = report;
    this.appCalls = calls;
  }

  override get calls(): readonly string[] {
    return this.appCalls;
  }
}

/** An error as the user sees it on standard error: a failure without a stack, a bug with one. */
export function formatError(error: unknown): string {
  const colours = coloursFor(process.stderr);
  const { message, place, remedy, calls } = asFailure(error);
  return [
    `${colours.bold.red('error')}${colours.bold(`: ${printable(message)}`)}`,
    ...calls.map((call) => `  ${printable(call)}`),
    calls.length === 0 && place && `  ${colours.blue('at')} ${printable(placeName(place))}`,
    remedy && `  ${colours.blue('=')} ${printable(remedy).replaceAll('\n', '\n    ')}`,
    isBug(error) && `\n${colours.dim(printable(inspect(error)))}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Tells the user of the error that ended a command, and gives the exit code. */
export function reportError(error: unknown, json: boolean): number {
  const failure = asFailure(error);
  const { exit, report } = failure instanceof CommandFailure ? failure : new CommandFailure('');
  const { message, remedy, place, calls } = failure;
  const stack = calls.length > 0 ? calls : undefined;
  const printed =
    json && printJson({ ok: false, ...report, error: { message, remedy, ...place, stack } });
  if (!printed || isBug(error)) process.stderr.write(`${formatError(error)}\n`);
  return exitCodes[exit];
}

function isBug(error: unknown): boolean {
  return !(error instanceof Failure);
}

function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new Failure(`Internal error: ${error instanceof Error ? error.message : String(error)}`, {
    remedy: 'This is a bug in helium-toolchain, not in your app. Please report it, with the stack.',
  });
}
