import { arrayOf } from './connection-types.ts';
import type { SqlResult } from './run-sql.ts';

type Convert = (text: string) => unknown;

const asBoolean: Convert = (text) => text === 't';

/** JSON has no NaN or Infinity, so they stay text. */
const asNumber: Convert = (text) => (Number.isFinite(Number(text)) ? Number(text) : text);

/** A whole number too long for a double becomes a bigint. The mark cannot occur in jsonb. */
const asJson: Convert = (text) =>
  JSON.parse(
    text.replace(/"(?:[^"\\]+|\\.)*"|[-+.\deE]{16,}/g, (token) =>
      /^-?\d+$/.test(token) ? `"\\u0000${token}"` : token,
    ),
    (_key, value: unknown) =>
      typeof value === 'string' && value.startsWith('\0') && /^-?\d+$/.test(value.slice(1))
        ? BigInt(value.slice(1))
        : value,
  );

/** The OID of each type, the OID of an array of it, and how to read it. */
const types: readonly (readonly [number, number, Convert])[] = [
  [16, 1000, asBoolean],
  [21, 1005, Number], // smallint
  [23, 1007, Number], // integer
  [20, 1016, BigInt],
  [700, 1021, asNumber], // real
  [701, 1022, asNumber], // double precision
  [114, 199, asJson],
  [3802, 3807, asJson], // jsonb
  [19, 1003, String], // name
  [25, 1009, String], // text
  [1043, 1015, String], // varchar
  [1082, 1182, String], // date
  [1114, 1115, String], // timestamp
  [1184, 1185, String], // timestamptz
  [1700, 1231, String], // numeric
  [2950, 2951, String], // uuid
];

function converter(oid: number): Convert {
  const [, arrayOid, convert = String] = types.find((type) => type.includes(oid)) ?? [];
  return oid === arrayOid ? arrayOf(convert) : convert;
}

/** Rows as objects for JSON. A value that JSON cannot hold exactly stays as PostgreSQL's text. */
export function sqlRecords({ columns, rows }: SqlResult): Record<string, unknown>[] {
  const taken = new Set(columns.map(({ name }) => name));
  const fields = columns.map(({ name, type }, index) => {
    let key = name;
    if (columns.findIndex((column) => column.name === name) < index) {
      for (let n = 2; taken.has(key); n++) key = `${name}_${n}`;
      taken.add(key);
    }
    return { key, convert: converter(type) };
  });
  return rows.map((row) =>
    Object.fromEntries(
      fields.map(({ key, convert }, index) => {
        const text = row[index] ?? null;
        return [key, text === null ? null : convert(text)];
      }),
    ),
  );
}
