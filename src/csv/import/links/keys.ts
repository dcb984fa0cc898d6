/** SQL for the keys by which rows and objects are compared. */
import type pg from 'pg';

/** Of one size for any number of values of any length, and equal where they are, nulls included. */
export function digest(values: readonly string[]): string {
  return `sha256(convert_to(ROW(${values.join(', ')})::text, 'UTF8'))`;
}

/** Letters and signs that Unicode does not take apart, and what people type for them. */
const lookalikes = ['ØøŁłĐđĦħıƁɓƊɗƘƙƐɛƆɔ‘’ʼ‐–—ς', "oollddhhibbddkkeeoo'''---σ"];

/** Gives the SQL for a text without its case, its accents and its surplus spaces. */
export type Folding = (text: string) => string;

/** Accents count in a database that is not in UTF-8, since it cannot take letters apart. */
export async function foldingOf(client: pg.ClientBase): Promise<Folding> {
  const { rows } = await client.query<{ server_encoding: string }>('SHOW server_encoding');
  const isUnicode = rows[0]?.server_encoding === 'UTF8';
  return (text) => {
    // Under a Turkish collation, I would become a dotless letter.
    const lower = `lower(lower(${isUnicode ? unaccented(text) : text} COLLATE "C") COLLATE "default")`;
    return `btrim(regexp_replace(${lower}, '[[:space:]]+', ' ', 'g'))`;
  };
}

/**
 * Only the accents of Latin, Greek and Cyrillic go, since the marks of other scripts are vowels.
 * ASCII is spared the costly steps.
 */
function unaccented(text: string): string {
  const [from, to] = lookalikes.map((letters) => `'${letters.replaceAll("'", "''")}'`);
  const letters = `regexp_replace(normalize(${text}, NFKD), '[\u0300-\u036f]', '', 'g')`;
  return `CASE WHEN octet_length(${text}) = length(${text}) THEN ${text}
    ELSE replace(translate(${letters}, ${from}, ${to}), 'ß', 'ss') END`;
}
