import { ProgramError } from '../program-error.ts';
import { parseExact } from './numbers.ts';
import { quoted } from './text.ts';

/** A number kept as written, so that a `bigint` is exact and `5.0` stays `5.0`. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type JsonValue = null | boolean | string | JsonNumber | JsonValue[] | JsonObject;

/** A map keeps its keys in order, and `__proto__` is a key like any other. */
export type JsonObject = Map<string, JsonValue>;

/** How many arrays and objects may lie within one another. */
export const jsonDepthLimit = 500;

/** Reads RFC 8259 JSON and nothing more. Of a repeated key, the last value wins. */
export function parseJson(text: string): JsonValue {
  return new JsonReader(text).document();
}

export function writeJson(value: JsonValue): string {
  return write(value, 0);
}

/** Compares as `jsonb` does: numbers by value, and objects whatever the order of their keys. */
export function jsonEqual(a: JsonValue, b: JsonValue): boolean {
  return equal(a, b, 0);
}

function deeper(depth: number): number {
  if (depth < jsonDepthLimit) return depth + 1;
  throw new ProgramError(
    `The JSON value contains itself, or is nested more than ${jsonDepthLimit} deep.`,
  );
}

function write(value: JsonValue, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value === null || typeof value === 'boolean') return String(value);
  if (value instanceof JsonNumber) return value.text;
  const inner = deeper(depth);
  let text = '';
  if (Array.isArray(value)) {
    for (const item of value) text += (text && ',') + write(item, inner);
    return `[${text}]`;
  }
  for (const [key, item] of value) {
    text += `${text && ','}${JSON.stringify(key)}:${write(item, inner)}`;
  }
  return `{${text}}`;
}

function equal(a: JsonValue, b: JsonValue | undefined, depth: number): boolean {
  if (a === b) return true;
  if (a instanceof JsonNumber && b instanceof JsonNumber) {
    if (a.text === b.text) return true;
    const [x, y] = [parseExact(a.text), parseExact(b.text)];
    return x?.sign === y?.sign && x?.digits === y?.digits && x?.exponent === y?.exponent;
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, i) => equal(item, b[i], deeper(depth)));
  }
  if (a instanceof Map && b instanceof Map) {
    return a.size === b.size && [...a].every(([k, item]) => equal(item, b.get(k), deeper(depth)));
  }
  return false;
}

const quote = 0x22;
const comma = 0x2c;
const colon = 0x3a;
const backslash = 0x5c;
const openBracket = 0x5b;
const closeBracket = 0x5d;
const openBrace = 0x7b;
const closeBrace = 0x7d;

const numberToken = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const escapeToken = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

class JsonReader {
  private at = 0;

  constructor(private readonly text: string) {}

  document(): JsonValue {
    const value = this.value(0);
    if (!Number.isNaN(this.peek())) throw this.expected('the end of the text');
    return value;
  }

  private value(depth: number): JsonValue {
    const next = this.peek();
    if (next === quote) return this.string();
    if (next === openBrace || next === openBracket) {
      if (depth === jsonDepthLimit) throw this.problem(`it is nested more than ${depth} deep`);
      this.at++;
      return next === openBrace ? this.object(depth + 1) : this.array(depth + 1);
    }
    const start = this.at;
    if (this.skip(numberToken)) return new JsonNumber(this.text.slice(start, this.at));
    if (this.takeWord('true')) return true;
    if (this.takeWord('false')) return false;
    if (this.takeWord('null')) return null;
    throw this.expected('a value');
  }

  private object(depth: number): JsonObject {
    const object: JsonObject = new Map();
    if (this.take(closeBrace)) return object;
    do {
      if (this.peek() !== quote) throw this.expected('a key in double quotes');
      const key = this.string();
      if (!this.take(colon)) throw this.expected('":"');
      object.set(key, this.value(depth));
    } while (this.take(comma));
    if (!this.take(closeBrace)) throw this.expected('"," or "}"');
    return object;
  }

  private array(depth: number): JsonValue[] {
    const array: JsonValue[] = [];
    if (this.take(closeBracket)) return array;
    do array.push(this.value(depth));
    while (this.take(comma));
    if (!this.take(closeBracket)) throw this.expected('"," or "]"');
    return array;
  }

  private string(): string {
    const { text } = this;
    const start = this.at++;
    let escaped = false;
    for (let unit; (unit = text.charCodeAt(this.at)) !== quote;) {
      if (unit === backslash) {
        if (!this.skip(escapeToken))
          throw this.problem('unknown escape; write a backslash as \\\\');
        escaped = true;
      } else if (unit >= 0x20) this.at++;
      else throw this.expected('a closing quote');
    }
    const end = this.at++;
    return escaped
      ? (JSON.parse(text.slice(start, end + 1)) as string)
      : text.slice(start + 1, end);
  }

  /** Passes over white space and gives the next code unit, which is NaN at the end. */
  private peek(): number {
    for (; ; this.at++) {
      const unit = this.text.charCodeAt(this.at);
      if (unit !== 0x20 && unit !== 0x0a && unit !== 0x0d && unit !== 0x09) return unit;
    }
  }

  private take(unit: number): boolean {
    if (this.peek() !== unit) return false;
    this.at++;
    return true;
  }

  private takeWord(word: string): boolean {
    if (!this.text.startsWith(word, this.at)) return false;
    this.at += word.length;
    return true;
  }

  private skip(token: RegExp): boolean {
    token.lastIndex = this.at;
    if (!token.test(this.text)) return false;
    this.at = token.lastIndex;
    return true;
  }

  private expected(what: string): ProgramError {
    const found = /^(?:\w+|.)/su.exec(this.text.slice(this.at, this.at + 20));
    return this.problem(`expected ${what}, but ${found ? `found ${quoted(found[0])}` : 'it ends'}`);
  }

  private problem(reason: string): ProgramError {
    const lines = this.text.slice(0, this.at).split(/\r\n?|\n/);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    return new ProgramError(`Invalid JSON at line ${lines.length}, column ${column}: ${reason}.`);
  }
}
