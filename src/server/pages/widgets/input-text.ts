/** A value as the text of an input, and back. */
import type { Translator, TextField, Type } from '../../../model/index.ts';
import {
  type Context,
  parseDate,
  parseDatetime,
  parseJson,
  parseUuid,
  ProgramError,
  toText,
  type Value,
} from '../../../runtime/index.ts';
import type { PageText } from '../texts.ts';
import type { InputReading } from '../widget.ts';
import { fitsDecimal, inputMarkOf, mayBeThousands, readingsOf } from './typed-numbers.ts';

/** With every digit, and without the exponent that the DSL's own text has from ten million up. */
export const decimalForInput = (locale: string, value: number) =>
  String(value).replace('.', inputMarkOf(locale));

export function textForInput(context: Context, value: Value, type: Type): string {
  if (value === null) return '';
  return type.kind === 'decimal'
    ? decimalForInput(context.locale, value as number)
    : toText(context, value, type);
}

/** Text that is only spaces is read as null, as is an empty string. */
export function readText(
  context: Context,
  translate: Translator<PageText>,
  text: string,
  type: Type,
): InputReading {
  if (type.kind === 'string') return { value: text === '' ? null : text };
  const trimmed = text.trim();
  if (trimmed === '') return { value: null };
  const or = (value: Value, problem: string): InputReading =>
    value === null ? { problem } : { value };
  switch (type.kind) {
    case 'int':
    case 'bigint':
      return readWhole(context.locale, translate, trimmed, type.kind);
    case 'decimal':
      return readDecimal(context.locale, translate, trimmed);
    case 'date':
      return or(parseDate(trimmed), translate('input.date'));
    case 'datetime':
      return or(parseDatetime(trimmed, context.timeZone), translate('input.datetime'));
    case 'uuid':
      return or(parseUuid(trimmed), translate('input.uuid'));
    case 'json':
      return or(parseOrNull(trimmed), translate('input.json'));
    case 'jsonarray':
      return or(
        trimmed.startsWith('[') ? parseOrNull(trimmed) : null,
        translate('input.json_array'),
      );
    default: {
      const choices = type.kind === 'enum' ? context.enumMembers(type.name) : ['true', 'false'];
      if (!choices.includes(trimmed))
        return { problem: translate('input.one_of', { choices: choices.join(', ') }) };
      return { value: type.kind === 'enum' ? trimmed : trimmed === 'true' };
    }
  }
}

/** What is wrong with a text that is not what its field's `datatype` asks for. */
export function formatProblem(datatype: TextField['datatype'], text: string): PageText | undefined {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  switch (datatype) {
    case 'email':
      return /^[^\s@]+@[^\s@]+$/.test(trimmed) ? undefined : 'input.email';
    case 'tel':
      return /^[+( ]*\d[\d ()./-]*$/.test(trimmed) ? undefined : 'input.phone';
    case 'url':
      return URL.canParse(trimmed) ? undefined : 'input.url';
    case 'number': {
      // The text is bound as it is, so the app must be able to read it.
      const { plain, grouped } = readingsOf(trimmed);
      return !plain || (grouped && trimmed.includes(',')) ? 'input.number' : undefined;
    }
    default:
      return undefined;
  }
}

function readWhole(
  locale: string,
  translate: Translator<PageText>,
  text: string,
  kind: 'int' | 'bigint',
): InputReading {
  const { plain, grouped } = readingsOf(text);
  const spelling = plain && !(grouped && mayBeThousands(text, locale)) ? plain : grouped;
  if (!spelling || !/^-?\d{1,40}$/.test(spelling))
    return { problem: translate('input.whole_number') };
  const value = BigInt(spelling);
  const bound = 2n ** (kind === 'int' ? 31n : 63n);
  if (value >= -bound && value < bound) return { value: kind === 'int' ? Number(value) : value };
  return {
    problem: translate('input.out_of_range', { least: String(-bound), most: String(bound - 1n) }),
  };
}

function readDecimal(locale: string, translate: Translator<PageText>, text: string): InputReading {
  const { plain, grouped } = readingsOf(text);
  if (plain && grouped && mayBeThousands(text, locale, inputMarkOf(locale))) {
    const fraction = text.includes('.') ? text.replace('.', ',') : plain;
    return { problem: translate('input.ambiguous', { typed: text, whole: grouped, fraction }) };
  }
  const spelling = plain ?? grouped;
  if (spelling === undefined || !Number.isFinite(Number(spelling)))
    return { problem: translate('input.number', { example: decimalForInput(locale, 12.5) }) };
  return fitsDecimal(spelling)
    ? { value: Number(spelling) }
    : { problem: translate('input.too_precise') };
}

function parseOrNull(text: string): Value {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof ProgramError) return null;
    throw error;
  }
}
