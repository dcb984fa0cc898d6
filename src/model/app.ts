import type { Model } from './objects.ts';
import type { Program } from './program.ts';
import type { Translations } from './translations.ts';
import type { AppFunction, UnitVariable } from './units.ts';
import type { Report } from './views/reports.ts';
import type { UserInterface } from './views/view.ts';

/** A compiled app. Immutable: a reload swaps in another. */
export interface App extends UserInterface {
  readonly model: Model;
  /** Unit functions, triggers and restrictions. */
  readonly functions: readonly AppFunction[];
  readonly variables: readonly UnitVariable[];
  readonly entryPoints: readonly EntryPoint[];
  readonly reports: readonly Report[];
  readonly translations: Translations;
  readonly program: Program;
}

export const httpMethods = ['GET', 'POST', 'PUT', 'DELETE'] as const;

export type HttpMethod = (typeof httpMethods)[number];

export const triggerEvents = [
  'beforeCreate',
  'afterCreate',
  'beforeUpdate',
  'afterUpdate',
  'beforeDelete',
  'afterDelete',
] as const;

export type TriggerEvent = (typeof triggerEvents)[number];

/**
 * A function that is called from outside the program, with its purpose. Its signature has been
 * checked.
 */
export type EntryPoint = { readonly function: AppFunction } & Purpose;

export type Purpose =
  | Route
  | { readonly kind: 'test' }
  | { readonly kind: 'scheduled'; readonly schedule: string }
  | { readonly kind: 'invite-user' | 'role-name'; readonly object: string }
  | { readonly kind: 'receive-sms' | 'ussd'; readonly description: string }
  | { readonly kind: 'sms-result' | 'scheduled-result' | 'payment-status-result' }
  | { readonly kind: 'payment-update'; readonly withReference: boolean }
  /** Takes `before`, `after`, or both in that order. */
  | { readonly kind: 'trigger'; readonly object: string; readonly event: TriggerEvent }
  /** Returns the objects that the role may be shown, as a selector's collection. */
  | { readonly kind: 'restriction'; readonly object: string; readonly role: string };

export interface Route {
  readonly kind: 'route';
  readonly method: HttpMethod;
  /** The path's segments. */
  readonly path: readonly ({ readonly literal: string } | { readonly parameter: string })[];
  /** Where each of the function's parameters comes from, in order. */
  readonly sources: readonly ('path' | 'query' | 'body')[];
  /** Dotted paths, as given in `@ResponseExpand` and `@ResponseExclude`. */
  readonly expand: readonly string[];
  readonly exclude: readonly string[];
}

export type EntryPointOf<Kind extends Purpose['kind']> = EntryPoint & { readonly kind: Kind };

export function entryPoints<Kind extends Purpose['kind']>(
  app: App,
  kind: Kind,
): EntryPointOf<Kind>[] {
  return app.entryPoints.filter((entry): entry is EntryPointOf<Kind> => entry.kind === kind);
}

/** The same app, in which saving and deleting run no trigger. */
export function withoutTriggers(app: App): App {
  return { ...app, entryPoints: app.entryPoints.filter(({ kind }) => kind !== 'trigger') };
}
