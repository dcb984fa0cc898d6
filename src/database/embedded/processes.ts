import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { errorCode } from '../error-code.ts';

// A process id alone proves little: ids are reused, above all after a restart and in containers,
// and a killed process keeps its id for as long as no parent collects it.

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

function readProc(file: string): string | undefined {
  try {
    return readFileSync(`/proc/${file}`, 'utf8');
  } catch {
    return undefined;
  }
}

function outputOf(command: string, args: readonly string[]): string | undefined {
  const env = { ...process.env, LC_ALL: 'C', TZ: 'UTC' };
  const { status, stdout } = spawnSync(command, args, { encoding: 'utf8', env, windowsHide: true });
  return status === 0 ? stdout.trim() : undefined;
}

/** Names the set of processes whose ids we can see: on Linux, one container during one boot. */
export function pidNamespace(): string {
  if (process.platform !== 'linux') return process.platform;
  const boot = readProc('sys/kernel/random/boot_id')?.slice(0, 8) ?? '';
  return `${boot}-${statSync('/proc/self/ns/pid', { throwIfNoEntry: false })?.ino ?? ''}`;
}

/** A word that tells a living process from others that had its id. Windows has no cheap one. */
export function processStartTime(pid: number): string | undefined {
  if (!exists(pid)) return undefined;
  if (process.platform === 'win32') return 'alive';
  if (process.platform !== 'linux') {
    return outputOf('ps', ['-o', 'lstart=', '-p', String(pid)])?.replaceAll(/\W/g, '');
  }
  const stat = readProc(`${pid}/stat`);
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, startTicks] = [fields?.[0], fields?.[19]];
  return state === 'Z' ? undefined : startTicks;
}

/** Whether the process is a PostgreSQL server that was started with this argument. */
export function isServerWith(pid: number, argument: string): boolean {
  if (!exists(pid)) return false;
  if (process.platform === 'win32') {
    return outputOf('tasklist', ['/nh', '/fi', `PID eq ${pid}`])?.includes('postgres.exe') ?? false;
  }
  const commandLine =
    process.platform === 'linux'
      ? readProc(`${pid}/cmdline`)
      : outputOf('ps', ['-ww', '-o', 'command=', '-p', String(pid)]);
  return commandLine?.split(/[\0 ]/).includes(argument) ?? false;
}

/** Does nothing if the process has just ended by itself. */
export function signal(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(pid, name);
  } catch (error) {
    if (errorCode(error) !== 'ESRCH') throw error;
  }
}
