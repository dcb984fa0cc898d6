/**
 * The phone numbers and addresses that `db seed` has made up. A validator can demand one that looks
 * real, and so may be somebody's. No driver is given a message for any of them.
 */
import type { ClientBase } from 'pg';
import { type Database, platformName, type Store } from '../../database/index.ts';
import { isEmailAddress } from '../../model/index.ts';
import { parseMobile } from '../phone-numbers/index.ts';
import { ProviderError } from '../providers/index.ts';

/** Only a database that has been seeded has it. */
export const madeUpContactsStore: Store = {
  name: 'made-up-contacts',
  steps: ['CREATE TABLE made_up_contacts (contact text COLLATE "C" PRIMARY KEY)'],
};

/** A number goes by its last nine digits, which stay when an app adds or removes a country code. */
function contactOf(text: string): string | undefined {
  if (text.includes('@')) return isEmailAddress(text) ? text.toLowerCase() : undefined;
  return /^[A-Za-z]/.test(text) ? undefined : parseMobile(text)?.slice(-9);
}

/** Texts that no message could be sent to are passed over. */
export async function recordMadeUp(
  client: ClientBase,
  schema: string,
  texts: readonly (string | null)[],
): Promise<void> {
  const contacts = texts.flatMap((text) => contactOf(text?.trim() ?? '') ?? []);
  if (contacts.length === 0) return;
  await client.query(
    `INSERT INTO ${platformName(schema, 'made_up_contacts')}
     SELECT unnest($1::text[]) ON CONFLICT DO NOTHING`,
    [contacts],
  );
}

export async function refuseIfMadeUp({ pool, schema }: Database, recipient: string): Promise<void> {
  const table = platformName(schema, 'made_up_contacts');
  const exists = await pool.query('SELECT WHERE to_regclass($1) IS NOT NULL', [table]);
  if (!exists.rowCount) return;
  const found = await pool.query(`SELECT FROM ${table} WHERE contact = $1`, [contactOf(recipient)]);
  if (found.rowCount)
    throw new ProviderError('refused', `${recipient} was made up by "helium db seed".`);
}
