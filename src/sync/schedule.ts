/** When each direction runs: until both are drained, or until the engine is stopped. */
import { every, minute, second } from './clock.ts';
import { reEnroller, updateEnrolment, type EnrolmentPlan } from './enrolment/index.ts';
import { inbound } from './inbound/index.ts';
import { backlogOf } from './state/index.ts';
import { outbound, type Pushed } from './outbound/index.ts';
import { backfillNewFields } from './backfill.ts';
import { ModelChanged, type Session } from './session.ts';

export interface Schedule {
  drain(): Promise<void>;
  /** Ends only by rejecting. */
  follow(): Promise<void>;
  /** `follow` ends when one of its loops does. This waits for the others, which may be writing a file. */
  ended(): Promise<void>;
}

/**
 * A round can make work for the next: an echo, or an entry that waited for a change which was then
 * undone. The limit is for an app that never stops writing.
 */
const maxRounds = 6;

const modelCheckInterval = 5 * minute;

export async function schedule(
  session: Session,
  oplogNext: bigint,
  enrolment: EnrolmentPlan | undefined,
): Promise<Schedule> {
  const { config, clock, signal, connection, totals, log } = session;
  const pulling = config.enableJourneyToHelium ? inbound(session, oplogNext) : undefined;
  const pushing = config.enableHeliumToJourney ? outbound(session) : undefined;
  const reEnrol = enrolment && reEnroller(session, enrolment);
  const enrol = async () => enrolment && updateEnrolment(session, enrolment);
  await backfillNewFields(session);
  // Every merge searches the deletions that are not yet captured, so there must be few.
  await pushing?.capture();

  async function push(): Promise<Pushed> {
    session.recovering = false;
    if (!pushing) return { examined: 0, accepted: 0 };
    const { examined, accepted } = await pushing.push();
    return { examined: examined + ((await reEnrol?.()) ?? 0), accepted };
  }

  async function keepPushing(): Promise<void> {
    const { downloadChangesPollingFloor, downloadChangesPollingDelaySecs } = config.heliumToJourney;
    for (;;) {
      if ((await push()).accepted >= downloadChangesPollingFloor) continue;
      await clock.sleep(downloadChangesPollingDelaySecs * second, signal);
    }
  }

  async function keepPulling(): Promise<void> {
    const enrolmentIsDue = every(clock, (enrolment?.config.updateIntervalMins ?? 0) * minute);
    await pulling?.follow(async () => (enrolmentIsDue() ? enrol() : undefined));
  }

  /**
   * Polls for a change of the data model, when the oplog is not read. A check that fails is made
   * again later.
   */
  async function keepCheckingModel(): Promise<void> {
    for (;;) {
      await clock.sleep(modelCheckInterval, signal);
      const model = await session.journey.dataModel().catch(() => undefined);
      if (model && (model.datamodel_hash ?? undefined) !== session.modelHash)
        throw new ModelChanged();
    }
  }

  async function keepReportingLag(): Promise<void> {
    for (;;) {
      await clock.sleep(minute, signal);
      const { changes, refused, references, files } = await connection.inParallel(backlogOf);
      const lags = [
        pushing && `to Journey: ${totals.pushed} sent, ${changes} waiting`,
        pulling &&
          `from Journey: ${totals.pulled} written, ${Math.round(pulling.lag() / second)} s behind`,
        `waiting: ${files} files, ${references} links, ${refused} refused records`,
      ];
      log(`Lag ${lags.filter(Boolean).join('; ')}.`);
    }
  }

  const loops: Promise<void>[] = [];
  return {
    async drain() {
      for (let round = 1; ; round++) {
        await pulling?.drain(enrol);
        if (round === maxRounds || (await push()).examined === 0) return;
      }
    },
    async follow() {
      if (session.recovering) await pulling?.catchUp();
      loops.push(pulling ? keepPulling() : keepCheckingModel(), keepReportingLag());
      if (pushing) loops.push(keepPushing());
      await Promise.all(loops);
    },
    async ended() {
      await Promise.allSettled(loops);
    },
  };
}
