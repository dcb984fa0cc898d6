/** Messages: translations with their placeholders, alerts and the log. Nothing here runs a query. */
import type { App, UnitVariable } from '../../model/index.ts';
import type { UnitOfWorkContext } from '../unit-of-work/context.ts';
import type { Log } from './log.ts';

export interface MessageContext extends Pick<UnitOfWorkContext, 'variables' | 'work'> {
  readonly app: App;
  /** The declarations of the unit variables, by `Unit:name`. */
  readonly unitVariables: ReadonlyMap<string, UnitVariable>;
  readonly locale: string;
  readonly timeZone: string;
  readonly log: Log;
}
