const megabyte = 1024 * 1024;

/** docs/web-app.md states them. */
export const pageLimits = {
  /** What one page keeps between requests, apart from files. */
  stateBytes: 8 * megabyte,
  /** How long a page is kept after it was last used. */
  keptHours: 24,
  /** Pages kept for one sign-in. The oldest go first. */
  keptPages: 300,
  fileBytes: 20 * megabyte,
  /** The files of one request together. */
  uploadBytes: 60 * megabyte,
  /** The most fields in a multipart form, and in a URL-encoded one. */
  fieldsInRequest: 1000,
  plainFields: 20_000,
  /** The text fields of one request together. */
  formBytes: 4 * megabyte,
  /** The most that a select lists at once. One that has more searches. */
  listedOptions: 500,
  /** What a search lists, until its user asks for more. */
  foundOptions: 50,
  /** The options of a page's latest searches in one select, which may still be chosen. */
  offeredOptions: 1500,
  /** Up to this many stored options, a search reads the labels that PostgreSQL cannot search. */
  labelsSearchedInMemory: 10_000,
  searchLength: 200,
  mapMarkers: 2000,
} as const;

export function sizeText(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  const [size, unit] = bytes < megabyte ? [bytes / 1024, 'kB'] : [bytes / megabyte, 'MB'];
  return `${Number(size.toFixed(size < 10 ? 1 : 0))} ${unit}`;
}
