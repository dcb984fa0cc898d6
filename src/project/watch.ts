import type { Stats } from 'node:fs';
import { relative, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { environmentFile } from './environment-file.ts';
import { gitIsWriting } from './git-activity.ts';
import { fileKind, isSkippedFolder, settingsFile } from './layout.ts';
import { differences, snapshotTaker, type Snapshot } from './snapshot.ts';

export interface ProjectWatcher {
  /** Stops watching, and waits for a callback that is under way. */
  close(): Promise<void>;
}

/** How long the files must stay as they are before we believe them, in milliseconds. */
const quiet = {
  /** One file was saved. Someone is waiting to see the result, so one reading is enough. */
  save: 0,
  /** Several changed, so more may follow: "save all", a copy, a generator. */
  burst: 60,
  /** A file is missing, empty or unreadable, as it also is halfway through many editors' saves. */
  doubt: 400,
};

/** Time for a write to finish: its event comes as it begins. */
const firstReadMs = 5;
const rereadMs = 20;

/** Files that never stop changing must not hold back every reload. */
const longestWaitMs = 5000;

const fallbackPollMs = 300;

/**
 * Calls back with the project as it is now, and then whenever its content has changed and settled;
 * never while an earlier call is still running. Resolves once the first call is done. A caller
 * that has read the project already passes that as `known`, and hears only of what differs from it.
 *
 * An event from the file system is only a reason to look. What changed is found by comparing
 * snapshots, so events may be lost, repeated or out of order.
 */
export async function watchProject(
  root: string,
  onChange: (snapshot: Snapshot) => void | Promise<void>,
  known?: Snapshot,
): Promise<ProjectWatcher> {
  const take = snapshotTaker(root);
  let delivered = known;
  let working: Promise<void> | undefined;
  let stale = false;
  let closed = false;
  let poller: NodeJS.Timeout | undefined;

  async function catchUp(): Promise<void> {
    while (stale && !closed) {
      stale = false;
      await deliver(delivered ? await settle(root, take, delivered, () => closed) : take());
    }
  }

  async function deliver(snapshot: Snapshot): Promise<void> {
    if (closed || (delivered && differences(delivered, snapshot).length === 0)) return;
    delivered = snapshot;
    await onChange(snapshot);
  }

  function look(): void {
    stale = true;
    working ??= catchUp().finally(() => {
      working = undefined;
      if (stale && !closed) look();
    });
  }

  const { watch } = await import('chokidar');
  const watcher = watch(root, {
    ignored: (path, stats) => isIgnored(relative(root, path).split(sep), stats),
    ignoreInitial: true,
    atomic: false,
  });
  // When the system will not watch a folder, as when it has run out of watches, we keep looking.
  watcher.on('error', () => (poller ??= closed ? undefined : setInterval(look, fallbackPollMs)));
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  watcher.on('all', look);

  async function close(): Promise<void> {
    closed = true;
    clearInterval(poller);
    await Promise.all([watcher.close(), working]);
  }

  try {
    look();
    await working;
  } catch (error) {
    await close();
    throw error;
  }
  return { close };
}

/** Reads the project until it has been still for long enough. */
async function settle(
  root: string,
  take: () => Snapshot,
  delivered: Snapshot,
  abandoned: () => boolean,
): Promise<Snapshot> {
  const started = performance.now();
  let previous: Snapshot | undefined;
  let stillSince = started;

  for (;;) {
    await sleep(previous ? rereadMs : firstReadMs);
    const readAt = performance.now();
    // Asked on both sides, because a checkout may begin or end while we read.
    const gitWasWriting = gitIsWriting(root);
    const snapshot = take();
    if (!previous || differences(previous, snapshot).length > 0) stillSince = readAt;
    const still = readAt - stillSince >= quietNeeded(delivered, snapshot);
    if (still && !gitWasWriting && !gitIsWriting(root)) return snapshot;
    if (abandoned() || readAt - started > longestWaitMs) return snapshot;
    previous = snapshot;
  }
}

function quietNeeded(delivered: Snapshot, snapshot: Snapshot): number {
  if (!snapshot.ok) return quiet.doubt;
  const changes = differences(delivered, snapshot);
  if (changes.some(({ content }) => !content)) return quiet.doubt;
  return changes.length > 1 ? quiet.burst : quiet.save;
}

/** chokidar asks about a path first without its stats, and then with them. */
function isIgnored(names: string[], stats: Stats | undefined): boolean {
  const path = names.join('/');
  if (names[0] === '..' || path === '' || path === settingsFile) return false;
  if (path === environmentFile) return stats?.isDirectory() ?? false;
  if (names.slice(0, -1).some(isSkippedFolder)) return true;
  const asFolder = isSkippedFolder(names.at(-1) ?? '');
  const asFile = fileKind(path) === undefined;
  if (stats?.isDirectory()) return asFolder;
  return stats?.isFile() ? asFile : asFolder && asFile;
}
