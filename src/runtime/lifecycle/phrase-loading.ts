/** Reads the related objects that a message shows, so that it can then be filled in without waiting. */
import { isChain, placeholdersOf } from '../../model/index.ts';
import { Entity } from '../entities/entity.ts';
import type { End } from '../entities/shape.ts';
import type { Partners, Phrase } from '../entities/value.ts';
import { toOneEnd, variableOf } from '../messages/placeholders.ts';
import type { LifecycleContext } from './context.ts';
import { readOne } from './lazy-loading.ts';

export async function loadPhrase(
  context: LifecycleContext,
  phrase: Phrase,
  readPartner: typeof readOne = readOne,
): Promise<Phrase> {
  const { key, locals } = phrase;
  const partners: Partners = new Map();
  const placeholders = key === null ? [] : placeholdersOf(context.app.translations, key);
  for (const placeholder of placeholders.filter(isChain)) {
    let holder = variableOf(context, placeholder, phrase)?.value;
    for (const name of placeholder.path.slice(0, -1)) {
      if (!(holder instanceof Entity)) break;
      const end = toOneEnd(holder, name);
      if (!end) break;
      const partner = await readPartner(context, holder, end);
      const ofHolder = partners.get(holder) ?? new Map<End, Entity | null>();
      partners.set(holder, ofHolder.set(end, partner));
      holder = partner;
    }
  }
  return { key, locals, partners };
}
