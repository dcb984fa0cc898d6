/**
 * Plays the mobile network's role in a call: shows a menu, and turns what is typed into a
 * selection.
 */
import { randomInt } from 'node:crypto';
import type { Context } from '../../runtime/index.ts';
import { type Menu, requestMenu, type UssdFunction } from './menus.ts';

/** The same throughout a call. */
export interface Caller {
  readonly msisdn: string;
  readonly provider: string;
  readonly ussdSessionId: string;
  /** What was dialled, such as `*120*55#`. */
  readonly serviceCode: string;
  readonly networkCode?: string | undefined;
}

/** A caller of the terminal's phone or the console's. Like Vodacom's, its session's id is a number. */
export function trialCaller(provider: string, msisdn: string): Caller {
  return { msisdn, provider, ussdSessionId: String(randomInt(1e9, 2e9)), serviceCode: trialCode };
}

export const trialCode = '*120#';
export const trialNumber = '27820000000';

/** What every network shows at once. Some show more, and Safaricom makes pages of the rest. */
export const longestScreen = 160;

/** What the phone shows. It is plain JSON, and all that the next step needs. */
export interface Screen {
  readonly text: string;
  /** Null for an error. */
  readonly menu: Menu | null;
  readonly ended: boolean;
}

export const errorScreen: Screen = {
  text: 'Sorry, something went wrong. Please try again later.',
  menu: null,
  ended: true,
};

/** Vodacom's gateway sends this with an answer in free text. */
const freeTextSelection = 1;

export function dial(context: Context, callee: UssdFunction, caller: Caller): Promise<Screen> {
  return show(context, callee, caller, { menu: 0, selection: 0, request: caller.serviceCode });
}

/** A choice that is not on the menu never reaches the app: the same screen is given back. */
export async function answer(
  context: Context,
  callee: UssdFunction,
  caller: Caller,
  screen: Screen,
  typed: string,
): Promise<Screen> {
  const { menu, ended } = screen;
  if (!menu || ended) return screen;
  const choice = /^\s*-?\d+\s*$/.test(typed) ? Number(typed) : undefined;
  const chosen = menu.options.find(({ order }) => order === choice);
  const selection = chosen?.order ?? (menu.isFreeText ? freeTextSelection : undefined);
  if (selection === undefined) return screen;
  return show(context, callee, caller, { menu: menu.menuId, selection, request: typed });
}

async function show(
  context: Context,
  callee: UssdFunction,
  { msisdn, provider, ussdSessionId, networkCode }: Caller,
  { request, ...place }: { menu: number; selection: number; request: string },
): Promise<Screen> {
  const given = { msisdn, request, provider, ussdSessionId, ...(networkCode && { networkCode }) };
  const menu = await requestMenu(context, callee, { ...place, gatewayArgs: Object.entries(given) });
  if (!menu) return errorScreen;
  const { headerText, options, isFreeText } = menu;
  const lines = [headerText, ...options.map(({ order, text }) => `${order}. ${text}`)];
  return {
    text: lines.filter(Boolean).join('\n'),
    menu,
    ended: options.length === 0 && !isFreeText,
  };
}
