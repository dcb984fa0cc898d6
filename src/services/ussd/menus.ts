/** One call of a `@USSD` function, and its menu as plain data. */
import { type App, type EntryPointOf, entryPoints } from '../../model/index.ts';
import { type Context, entitiesIn, Entity, readAttribute, relatedTo } from '../../runtime/index.ts';

export type UssdFunction = EntryPointOf<'ussd'>;

export interface Menu {
  readonly menuId: number;
  readonly headerText: string;
  readonly isFreeText: boolean;
  /** Sorted by `order`. */
  readonly options: readonly { readonly order: number; readonly text: string }[];
}

export interface MenuRequest {
  readonly menu: number;
  readonly selection: number;
  readonly gatewayArgs: Iterable<readonly [string, string]>;
}

export function ussdNames(app: App): string[] {
  return entryPoints(app, 'ussd').map(({ description }) => description);
}

export function ussdFunction(app: App, name: string): UssdFunction | undefined {
  return entryPoints(app, 'ussd').find(({ description }) => description === name);
}

/** Null if that is what the function returns. */
export async function requestMenu(
  context: Context,
  { function: callee }: UssdFunction,
  { menu, selection, gatewayArgs }: MenuRequest,
): Promise<Menu | null> {
  // PostgreSQL cannot store a NUL, and apps keep these arguments.
  const clean = (text: string) => text.replaceAll('\0', '');
  const json = new Map([...gatewayArgs].map(([key, value]) => [clean(key), clean(value)]));
  const result = await context.call(
    callee,
    [menu, selection, json].slice(0, callee.parameters.length),
  );
  if (!(result instanceof Entity)) return null;

  const options = await entitiesIn(context, relatedTo(result, result.shape.end('menuOptions')));
  let highest = Math.max(0, ...options.map((option) => numberIn(option, 'order') ?? 0));
  return {
    menuId: numberIn(result, 'menuId') ?? 0,
    headerText: textIn(result, 'headerText'),
    isFreeText: readAttribute(result, 'isFreeText') === true,
    options: options
      .map((option) => ({
        order: numberIn(option, 'order') ?? ++highest,
        text: textIn(option, 'text'),
      }))
      .sort((a, b) => a.order - b.order),
  };
}

const numberIn = (entity: Entity, name: string) => readAttribute(entity, name) as number | null;

const textIn = (entity: Entity, name: string) =>
  (readAttribute(entity, name) as string | null) ?? '';
