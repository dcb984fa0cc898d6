/** A value as the text of an input, and back. */
import type { Say, TextField, Type } from '../../../model/index.ts';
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
import type { Reading } from '../widget.ts';
import { textOf } from '../wording.ts';

export function textForInput(context: Context, value: Value, type: Type): string {
  if (value === null) return '';
  return type.kind === 'decimal' ? textOf(context, value, type) : toText(context, value, type);
}

/** Nothing but spaces is null, as an empty string is. */
export function readText(context: Context, say: Say<PageText>, text: string, type: Type): Reading {
  if (type.kind === 'string') return { value: text === '' ? null : text };
  const trimmed = text.trim();
  if (trimmed === '') return { value: null };
  const or = (value: Value, problem: string): Reading => (value === null ? { problem } : { value });
  switch (type.kind) {
    case 'int':
    case 'bigint':
      return readWhole(say, trimmed, type.kind);
    case 'decimal':
      return or(parseNumber(trimmed), say('input.number'));
    case 'date':
      return or(parseDate(trimmed), say('input.date'));
    case 'datetime':
      return or(parseDatetime(trimmed, context.timeZone), say('input.datetime'));
    case 'uuid':
      return or(parseUuid(trimmed), say('input.uuid'));
    case 'json':
      return or(parseOrNull(trimmed), say('input.json'));
    case 'jsonarray':
      return or(trimmed.startsWith('[') ? parseOrNull(trimmed) : null, say('input.json_array'));
    default: {
      const choices = type.kind === 'enum' ? context.enumMembers(type.name) : ['true', 'false'];
      if (!choices.includes(trimmed))
        return { problem: say('input.one_of', { choices: choices.join(', ') }) };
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

function readWhole(say: Say<PageText>, text: string, kind: 'int' | 'bigint'): Reading {
  if (!/^[+-]?\d{1,40}$/.test(text)) return { problem: say('input.whole_number') };
  const value = BigInt(text);
  const bound = 2n ** (kind === 'int' ? 31n : 63n);
  if (value >= -bound && value < bound) return { value: kind === 'int' ? Number(value) : value };
  return {
    problem: say('input.out_of_range', { least: String(-bound), most: String(bound - 1n) }),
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
