import { createHash } from 'node:crypto';
import { fitName } from '../../model/index.ts';

/** A string constant. Migrations run with `standard_conforming_strings` on. */
export function literal(text: string): string {
  const quoted = `'${text.replaceAll("'", "''")}'`;
  return text.includes('\\') ? `E${quoted.replaceAll('\\', '\\\\')}` : quoted;
}

/** The body of a function or a `DO` block, under a tag that it does not contain. */
export function dollarQuoted(body: string): string {
  let tag = '$he$';
  while (body.includes(tag)) tag = `${tag.slice(0, -1)}_$`;
  return tag + body + tag;
}

export function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

/**
 * A name that changes whenever the definition does. PostgreSQL gives definitions back reworded, so
 * this is what lets a plan compare by name alone.
 */
export function nameFor(stem: string, definition: unknown): string {
  return fitName(`${stem}_${digest(definition).slice(0, 8)}`);
}
