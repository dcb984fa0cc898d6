import { type BuiltInKey, ruleFor } from '../../model/index.ts';

type OwnerIn<Key> = Key extends `${infer Owner}:${string}` ? Owner : never;

const docs = {
  String: 'Searches, cuts, joins and translates text. It is also spelt `Strings`.',
  Math: 'Powers, roots, rounding and random numbers.',
  Integer: 'Reads an `int` from text.',
  Long: 'Reads a `bigint` from text.',
  Decimal: 'Reads a `decimal` from text.',
  Uuid: 'Reads a `uuid` from text.',
  Date: 'The clock, and reading and calculating with dates and times.',
  Mez: "The platform's services: the log, alerts, files, SMS and e-mail.",
  MezSms: 'Conversations by SMS.',
  sql: "Runs SQL in the app's database.",
  Blob: 'Converts between a `blob` and text.',
  Json: 'Reads CSV as JSON.',
  api: 'Calls other systems over HTTP, and sets the status of a reply.',
  Helium: 'Tells where the app is running.',
  Assert: 'The checks of a `@Test` function.',
} satisfies Record<Exclude<OwnerIn<BuiltInKey>, 'T'>, string>;

/** The built-in name space that a name before a colon stands for, if any. */
export function findNameSpace(owner: string): { prefix: string; doc: string } | undefined {
  const name = owner === 'Strings' ? 'String' : owner;
  const doc = ruleFor(docs, name);
  return doc === undefined ? undefined : { prefix: `${name}:`, doc };
}
