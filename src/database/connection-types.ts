import pg from 'pg';

type Parser = (text: string) => unknown;

const oids = {
  bigint: 20,
  date: 1082,
  timestamp: 1114,
  timestamptz: 1184,
  textArray: 1009,
  bigintArray: 1016,
  dateArray: 1182,
  timestampArray: 1115,
};

const standardParser: (oid: number) => Parser = pg.types.getTypeParser;

/** Reads the text of an array, of any depth, with `parse` for its members. */
export function arrayOf(parse: Parser): Parser {
  const parseEach = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(parseEach) : typeof item === 'string' ? parse(item) : item;
  return (text) => parseEach(standardParser(oids.textArray)(text));
}

/**
 * How values arrive: `bigint` as a bigint, `date` as its text (2024-02-29), and `timestamp` as the
 * Date that it names in UTC. Left alone, pg reads the last two in the machine's time zone.
 */
export function valueParsers(): pg.CustomTypesConfig {
  const parseZoned = standardParser(oids.timestamptz);
  const parseTimestamp: Parser = (text) => parseZoned(text.replace(/(?<=\d)( BC)?$/, '+00$1'));
  const types = new pg.TypeOverrides();
  const parsers: [number, Parser][] = [
    [oids.bigint, BigInt],
    [oids.bigintArray, arrayOf(BigInt)],
    [oids.date, String],
    [oids.dateArray, arrayOf(String)],
    [oids.timestamp, parseTimestamp],
    [oids.timestampArray, arrayOf(parseTimestamp)],
  ];
  for (const [oid, parse] of parsers) types.setTypeParser(oid, parse);
  return types;
}
