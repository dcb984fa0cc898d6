import type { BackupProgress, BackupReport } from '../database/backup/index.ts';
import { showTask } from './task-list.ts';
import { counted, isInteractive, printable } from './terminal.ts';

/** How often progress is shown: in place on a terminal, and as a new line in a log. */
const milliseconds = { terminal: 100, log: 5000 };

type Work = (onProgress: (progress: BackupProgress) => void) => Promise<BackupReport>;

/** Shows a dump or a restore as it goes, and then its warnings, on standard error. */
export async function showBackup(title: string, work: Work): Promise<BackupReport> {
  const report = await showTask(title, async (retitle) => {
    let latest: BackupProgress | undefined;
    const show = () => {
      if (!latest) return;
      const text = `${title}: ${latest.step} (${sizeOf(latest.bytes)})`;
      if (isInteractive()) retitle(text);
      else process.stderr.write(`${printable(text)}\n`);
    };
    const timer = setInterval(show, milliseconds[isInteractive() ? 'terminal' : 'log']);
    try {
      return await work((progress) => (latest = progress));
    } finally {
      clearInterval(timer);
      retitle(title);
    }
  });
  for (const warning of report.warnings) process.stderr.write(`Warning: ${printable(warning)}\n`);
  return report;
}

/** As in `1,200 rows in 40 tables of clinic, clinic__helium`. */
export function contentsOf({ rows, tables, schemas }: BackupReport): string {
  return printable(
    `${counted(rows, 'row')} in ${counted(tables, 'table')} of ${schemas.join(', ')}`,
  );
}

export function sizeOf(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`;
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(1)} MB` : `${(bytes / 1e9).toFixed(2)} GB`;
}
