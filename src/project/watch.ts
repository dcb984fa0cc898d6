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

/**
 * The debounce: how long the files must stay unchanged before a change is reported, in
 * milliseconds.
 */
const usualDebounce = {
  /** One file was saved. Someone is waiting to see the result, so one reading is enough. */
  save: 0,
  /** Several changed, so more may follow: "save all", a copy, a generator. */
  burst: 60,
  /**
   * A file is missing, empty or unreadable, as it also is halfway through a save in many editors.
   */
  incomplete: 400,
  /** Files that never stop changing must not hold back every reload. */
  longestWait: 5000,
  /** An older lock of git's was left by a crash, or belongs to a commit that waits for its message. */
  freshLock: 5000,
};

type Debounce = typeof usualDebounce;

/** Time for a write to finish, since its event is sent when it begins. */
const firstReadMs = 5;
const rereadMs = 20;

const fallbackPollMs = 300;

/**
 * Calls back with the project as it is now, and then whenever its content has changed and settled,
 * but never while an earlier call is still running. Resolves once the first call is done. A caller
 * that has already read the project passes that as `known`, and is called only when the project
 * differs from it.
 *
 * An event from the file system only triggers a read. Changes are found by comparing snapshots, so
 * events may be lost, repeated or out of order.
 */
export async function watchProject(
  root: string,
  onChange: (snapshot: Snapshot) => void | Promise<void>,
  known?: Snapshot,
  debounce: Debounce = usualDebounce,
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
      await deliver(
        delivered ? await settle(root, take, delivered, debounce, () => closed) : take(),
      );
    }
  }

  async function deliver(snapshot: Snapshot): Promise<void> {
    if (closed || (delivered && differences(delivered, snapshot).length === 0)) return;
    delivered = snapshot;
    await onChange(snapshot);
  }

  function scheduleRead(): void {
    stale = true;
    working ??= catchUp().finally(() => {
      working = undefined;
      if (stale && !closed) scheduleRead();
    });
  }

  const { watch } = await import('chokidar');
  const watcher = watch(root, {
    ignored: (path, stats) => isIgnored(relative(root, path).split(sep), stats),
    ignoreInitial: true,
    atomic: false,
  });
  // When the system cannot watch a folder, as when it has run out of watches, we poll instead.
  watcher.on(
    'error',
    () => (poller ??= closed ? undefined : setInterval(scheduleRead, fallbackPollMs)),
  );
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  watcher.on('all', scheduleRead);

  async function close(): Promise<void> {
    closed = true;
    clearInterval(poller);
    await Promise.all([watcher.close(), working]);
  }

  try {
    scheduleRead();
    await working;
  } catch (error) {
    await close();
    throw error;
  }
  return { close };
}

/** Reads the project repeatedly, until it has been unchanged for long enough. */
async function settle(
  root: string,
  take: () => Snapshot,
  delivered: Snapshot,
  debounce: Debounce,
  abandoned: () => boolean,
): Promise<Snapshot> {
  const started = performance.now();
  let previous: Snapshot | undefined;
  let unchangedSince = started;
  const isCheckingOut = () => gitIsWriting(root, debounce.freshLock);

  for (;;) {
    await sleep(previous ? rereadMs : firstReadMs);
    const readAt = performance.now();
    // Asked on both sides, because a checkout may begin or end while we read.
    const gitWasWriting = isCheckingOut();
    const snapshot = take();
    if (!previous || differences(previous, snapshot).length > 0) unchangedSince = readAt;
    const isStable = readAt - unchangedSince >= debounce[kindOfChange(delivered, snapshot)];
    if (isStable && !gitWasWriting && !isCheckingOut()) return snapshot;
    if (abandoned() || readAt - started > debounce.longestWait) return snapshot;
    previous = snapshot;
  }
}

function kindOfChange(delivered: Snapshot, snapshot: Snapshot): keyof Debounce {
  if (!snapshot.ok) return 'incomplete';
  const changes = differences(delivered, snapshot);
  if (changes.some(({ content }) => !content)) return 'incomplete';
  return changes.length > 1 ? 'burst' : 'save';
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
