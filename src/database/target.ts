import { Failure, fitName, qualifiedName } from '../model/index.ts';

/** Where an app keeps its data: one schema of one PostgreSQL database. */
export interface DatabaseTarget {
  readonly url: string;
  readonly schema: string;
}

const platformSuffix = '__helium';

/** The schema beside the app's that holds our own tables, out of reach of the app's roles. */
export function platformSchema(schema: string): string {
  return fitName(schema + platformSuffix);
}

/** One of our own tables or functions, as SQL names it. */
export function platformName(schema: string, name: string): string {
  return qualifiedName(platformSchema(schema), name);
}

/** Plain names only, since role names are made from them and users write them in SQL. */
export function checkSchemaName(schema: string): void {
  const refuse = (reason: string) =>
    new Failure(`"${schema}" cannot be the name of the app's schema: ${reason}.`, {
      remedy: 'Choose another with --schema, such as my_app.',
    });
  if (!/^\w[\w-]{0,62}$/.test(schema)) {
    throw refuse('it must be 1 to 63 letters, digits, underscores or hyphens');
  }
  if (schema.startsWith('pg_') || schema === 'information_schema') {
    throw refuse('PostgreSQL keeps that name for itself');
  }
  if (schema.endsWith(platformSuffix)) {
    throw refuse(`names that end in ${platformSuffix} are for the toolchain's own tables`);
  }
}

/** Works on the text, so that a password stays hidden even in a URL too broken to parse. */
export function hidePassword(url: string): string {
  return url
    .replace(/([?&](?:ssl)?password=)[^&]*|((?:^|\s)password\s*=).*/gis, '$1$2***')
    .replace(/^((?:[a-z:]+:\/\/)?[^:/]*:)(?!\/\/).*@/is, '$1***@');
}

export function describeTarget({ url, schema }: DatabaseTarget): string {
  return `${hidePassword(url)}, schema ${schema}`;
}
