/** A cell that lists several values, as that of a many-to-many relationship does. */

export function listText(items: readonly string[]): string {
  return items
    .map((item) => (/[";|,\r\n]|^\s|\s$/.test(item) ? `"${item.replaceAll('"', '""')}"` : item))
    .join('; ');
}

const quotedItem = /(?<=^|[;|,\n])\s*"((?:[^"]|"")*)"\s*(?=$|[;|,\n])/g;

/** The items, which are split at the first of these that the cell has outside quotes: `\n;|,`. */
export function listItems(cell: string): string[] {
  const unquoted = cell.replace(quotedItem, '');
  const separator = ['\n', ';', '|', ','].find((each) => unquoted.includes(each)) ?? ';';
  const item = new RegExp(`\\s*"((?:[^"]|"")*)"\\s*?(?=$|[${separator}])|[^${separator}]+`, 'g');
  return [...cell.matchAll(item)]
    .map(([plain, quoted]) => (quoted ? quoted.replaceAll('""', '"') : plain.trim()))
    .filter(Boolean);
}
