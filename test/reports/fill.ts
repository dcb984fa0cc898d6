import { withTransaction } from '../../src/database/index.ts';
import { type FillRequest, fillReport, type Page } from '../../src/reports/index.ts';
import { databaseOfFile } from '../support/database.ts';

export const database = databaseOfFile();

interface Options extends Partial<FillRequest> {
  /** By their paths in the project. The report is `reports/main.jrxml`. */
  files?: Record<string, string | Uint8Array>;
  /** Parameters that a user typed, and those that the app itself gives. */
  typed?: Record<string, unknown>;
  trusted?: Record<string, unknown>;
}

export function request(jrxml: string, { files, typed = {}, trusted = {}, ...rest }: Options) {
  const all = { 'reports/main.jrxml': jrxml, ...files };
  const entries = (values, isTrusted) =>
    Object.entries(values).map(([name, value]) => [name, { value, trusted: isTrusted }] as const);
  return {
    file: 'reports/main.jrxml',
    parameters: new Map([...entries(typed, false), ...entries(trusted, true)]),
    readFile: async (path) => (path in all ? Buffer.from(all[path]) : undefined),
    objects: [],
    timeZone: 'UTC',
    locale: 'en',
    ...rest,
  } as FillRequest;
}

export async function fill(jrxml: string, options: Options = {}): Promise<Page[]> {
  const run = async (connection) => {
    const pages = [];
    for await (const page of fillReport(request(jrxml, { connection, ...options })))
      pages.push(page);
    return pages;
  };
  return options.connection ? run(options.connection) : withTransaction(database(), run);
}

/** Each page as one line, such as `Title@0 1@20`. A text that is not at the left shows its x too. */
export async function layout(jrxml: string, options?: Options): Promise<string[]> {
  const shown = (each) =>
    each.lines?.map(({ runs }) => runs.map(({ text }) => text).join('')).join('/') ??
    `[${each.kind}]`;
  return (await fill(jrxml, options)).map(({ elements }) =>
    elements.map((each) => `${shown(each)}@${each.x ? `${each.x},` : ''}${each.y}`).join(' '),
  );
}

/** The texts of all the pages. */
export async function texts(jrxml: string, options?: Options): Promise<string[]> {
  return (await fill(jrxml, options)).flatMap(({ elements }) =>
    elements.map((each) => (each.kind === 'text' ? each.text : `[${each.kind}]`)),
  );
}
