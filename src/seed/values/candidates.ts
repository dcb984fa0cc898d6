/** The ways to make a value for an attribute, the most plausible first. */
import {
  type Attribute,
  blobSuffixes,
  expected,
  type Model,
  type ObjectType,
  type Rule,
} from '../../model/index.ts';
import { anyOf, type Draw, wordsOf } from './draw.ts';
import { plausibleFile } from './files.ts';
import { plausibleNumber } from './numbers.ts';
import { maxSampleLength, patternSampler } from './pattern-samples.ts';
import { isPhone, phoneNumber, plausibleText, withoutAccents } from './texts.ts';
import { plausibleTime } from './times.ts';
import { sentences } from './vocabulary.ts';

/** A number, or else a value as PostgreSQL reads it. It may yet break a rule. */
export type Candidate = (draw: Draw, attempt: number) => string | number;

export interface Subject {
  readonly model: Model;
  readonly object: Pick<ObjectType, 'name' | 'role'>;
  readonly attribute: Attribute;
  readonly rules: readonly Rule[];
  /** What the dates lie around, in milliseconds since 1970. */
  readonly now: number;
}

/** For `bigint`, the greatest that a double holds exactly. */
const largest = { int: 2 ** 31 - 1, bigint: 2 ** 63 - 1024, decimal: Number.MAX_VALUE };

const rarelyTrue = anyOf(
  'archived|blocked|cancell?ed|deleted|disabled|inactive|removed|reset|spam',
);
const mostlyTrue = anyOf('active|approved|enabled|valid|verified|visible');

function limitsOf(rules: readonly Rule[], kind: Rule['kind']): number[] {
  return rules.flatMap((rule) => (rule.kind === kind && 'limit' in rule ? rule.limit : []));
}

export function candidatesFor(subject: Subject): Candidate[] {
  const { model, object, attribute, rules, now } = subject;
  const { name, type } = attribute;
  if (attribute.origin === 'blob') return [fileDetail(object, name)];
  switch (type.kind) {
    case 'string':
      return texts(subject);
    case 'int':
    case 'bigint':
    case 'decimal': {
      const min = Math.max(-largest[type.kind], ...limitsOf(rules, 'minval'));
      const max = Math.min(largest[type.kind], ...limitsOf(rules, 'maxval'));
      if (min > max) return [];
      const number = plausibleNumber(name, { min, max }, type.kind !== 'decimal');
      const holdsPhone = type.kind === 'bigint' && isPhone(name);
      return holdsPhone ? [(draw) => Number(phoneNumber(draw)), number] : [number];
    }
    case 'bool': {
      const words = wordsOf(name);
      const odds = rarelyTrue.test(words) ? 0.05 : mostlyTrue.test(words) ? 0.95 : 0.5;
      return [
        ({ random, row, distinct }) =>
          String(row === 0 && !distinct ? odds >= 0.5 : random.chance(distinct ? 0.5 : odds)),
      ];
    }
    case 'enum': {
      const { members } = expected(
        model.enums.find((each) => each.name === type.name),
        type.name,
      );
      if (members.length === 0) return [];
      // The first rows have each member once.
      return [({ random, row, distinct }) => (!distinct && members[row]) || random.pick(members)];
    }
    case 'date':
    case 'datetime': {
      const time = plausibleTime(name, now);
      return [
        (draw) => new Date(time(draw)).toISOString().slice(0, type.kind === 'date' ? 10 : 19),
      ];
    }
    case 'uuid':
      return [({ random }) => random.uuid()];
    case 'json':
      return [() => '{}'];
    case 'jsonarray':
      return [() => '[]'];
    case 'blob': {
      const hex = `\\x${plausibleFile(object.name, name).bytes.toString('hex')}`;
      return [() => hex];
    }
  }
}

function fileDetail(object: Subject['object'], name: string): Candidate {
  const blob = name.replace(/_[a-z]+__$/, '');
  const { extension, mediaType, bytes } = plausibleFile(object.name, blob);
  if (name === blob + blobSuffixes.name) return ({ row }) => `${blob}-${row + 1}.${extension}`;
  return name === blob + blobSuffixes.size ? () => bytes.length : () => mediaType;
}

function texts({ object, attribute, rules }: Subject): Candidate[] {
  const minLength = Math.max(0, ...limitsOf(rules, 'minlen'));
  const maxLength = Math.min(...limitsOf(rules, 'maxlen'));
  if (minLength > Math.min(maxLength, maxSampleLength)) return [];
  const patterns = rules.flatMap((rule) => (rule.kind === 'regex' ? rule.pattern : []));
  const sample = patternSampler(patterns, minLength, maxLength);
  const sampled: Candidate = ({ random }, attempt) => sample(random, attempt);
  const plausible = plausibleText(object, attribute.name);
  if (plausible === phoneNumber) {
    // The last digits are those that differ from row to row.
    const ofLength = (length: number) => (draw: Draw) =>
      `999${phoneNumber(draw)
        .slice(3)
        .padStart(length - 3, '0')
        .slice(3 - length)}`;
    const lengths = [11, 10, 12, 9, 13].filter((each) => each >= minLength && each <= maxLength);
    return [...lengths.map(ofLength), (draw) => `+${phoneNumber(draw)}`, sampled];
  }

  function fitted(draw: Draw): string {
    let text = plausible(draw);
    while (text.length < minLength) text += ` ${draw.random.pick(sentences)}`;
    return text.slice(0, maxLength).replace(/ $/, 's');
  }
  const plain = (draw: Draw) => withoutAccents(fitted(draw));
  return [
    fitted,
    plain,
    (draw) => plain(draw).toUpperCase(),
    (draw) => plain(draw).toLowerCase(),
    (draw) => plain(draw).replace(/[^a-z\d]/gi, ''),
    sampled,
  ];
}
