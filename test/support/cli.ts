import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

export const heliumBin = join(import.meta.dirname, '../../bin/run.js');

/** All that a command inherits, so that a developer's DATABASE_URL or PGHOST never reaches a test. */
const inherited = /^(PATH|HOME|USER|TZ|TMPDIR|TEMP|TMP|SystemRoot|USERPROFILE|(LOCAL)?APPDATA)$/i;

const streamNames = ['stdout', 'stderr'] as const;

export interface Options {
  /** Another entry point than the built one. */
  bin?: string;
  cwd?: string;
  env?: Record<string, string>;
  /** All of standard input. */
  input?: string | Uint8Array;
}

export interface Result {
  /** Null when a signal killed it. */
  code: number | null;
  stdout: string;
  stderr: string;
  /** Standard output parsed as one JSON value. */
  readonly json: ReturnType<typeof JSON.parse>;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  /** Standard output and standard error so far, as they arrived. */
  output(): string;
  /**
   * Waits for output that comes after whatever was last matched in the same stream. Each stream is
   * searched alone, since two pipes are not always read in the order in which they were written.
   */
  waitFor(pattern: RegExp): Promise<RegExpExecArray>;
  finished: Promise<Result>;
  stop(signal?: NodeJS.Signals): Promise<Result>;
}

/** Runs the built command to its end. It may be used in hooks too. */
export function helium(args: string[], options: Options = {}): Promise<Result> {
  return sharedHelium(args, { input: '', ...options }).finished;
}

/** Starts the built command, and stops it when the test ends. */
export function startHelium(args: string[], options: Options = {}): Running {
  const running = sharedHelium(args, options);
  onTestFinished(async () => void (await running.stop()));
  return running;
}

/** A command for several tests to share: start it in `beforeAll`, and `stop` it in `afterAll`. */
export function sharedHelium(
  args: string[],
  { bin = heliumBin, cwd = tmpdir(), env, input }: Options = {},
): Running {
  const clean = Object.entries(process.env).filter(([name]) => inherited.test(name));
  const child = spawn(process.execPath, [bin, ...args], {
    cwd,
    env: { ...Object.fromEntries(clean), ...env },
  });
  // The command may end without reading its input.
  child.stdin.on('error', () => undefined);
  if (input !== undefined) child.stdin.end(input);

  const streams = { stdout: '', stderr: '' };
  let output = '';
  for (const name of streamNames) {
    child[name].setEncoding('utf8').on('data', (text: string) => {
      streams[name] += text;
      output += text;
    });
  }

  let ended = false;
  const finished = new Promise<Result>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      ended = true;
      // Not enumerable, so that matching or printing a result does not parse output that is no JSON.
      const json = { get: () => JSON.parse(streams.stdout) };
      resolve(Object.defineProperty({ code, ...streams }, 'json', json) as Result);
    });
  });

  const consumed = { stdout: 0, stderr: 0 };
  async function waitFor(pattern: RegExp): Promise<RegExpExecArray> {
    const matchIn = (name: keyof typeof streams) =>
      pattern.exec(streams[name].slice(consumed[name]));
    const search = () => streamNames.find(matchIn);
    await vi
      .waitUntil(() => ended || search(), { timeout: 90_000, interval: 10 })
      .catch(() => false);
    const name = search();
    if (!name) throw new Error(`"helium ${args.join(' ')}" never printed ${pattern}:\n${output}`);
    const match = matchIn(name)!;
    consumed[name] += match.index + match[0].length;
    return match;
  }

  async function stop(signal: NodeJS.Signals = 'SIGTERM'): Promise<Result> {
    child.kill(signal);
    const timer = setTimeout(() => child.kill('SIGKILL'), 30_000);
    return finished.finally(() => clearTimeout(timer));
  }

  return { child, output: () => output, waitFor, finished, stop };
}
