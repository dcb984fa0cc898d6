/** Fills an attribute's column with values that have passed the app's own validators. */
import { Failure, type Rule } from '../model/index.ts';
import { patternProblem } from '../pattern/index.ts';
import { passes } from '../runtime/lifecycle/validation.ts';
import { ProgramError } from '../runtime/program-error.ts';
import type { ColumnFacts } from './catalogue.ts';
import type { Cell, Column } from './column.ts';
import { hashOf, Random } from './random.ts';
import { type Candidate, candidatesFor, type Subject } from './values/candidates.ts';
import { patternSampler } from './values/pattern-samples.ts';
import { isPhone } from './values/texts.ts';

/** How often a way of making values is tried before it is given up, for all rows and for one. */
const attemptsInAll = 1000;
const attemptsForRow = 100;

/** Only the last way is random enough to be worth more tries than these. */
const attemptsOfPlausible = 20;
const redrawsOfPlausible = 6;

export function attributeColumn(
  given: Omit<Subject, 'rules'>,
  { name, type, notNull, maxLength }: ColumnFacts,
  seed: number,
  note: (text: string) => void,
): Column {
  const { object, attribute } = given;
  const subject = `${object.name}.${attribute.name}`;
  const { kind } = attribute.type;
  const rules: Rule[] = attribute.validations.flatMap((validation) => validation.rules);
  if (kind === 'string' && maxLength !== null) rules.push({ kind: 'maxlen', limit: maxLength });
  const isWhole = kind === 'int' || kind === 'bigint';
  const stream = hashOf(`${seed} ${subject}`);
  const objectStream = hashOf(`${seed} ${object.name}`);
  const optional = !notNull && rules.every((rule) => rule.kind !== 'notnull');

  function accepted(value: string | number): string | undefined {
    try {
      if (!rules.every((rule) => passes(rule, value))) return undefined;
    } catch (error) {
      // The app, too, refuses a text that costs too much to match.
      if (error instanceof ProgramError) return undefined;
      throw error;
    }
    return String(isWhole ? BigInt(value) : value);
  }

  function search(ways: readonly Candidate[], row: number, redraw: number, attempts: number) {
    const random = new Random(stream, row, redraw);
    const draw = { row, random, objectStream, distinct: redraw > 0 && random.chance(0.7) };
    for (const way of ways) {
      for (let attempt = 0; attempt < (way === ways.at(-1) ? attempts : 1); attempt++) {
        const value = accepted(way(draw, attempt));
        if (value !== undefined) return value;
      }
    }
    return undefined;
  }

  const all = candidatesFor({ ...given, rules });
  const examples = all.map((way) => {
    if (way === all.at(-1)) return search([way], 0, 0, attemptsInAll);
    const rows = Array.from({ length: attemptsOfPlausible }, (_, row) => row);
    return rows.map((row) => search([way], row, 0, 1)).find((value) => value !== undefined);
  });
  const ways = all.filter((_, index) => examples[index] !== undefined);
  const fallback = examples.find((value) => value !== undefined) ?? null;
  if (fallback === null) {
    const problem = `No value was found for ${subject}${demandsOf(rules)}`;
    if (optional) note(`${problem}, so it is left empty.`);
    else {
      throw new Failure(`${problem}. Nothing was stored.`, {
        remedy: 'Check that its rules can all hold at once, or make its pattern simpler.',
      });
    }
  }

  const isNumber = isWhole || kind === 'decimal';
  return {
    name,
    subject,
    type,
    stream,
    // A file's name, type and size must stay in step with it.
    optional: optional && kind !== 'blob' && attribute.origin !== 'blob',
    mayBeContact: kind === 'string' || (isWhole && isPhone(attribute.name)),
    draw(row, redraw) {
      const tried = redraw > redrawsOfPlausible ? ways.slice(-1) : ways;
      return search(tried, row, redraw, attemptsForRow) ?? fallback;
    },
    near(constant, random) {
      if (kind === 'string') {
        const isPattern = /^\^|\$$/.test(constant) && patternProblem(constant) === undefined;
        if (isPattern) return accepted(patternSampler([constant], 0, Infinity)(random, 0));
        return accepted(constant.replaceAll('%', () => String(random.below(1e6))));
      }
      if (kind === 'date' || kind === 'datetime') {
        const time = /^[12]\d{3}-\d\d-\d\d/.test(constant)
          ? Date.parse(constant.slice(0, 10))
          : NaN;
        const shifted = time + random.between(-30, 30) * 86_400_000;
        return Number.isNaN(time) ? undefined : new Date(shifted).toISOString().slice(0, 10);
      }
      if (!isNumber || !/^-?\d{1,9}(\.\d+)?$/.test(constant)) return undefined;
      const value = Number(constant) + random.pick([0, 0, -1, 1]) * random.fraction() * 10;
      return accepted(isWhole ? Math.round(value) : Math.round(value * 100) / 100);
    },
  };
}

/** A valid value for one attribute, as PostgreSQL reads it, or null if none is found. */
export function madeUpValue(subject: Omit<Subject, 'rules'>): Cell {
  const facts = { name: '', type: '', notNull: false, maxLength: null };
  try {
    // The row is one that is not stored, so that a value which must be unique is.
    return attributeColumn(subject, facts, 0, () => undefined).draw(1000, 0);
  } catch (error) {
    if (error instanceof Failure) return null;
    throw error;
  }
}

function demandsOf(rules: readonly Rule[]): string {
  const spelt = rules.flatMap((rule) => {
    if (rule.kind === 'notnull') return [];
    return `${rule.kind}(${rule.kind === 'regex' ? JSON.stringify(rule.pattern) : rule.limit})`;
  });
  return spelt.length > 0 ? ` that satisfies ${spelt.join(' and ')}` : '';
}
