/** What an attribute's type, validators and name say about how to show it. */
import type { Attribute, ObjectType, Rule } from '../../model/index.ts';
import { phraseOf } from './words.ts';

export const declaredAttributes = ({ attributes }: ObjectType) =>
  attributes.filter(({ origin }) => origin === 'declared');

export const rulesOf = ({ validations }: Attribute): Rule[] =>
  validations.flatMap(({ rules }) => rules);

export const isRequired = (attribute: Attribute) =>
  rulesOf(attribute).some(({ kind }) => kind === 'notnull');

/** Helium documents no input for these types, although ours can be bound to them. */
export const lacksPortableInput = ({ type }: Attribute) =>
  type.kind === 'json' || type.kind === 'uuid';

/** A required attribute always has an input, since no object could be saved without one. */
export const hasInput = (attribute: Attribute) =>
  !lacksPortableInput(attribute) || isRequired(attribute);

/** The tightest limit of one kind, which is infinite if there is none. */
export function limitOf(rules: readonly Rule[], kind: `${'min' | 'max'}${'len' | 'val'}`): number {
  const limits = rules.flatMap((rule) => (rule.kind === kind ? rule.limit : []));
  return kind.startsWith('min') ? Math.max(...limits) : Math.min(...limits);
}

const textKinds = [
  ['password', /\b(password|passphrase|secret|pin|token|api key)( hash)?$/],
  ['email', /\be ?mail( address)?$/],
  ['tel', /\b(phone|telephone|cellphone|mobile|msisdn)( number)?$|\b(cell|contact) number$/],
  ['url', /\burl$/],
  ['long', /\b(notes?|description|comments?|remarks?|body|message|details|summary|address)$/],
] as const;

const longestLine = 255;

/** What a `string` holds, as far as can be told. */
export function textKindOf(attribute: Attribute) {
  if (attribute.type.kind !== 'string') return undefined;
  const [named] = textKinds.find(([, pattern]) => pattern.test(spoken(attribute))) ?? [];
  const most = limitOf(rulesOf(attribute), 'maxlen');
  return named ?? (Number.isFinite(most) && most > longestLine ? 'long' : 'line');
}

export const spoken = ({ name }: Attribute) => phraseOf(name).toLowerCase();

export const isSecret = (attribute: Attribute) => textKindOf(attribute) === 'password';

export const isLong = (attribute: Attribute) =>
  attribute.type.kind === 'json' || textKindOf(attribute) === 'long';

export const isPicture = (attribute: Attribute) =>
  /\b(photo|photograph|picture|image|logo|avatar)$/.test(spoken(attribute));

/** Whether it suits a table's cell, or an option of a select. */
export function isBrief(attribute: Attribute): boolean {
  const { kind } = attribute.type;
  return kind !== 'blob' && kind !== 'uuid' && !isLong(attribute) && !isSecret(attribute);
}

/** The texts that people know an object by, if it has any. */
export function nameAttributes(object: ObjectType): Attribute[] {
  const texts = declaredAttributes(object).filter(
    (each) => each.type.kind === 'string' && isBrief(each),
  );
  const called = (pattern: RegExp) => texts.find((each) => pattern.test(spoken(each)));
  const whole = called(/^((full|display) ?)?name$|^title$/);
  const [given, family] = [called(/^(first|given) ?names?$/), called(/^(last|family|sur) ?name$/)];
  const first = given ?? (whole?.name === 'name' ? whole : undefined);
  if (first && family) return [first, family];
  const best =
    whole ?? called(/\b(name|title|label|code|reference)$/) ?? texts.find(isRequired) ?? texts[0];
  if (best) return [best];
  return object.attributes.filter(({ name }) => name === '_firstNames' || name === '_surname');
}
