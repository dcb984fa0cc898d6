/** JSON in which whole numbers keep every digit: those past 2^53 are bigints. */
import { parse, stringify } from 'lossless-json';

const longNumber = /(?:^|[:[,])\s*-?\d{16}/;

export function parseJson(text: string): unknown {
  return longNumber.test(text) ? parse(text, null, exactNumber) : JSON.parse(text);
}

export function toJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    // It holds a bigint, which is rare enough for the slower writer not to matter.
    return stringify(value) ?? 'null';
  }
}

export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function exactNumber(digits: string): number | bigint {
  const number = Number(digits);
  return /^-?\d+$/.test(digits) && !Number.isSafeInteger(number) ? BigInt(digits) : number;
}
