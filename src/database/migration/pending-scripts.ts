/** What of the scripts a plan has yet to run, given how far an earlier migration came. */
import { placeName } from '../../model/index.ts';
import {
  placeAt,
  statementsOf,
  type ParsedScript,
  type ScriptStatement,
} from '../scripts/index.ts';
import type { Progress } from './history.ts';
import type { MigrationPlan } from './plan.ts';

export function scriptsToRun({ scripts, progress }: MigrationPlan): readonly ParsedScript[] {
  return progress ? [] : scripts;
}

export interface OnlineStatement extends ScriptStatement, Pick<Progress, 'after'> {
  /** Its place among those that are marked, from 0. */
  readonly number: number;
  /** Its file and line. */
  readonly place: string;
}

function lineOf({ script, statement }: ScriptStatement): string {
  const { file, line } = placeAt(script, statement.offset);
  return placeName({ file, line });
}

/** The statements that are marked as online, and have yet to be run to their end. */
export function onlineStatements({
  scripts,
  progress = { done: 0 },
}: MigrationPlan): OnlineStatement[] {
  return statementsOf(scripts)
    .filter(({ statement }) => statement.online)
    .map((each, number) => ({
      ...each,
      number,
      place: lineOf(each),
      after: number === progress.done ? progress.after : undefined,
    }))
    .slice(progress.done);
}
