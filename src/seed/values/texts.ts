/** Plausible text for an attribute, going by its name. */
import type { ObjectType } from '../../model/index.ts';
import { Random } from '../random.ts';
import { anyOf, type ByName, type Draw, type Maker, meaningOf, wordsOf } from './draw.ts';
import * as words from './vocabulary.ts';

type Owner = Pick<ObjectType, 'name' | 'role'>;

const phoneWords = anyOf('(mobile|cell|tele)?phone|mobile|cell|msisdn|tel|whatsapp|fax');
const numberOfCaller = anyOf('(contact|sender|recipient|caller|sms) (number|no|nr)');
const emailWords = anyOf('e ?mail');

const people = anyOf(
  'admin|agent|applicant|author|beneficiary|buyer|caregiver|child|clerk|client|contact|customer|' +
    'doctor|driver|employee|farmer|father|guardian|kin|learner|manager|member|mother|nurse|' +
    'officer|owner|parent|participant|patient|person|seller|student|teacher|user|worker',
);
const places = anyOf('area|city|community|location|place|settlement|suburb|town|village|ward');
const areas = anyOf('county|district|province|region|state|zone');
const goods = anyOf('commodity|crop|item|produce|product|stock');

export function isPhone(attribute: string): boolean {
  const name = wordsOf(attribute);
  return phoneWords.test(name) || numberOfCaller.test(name);
}

function person({ objectStream, row }: Draw) {
  const random = new Random(objectStream, row);
  return { first: random.pick(words.firstNames), last: random.pick(words.surnames) };
}

const fullName = ({ first, last }: ReturnType<typeof person>) => `${first} ${last}`;

const otherPerson: Maker<string> = ({ random }) =>
  `${random.pick(words.firstNames)} ${random.pick(words.surnames)}`;

const oneOf =
  (list: readonly string[]): Maker<string> =>
  ({ random }) =>
    random.pick(list);

const place: Maker<string> = ({ random }) =>
  `${random.pick(words.placeStarts)} ${random.pick(words.placeEnds)}`;

/** No two rows of an object have the same: the multiplier has no factor in common with ten. */
function serial({ objectStream, row }: Draw, digits: number): string {
  return String((objectStream + row * 7_654_321) % 10 ** digits).padStart(digits, '0');
}

/** No country has the code 999. */
export const phoneNumber: Maker<string> = (draw) =>
  `999${draw.distinct ? draw.random.between(1e7, 1e8 - 1) : serial(draw, 8)}`;

export function withoutAccents(text: string): string {
  return text.normalize('NFD').replace(/[^ -~]|'/g, '');
}

function userName(draw: Draw): string {
  const { first, last } = person(draw);
  const number = draw.distinct ? draw.random.below(1e9) : draw.row + 1;
  return withoutAccents(`${first}.${last}${number}`).toLowerCase();
}

const prose: Maker<string> = ({ random }) =>
  [...new Set([random.pick(words.sentences), random.pick(words.sentences)])].join(' ');

const titled = (name: string) => name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());

const byName: ByName<Maker<string>> = [
  [emailWords, (draw) => `${userName(draw)}@example.org`],
  [anyOf('user ?name|login'), userName],
  [anyOf('(first|given|nick|fore) ?names?'), (draw) => person(draw).first],
  [anyOf('(middle|second) names?'), oneOf(words.firstNames)],
  [anyOf('surname|(last|family) ?name'), (draw) => person(draw).last],
  [/^full ?names?$/, (draw) => fullName(person(draw))],
  [anyOf('url|website|link'), ({ row }) => `https://example.org/${row + 1}`],
  [anyOf('(post|postal|zip) ?code|zip|pin'), ({ random }) => String(random.between(1000, 9999))],
  [anyOf('(id|identity|account) (number|no)|national id|barcode'), (draw) => serial(draw, 13)],
  [
    anyOf('address|street'),
    ({ random }) =>
      `${random.between(1, 240)} ${random.pick(words.placeStarts)} ${random.pick(words.streetKinds)}`,
  ],
  [anyOf('gender|sex'), oneOf(['Female', 'Male'])],
  [anyOf('currency'), oneOf(['KES', 'TZS', 'USD', 'ZAR'])],
  [anyOf('locale|language'), () => 'en'],
  [anyOf('time ?zone'), () => 'UTC'],
  [anyOf('colou?r'), oneOf(words.colours)],
  [anyOf('status'), oneOf(['New', 'Open', 'Closed'])],
  [anyOf('unit|units'), oneOf(['kg', 'litre', 'bag', 'each'])],
  [anyOf('comments?|description|details?|message|notes?|reason|remarks?|summary|text|body'), prose],
];

/** What something of this kind, such as a `clinic` or a `farmer`, might be called. */
const namesByKind: ByName<Maker<string>> = [
  [anyOf('country'), oneOf(words.countries)],
  [new RegExp(`${places.source}$`), place],
  [new RegExp(`${areas.source}$`), oneOf(words.regions)],
  [new RegExp(`${goods.source}$`), oneOf(words.goods)],
  [new RegExp(`(${people.source}|\\bby)$`), otherPerson],
];

function makerOf(object: Owner, attribute: string): Maker<string> {
  if (isPhone(attribute)) return phoneNumber;
  const known = meaningOf(byName, attribute);
  if (known) return known;

  const name = wordsOf(attribute);
  if (anyOf('code|id|key|no|nr|number|ref|reference|serial|sku').test(name)) {
    const prefix = object.name.slice(0, 3).toUpperCase();
    return ({ row }) => `${prefix}-${String(row + 1).padStart(5, '0')}`;
  }
  const [naming, owner] = /^(.*?) ?\b(?:names?|title|label)$/.exec(name) ?? [];
  const isOwnName = owner === '' || owner === wordsOf(object.name);
  const kind = isOwnName ? wordsOf(object.name) : (owner ?? name);
  const ofKind = meaningOf(namesByKind, kind);
  if (isOwnName && (ofKind === otherPerson || object.role !== undefined))
    return (draw) => fullName(person(draw));
  if (ofKind) return ofKind;
  const noun = titled(kind);
  return naming ? (draw) => `${place(draw)} ${noun}` : ({ row }) => `${noun} ${row + 1}`;
}

export function plausibleText(object: Owner, attribute: string): Maker<string> {
  const make = makerOf(object, attribute);
  if (make === phoneNumber || emailWords.test(wordsOf(attribute))) return make;
  return (draw) =>
    draw.distinct ? `${make(draw)} ${draw.random.between(2, 10 * draw.row + 99)}` : make(draw);
}
