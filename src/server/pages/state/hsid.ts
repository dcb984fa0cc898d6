/**
 * An `hsid` is a page's id and a secret, as one JavaScript BigInt literal. Apps write `${hsid}` both
 * as an expression and inside strings, and this is right in either, with or without its final `n`.
 */
import { randomBytes } from 'node:crypto';
import type { Runtime } from '../../../runtime/index.ts';
import { actorOf, findSessionById } from '../../../services/identities/index.ts';
import { findOffer } from './offers.ts';
import { ownerOf, readPage } from './page-table.ts';

export function newSecret(): string {
  return randomBytes(16).toString('hex');
}

export function hsidOf(pageId: string, secret: string): string {
  return `${BigInt(`0x1${pageId.replaceAll('-', '')}${secret}`)}n`;
}

/** The user whom an `hsid` stands for, if a page has offered it. */
export async function userOfHsid(runtime: Runtime, hsid: string) {
  if (!/^\d{78}n?$/.test(hsid)) return undefined;
  const hex = BigInt(hsid.replace('n', '')).toString(16);
  const [, id, secret = ''] = /^1(.{32})(.{32})$/.exec(hex) ?? [];
  const owner = id && (await ownerOf(runtime.database, id));
  const session = owner && (await findSessionById(runtime, owner));
  if (!session || session.awaits) return undefined;
  const actor = actorOf(runtime, session);
  const row = await runtime.transaction({ actor }, (context) => readPage(context, { id, owner }));
  return findOffer(row?.page.offers, secret)?.offer.kind === 'pass'
    ? { actor, identity: session.identity }
    : undefined;
}
