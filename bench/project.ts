import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const version = () => execFileSync(process.execPath, ['bin/run.js', '--version']);

export type Project = ReturnType<typeof projectAt>;

/** Runs `work` on a temporary project, and afterwards stops the servers that it started. */
export async function withProject<T>(
  files: Record<string, string>,
  databaseUrl: string,
  work: (project: Project) => T | Promise<T>,
): Promise<T> {
  const root = mkdtempSync(join(tmpdir(), 'helium-bench-'));
  const children: ChildProcess[] = [];
  try {
    const project = projectAt(root, databaseUrl, children);
    project.write(files);
    return await work(project);
  } finally {
    await Promise.all(children.map((child) => child.kill() && once(child, 'exit')));
    rmSync(root, { recursive: true });
  }
}

function projectAt(root: string, databaseUrl: string, children: ChildProcess[]) {
  const env = { ...process.env, DATABASE_URL: databaseUrl };
  const command = (words: string[]) => ['bin/run.js', ...words, '--project', root];
  const helium = (...words: string[]) =>
    JSON.parse(
      execFileSync(process.execPath, command([...words, '--json']), {
        env,
        stdio: 'pipe',
        maxBuffer: 2 ** 28,
      }).toString(),
    );

  /** Starts a Node process that prints `Ready at <url>`. */
  async function start(words: string[]) {
    const child = spawn(process.execPath, words, { env, stdio: ['ignore', 'pipe', 'ignore'] });
    children.push(child);
    const url = await new Promise<string>((resolve, reject) => {
      child.on('exit', () => reject(new Error(`${words.join(' ')} has ended`)));
      child.stdout.on('data', (text) => {
        const address = /Ready at (http[\w.:/]+)/.exec(String(text))?.[1];
        if (address) resolve(address);
      });
    });
    const megabytes = () =>
      Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024;
    return { url, megabytes };
  }

  return {
    root,
    helium,
    start,
    serve: (...flags: string[]) => start(command(['serve', '--port', '0', ...flags])),
    authorization: () => `Basic ${btoa(`bench:${helium('api-user', 'add', 'bench').password}`)}`,
    write(files: Record<string, string>) {
      for (const [path, text] of Object.entries(files)) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), text);
      }
    },
  };
}
