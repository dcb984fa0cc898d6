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
import { exactTextOf } from '../display-text.ts';

export function textForInput(context: Context, value: Value, type: Type): string {
  if (value === null) return '';
  return type.kind === 'decimal' ? exactTextOf(context, value, type) : toText(context, value, type);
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
      return readWhole(translate, trimmed, type.kind);
    case 'decimal':
      return or(parseNumber(trimmed), translate('input.number'));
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
    case 'number':
      return parseNumber(trimmed) === null ? 'input.number' : undefined;
    default:
      return undefined;
  }
}

function readWhole(
  translate: Translator<PageText>,
  text: string,
  kind: 'int' | 'bigint',
): InputReading {
  if (!/^[+-]?\d{1,40}$/.test(text)) return { problem: translate('input.whole_number') };
  const value = BigInt(text);
  const bound = 2n ** (kind === 'int' ? 31n : 63n);
  if (value >= -bound && value < bound) return { value: kind === 'int' ? Number(value) : value };
  return {
    problem: translate('input.out_of_range', { least: String(-bound), most: String(bound - 1n) }),
  };
}

/** Many phones offer only a decimal comma. `1,500` could mean two things, and is refused. */
function parseNumber(text: string): number | null {
  if (text.length > 400 || /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text)) return null;
  if (!/^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i.test(text)) return null;
  const value = Number(text.replace(',', '.'));
  return Number.isFinite(value) ? value : null;
}

function parseOrNull(text: string): Value {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof ProgramError) return null;
    throw error;
  }
}
