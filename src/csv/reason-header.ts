/**
 * The header of the first column in a file of rejected rows. The rows that showed how to read
 * `03/04/2021` or `1,250` are not in that file, so the header notes what they showed:
 * `(reason) (day first: born seenAt) (decimal comma: hectares)`.
 */

/** The attributes that each convention applies to. */
export type Notes = ReadonlyMap<string, readonly string[]>;

/** The brackets keep it from matching an attribute when the file is imported again. */
const title = '(reason)';

export function isReasonHeader(header: string): boolean {
  return header.startsWith(title);
}

const workbookNote = '(from a workbook)';

export function isOfWorkbook(header: string): boolean {
  return isReasonHeader(header) && header.includes(workbookNote);
}

export function reasonHeader(notes: Notes, ofWorkbook: boolean): string {
  const readings = [...notes].map(([name, paths]) => `(${name}: ${paths.join(' ')})`);
  return [title, ...(ofWorkbook ? [workbookNote] : []), ...readings].join(' ');
}

export function notesIn(header: string): Notes {
  const found = isReasonHeader(header) ? header.matchAll(/\(([a-z ]+): ([^()]+)\)/g) : [];
  return new Map([...found].map(([, name = '', paths = '']) => [name, paths.split(' ')]));
}
