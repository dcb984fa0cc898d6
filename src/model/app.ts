import type { Model } from './objects.ts';
import type { Program } from './program.ts';
import type { Translations } from './translations.ts';
import type { Type } from './types.ts';
import type { UserInterface } from './views/view.ts';

/** A compiled app. Immutable: a reload swaps in another. */
export interface App extends UserInterface {
  readonly model: Model;
  /** Unit functions, triggers and restrictions. */
  readonly functions: readonly AppFunction[];
  readonly variables: readonly UnitVariable[];
  readonly entryPoints: readonly EntryPoint[];
  readonly translations: Translations;
  readonly program: Program;
}

/** What a function may do, itself or through its callees. Each includes those before it. */
export const effects = ['pure', 'reads', 'writes', 'calls-out'] as const;

export type Effect = (typeof effects)[number];

export interface Parameter {
  readonly name: string;
  readonly type: Type;
}

export interface AppFunction {
  /** Its position in `App.functions` and in the program. */
  readonly index: number;
  /** The unit or, for a trigger or a restriction, the object. */
  readonly unit: string;
  readonly name: string;
  readonly parameters: readonly Parameter[];
  /** Absent for `void`. */
  readonly returns?: Type;
  readonly effect: Effect;
  /** Whether it is likely to need more than one statement. */
  readonly queriesOften: boolean;
  readonly file: string;
  readonly line: number;
}

export interface UnitVariable {
  /** Its position in `App.variables` and in a running program's variables. */
  readonly index: number;
  readonly unit: string;
  readonly name: string;
  readonly type: Type;
}

/** `Unit:name`, as programs and messages refer to a function or a variable. */
export function memberName(member: { readonly unit: string; readonly name: string }): string {
  return `${member.unit}:${member.name}`;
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

/** A function that something outside the program calls, with the reason. Signatures are checked. */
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
