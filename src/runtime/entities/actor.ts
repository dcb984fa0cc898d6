import type { Profile } from '../profile.ts';

/** Who a transaction acts for. The locale and the zone default to the app's. */
export interface Actor {
  readonly role: string;
  /** The signed-in user's role object. */
  readonly user?: { readonly object: string; readonly id: string };
  readonly locale?: string;
  readonly timeZone?: string;
  /** Of the HTTP request through which they act. It goes with their log entries. */
  readonly requestId?: string;
  /** Where the cost of their transactions is recorded, if anywhere. */
  readonly profile?: Profile | undefined;
}

export const apiCaller: Actor = { role: '__web_services__' };
export const scheduler: Actor = { role: '__scheduler__' };
