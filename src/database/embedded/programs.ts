import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, fstatSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../model/index.ts';
import { canReach, serverAccount, type Account } from './account.ts';
import { programDirectory } from './binaries.ts';

export interface Outcome {
  readonly succeeded: boolean;
  /** What was added to the log while the program ran. */
  readonly output: string;
}

/** Runs one of PostgreSQL's programs on a data folder, with its output going to the log. */
export async function runProgram(
  program: 'initdb' | 'pg_ctl',
  args: readonly string[],
  { data, log }: { readonly data: string; readonly log: string },
): Promise<Outcome> {
  const account = serverAccount(data);
  const command = join(programDirectory(account), program);
  // The user's PG* variables and locale are meant for other servers.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PG|LC_|LANG)/.test(name));
  const env = { ...Object.fromEntries(inherited), LC_ALL: 'C', PGDATA: dataPath(data, account) };

  const output = openSync(log, 'a', 0o600);
  const start = fstatSync(output).size;
  try {
    const child = spawn(command, args, {
      ...account,
      cwd: data,
      env,
      stdio: ['ignore', output, output],
      // Or Ctrl-C on this command would also reach a server that others share.
      detached: program === 'pg_ctl',
      windowsHide: true,
    });
    await once(child, 'exit');
    const text = readFileSync(log).subarray(start).toString();
    return { succeeded: child.exitCode === 0, output: text };
  } catch (cause) {
    throw new Failure(`The embedded PostgreSQL cannot run on this system: ${String(cause)}.`, {
      remedy: 'On Linux it needs glibc. Give a server of your own with --database-url.',
      cause,
    });
  } finally {
    closeSync(output);
  }
}

/**
 * The account may be unable to pass through the folders above the data, as under /root. A child
 * enters its working folder before it gives up root, and on Linux that folder has a name that
 * passes through none of them. So the data can always stay in the project.
 */
function dataPath(data: string, account: Account | undefined): string {
  if (!account) return data;
  if (process.platform === 'linux') return '/proc/self/cwd';
  if (canReach(account, realpathSync(data))) return data;
  throw new Failure(`PostgreSQL does not run as root, and no other user can reach ${data}.`, {
    remedy: 'Run the command as an ordinary user, without sudo.',
  });
}

export function programFailure(what: string, { output }: Outcome, log: string): Failure {
  const lines = output.split(/\r?\n/).filter((line) => line.trim() !== '');
  const errors = lines.filter((line) => /FATAL|PANIC|error/.test(line));
  const shown = (errors.length > 0 ? errors : lines).slice(-4).map((line) => `\n  ${line}`);
  const advice = output.includes('could not look up effective user')
    ? 'Run the command as a user that is in /etc/passwd, or as root.'
    : `The whole log is in ${log}.`;
  return new Failure(`The embedded PostgreSQL could not ${what}.${shown.join('')}`, {
    remedy: `${advice} To use a server of your own, give --database-url.`,
  });
}
