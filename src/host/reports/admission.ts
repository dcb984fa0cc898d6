/** Lets a few reports run at once, so that they take neither all the processor nor all the connections. */
import { type Database, Unavailable } from '../../database/index.ts';

export interface AdmissionLimits {
  readonly simultaneous: number;
  readonly waitSeconds: number;
}

interface Waiter {
  readonly holdsConnection: boolean;
  readonly admit: () => void;
}

interface Queue {
  running: number;
  readonly waiting: Waiter[];
}

const maxWaiting = 50;

/** How long a report may keep a connection idle once reports hold half of the pool. */
const crowdedWaitSeconds = 1;

/** By pool, so that a queue outlasts a reload. */
const queues = new WeakMap<Database['pool'], Queue>();

const busy = () => new Unavailable('Too many reports are being made at once.');

export async function whenAdmitted<T>(
  { pool }: Pick<Database, 'pool'>,
  { simultaneous, waitSeconds }: AdmissionLimits,
  holdsConnection: boolean,
  work: () => Promise<T>,
): Promise<T> {
  const queue = queues.get(pool) ?? { running: 0, waiting: [] };
  queues.set(pool, queue);
  const share = Math.max(1, Math.floor(pool.options.max / 2));
  if (queue.running < Math.min(simultaneous, share)) queue.running++;
  else {
    const held = queue.running + queue.waiting.filter((each) => each.holdsConnection).length;
    const isCrowded = holdsConnection && held >= share;
    await turnIn(queue, holdsConnection, isCrowded ? crowdedWaitSeconds : waitSeconds);
  }
  try {
    return await work();
  } finally {
    // The place is handed on as it is, so that no newcomer can take it first.
    const next = queue.waiting.shift();
    if (next) next.admit();
    else queue.running--;
  }
}

function turnIn({ waiting }: Queue, holdsConnection: boolean, seconds: number): Promise<void> {
  if (waiting.length >= maxWaiting) return Promise.reject(busy());
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      waiting.splice(waiting.indexOf(waiter), 1);
      reject(busy());
    }, seconds * 1000);
    const admit = () => {
      clearTimeout(timer);
      resolve();
    };
    const waiter = { holdsConnection, admit };
    // Those that hold a connection go first, since they keep it from other requests.
    const place = holdsConnection ? waiting.findIndex((each) => !each.holdsConnection) : -1;
    waiting.splice(place < 0 ? waiting.length : place, 0, waiter);
  });
}
