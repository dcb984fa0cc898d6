/** SQL for the keys by which rows and objects are compared. */

/** Of one size for any number of values of any length, and equal where they are, nulls included. */
export function digest(values: readonly string[]): string {
  return `sha256(convert_to(ROW(${values.join(', ')})::text, 'UTF8'))`;
}

/** Letters and signs that Unicode does not take apart, and what people type for them. */
const lookalikes = ['ØøŁłĐđĦħıƁɓƊɗƘƙƐɛƆɔ‘’ʼ‐–—ς', "oollddhhibbddkkeeoo'''---σ"];

/**
 * Text without its case, its accents and its surplus spaces. Only the accents of Latin, Greek and
 * Cyrillic go, since the marks of other scripts are vowels. ASCII is spared the costly steps.
 */
export function folded(text: string): string {
  const [from, to] = lookalikes.map((letters) => `'${letters.replaceAll("'", "''")}'`);
  const plain = `replace(translate(regexp_replace(normalize(${text}, NFKD), '[\u0300-\u036f]', '', 'g'), ${from}, ${to}), 'ß', 'ss')`;
  const letters = `CASE WHEN octet_length(${text}) = length(${text}) THEN ${text} ELSE ${plain} END`;
  // Under a Turkish collation, I would become a dotless letter.
  return `btrim(regexp_replace(lower(lower(${letters} COLLATE "C") COLLATE "default"), '[[:space:]]+', ' ', 'g'))`;
}
