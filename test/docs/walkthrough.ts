/** Follows a page of the manual as a reader would: it types each command, and writes each file. */
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished } from 'vitest';
import { helium, heliumBin, type Running, startHelium } from '../support/cli.ts';
import { tempProject } from '../support/project.ts';

const usualUrl = 'http://127.0.0.1:8080';

/** Each block of code, with the text that leads to it. */
const blocksOf = (page: string) =>
  [...page.matchAll(/([^]*?)```(\w+)\n([^]*?)```/g)].map(([, lead, language, code]) => ({
    lead: lead.replaceAll('\n', ' ').trim(),
    language,
    code,
  }));

/** The commands of a console block, each with the lines shown under it. `…` stands for any text. */
function commandsOf(code: string) {
  return code
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => {
      const [command, ...shown] = entry.replaceAll('\\\n', '').trim().split('\n');
      const literal = (part: string) => part.trim().replace(/[^\w\s]/g, '\\$&');
      return {
        command,
        shown: shown.map((line) => RegExp(line.split('…').map(literal).join('.*'))),
      };
    });
}

/** One bash for the whole page, so that its folder and variables last. */
function terminal(cwd: string) {
  const { PATH, HOME } = process.env;
  const curl = join(import.meta.dirname, 'fixtures/curl.js');
  const bash = spawn('bash', { cwd, env: { PATH, HOME, BIN: heliumBin, CURL: curl } });
  onTestFinished(() => void bash.stdin.end());
  bash.stdin.write('helium() { node "$BIN" "$@"; }; curl() { node "$CURL" "$@"; }\n');
  const lines = createInterface(bash.stdout)[Symbol.asyncIterator]();
  return async (command: string) => {
    bash.stdin.write(`{ ${command}; } </dev/null 2>&1; printf '\\nexit %s\\n' $?\n`);
    const output: string[] = [];
    while (!/^exit \d+$/.test(output.at(-1) ?? '')) {
      output.push((await lines.next()).value ?? 'exit 255');
    }
    expect(output.at(-1), `${command}\n${output.join('\n')}`).toBe('exit 0');
    return output.join('\n');
  };
}

/** The page makes an app in a folder of that name. Gives the address of the server that it starts. */
export async function follow(page: string, folder: string): Promise<string> {
  const app = tempProject({}, folder);
  onTestFinished(async () => void (await helium(['db', 'stop', '--force'], { cwd: app.root })));
  const type = terminal(app.path('..'));
  let server: Running | undefined;
  let url = usualUrl;

  async function run(command: string): Promise<string> {
    if (command !== 'helium serve') return type(command.replace(usualUrl, url));
    server = startHelium(['serve', '--port', '0'], { cwd: app.root });
    [, url] = await server.waitFor(/Ready at (\S+)/);
    return server.output().replaceAll(url, usualUrl);
  }

  for (const { lead, language, code } of blocksOf(page)) {
    if (lead.includes('Stop the server')) {
      await server?.stop();
      server = undefined;
    }
    if (language === 'console') {
      for (const { command, shown } of commandsOf(code)) {
        const output = await run(command);
        for (const line of shown) expect.soft(output, command).toMatch(line);
      }
      continue;
    }
    const [, whole] = /Write `(\S+)`:$/.exec(lead) ?? [];
    const [, edited, after] = /In `(\S+)`, after `(.*?)`.*add:$/.exec(lead) ?? [];
    // An editor does not make a missing folder, as `write` does.
    if (whole) expect(existsSync(dirname(app.path(whole))), `the folder of ${whole}`).toBe(true);
    if (whole) app.write({ [whole]: code });
    else app.write({ [edited]: app.read(edited).replace(`${after}\n`, `${after}\n${code}`) });
    if (/\.(mez|vxml)$/.test(whole ?? edited)) await server?.waitFor(/Reloaded in|Not reloaded/);
  }
  return url;
}
