/** Reads the engine's configuration file, in the format of Helium's own engine. */
import { parseTree, type Node, type ParseError } from 'jsonc-parser';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { closestName, Failure, type Place } from '../../model/index.ts';
import { options, otherSpellings, type SyncConfig } from './options.ts';

export type { EnrolmentConfig, SyncConfig } from './options.ts';

export interface ParsedConfig {
  /** Its paths are absolute. */
  readonly config: SyncConfig;
  readonly warnings: readonly string[];
}

/** Where each option stands in the text, and how it is spelt there, by its dotted name. */
type SeenOptions = Map<string, { readonly offset: number; readonly name: string }>;

/** An unknown option is only warned of, so that a file written for another release still works. */
export function parseConfig(text: string, file: string): ParsedConfig {
  const placeOf = (offset: number): Place => {
    const lines = text.slice(0, offset).split('\n');
    return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
  };
  const seenOptions: SeenOptions = new Map();
  const warnings: string[] = [];

  function valueOf(node: Node, schema: z.core.$ZodType, path: string): unknown {
    if (node.type === 'array') return node.children?.map((item): unknown => item.value);
    if (node.type === 'number' && !Number.isSafeInteger(node.value)) {
      return text.slice(node.offset, node.offset + node.length);
    }
    if (node.type !== 'object') return node.value;
    const shape = shapeOf(schema);
    const values: Record<string, unknown> = {};
    for (const { offset, children: [keyNode, valueNode] = [] } of node.children ?? []) {
      const spelling = String(keyNode?.value);
      const key = otherSpellings.get(spelling) ?? spelling;
      const member = shape.get(key);
      if (!member) {
        const closest = closestName(key, shape.keys());
        const hint = closest ? ` Did you mean "${closest}"?` : '';
        warnings.push(`There is no option "${path}${spelling}", so it is ignored.${hint}`);
      } else if (valueNode && valueNode.type !== 'null') {
        seenOptions.set(path + key, { offset, name: path + spelling });
        values[key] = valueOf(valueNode, member, `${path}${key}.`);
      }
    }
    return values;
  }

  const refuse = (path: readonly PropertyKey[], wanted: string): Failure => {
    const keys = path.filter((key) => typeof key === 'string');
    const name = keys.join('.');
    const seen = seenOptions.get(name);
    const place = placeOf((seen ?? seenOptions.get(keys.slice(0, -1).join('.')))?.offset ?? 0);
    if (name === '') return new Failure(`The configuration must be ${wanted}.`, { place });
    if (seen) return new Failure(`"${seen.name}" must be ${wanted}.`, { place });
    const remedy = [`Add it: it must be ${wanted}.`, ...warnings].join('\n');
    return new Failure(`The configuration lacks "${name}".`, { place, remedy });
  };

  const result = options.safeParse(valueOf(parseJson(text, placeOf), options, ''));
  if (!result.success) {
    const [issue] = result.error.issues;
    throw refuse(issue?.path ?? [], issue?.message ?? 'valid');
  }
  const { workingDirectory, helium, journey, journeyToHelium } = result.data;
  if (!journey.restAPICredentials && journey.token === undefined)
    throw refuse(['journey', 'restAPICredentials'], 'given, unless "journey.token" is');
  const [, baseUrl = '', idInUrl] =
    /^(.*?)(?:\/api\/v4(?:\/([^/]+))?)?\/*$/.exec(journey.baseUrl) ?? [];
  if (idInUrl !== undefined && idInUrl !== encodeURIComponent(journey.appId))
    throw refuse(['journey', 'appId'], `the id with which "journey.baseUrl" ends, ${idInUrl}`);
  for (const key of ['dbServer', 'dbName', 'dbCredentials'] as const) {
    if ((helium.dbServer ?? helium.dbName ?? helium.dbCredentials) && !helium[key]) {
      throw refuse(['helium', key], 'given whenever dbServer, dbName or dbCredentials is');
    }
  }
  const { oplogFile } = journeyToHelium;
  const config = {
    ...result.data,
    journey: { ...journey, baseUrl },
    workingDirectory: resolve(dirname(file), workingDirectory),
    journeyToHelium: {
      ...journeyToHelium,
      oplogFile: oplogFile && resolve(dirname(file), oplogFile),
    },
  };
  return { config, warnings };
}

/** The database that the configuration names, if it names one. */
export function configuredUrl({ helium }: SyncConfig): string | undefined {
  const { dbServer, dbPort, dbName, dbCredentials } = helium;
  if (!dbServer || !dbName || !dbCredentials) return undefined;
  const host = dbServer.includes(':') ? `[${dbServer}]` : encodeURIComponent(dbServer);
  const login = [dbCredentials.userName, dbCredentials.password].map(encodeURIComponent).join(':');
  return `postgres://${login}@${host}:${dbPort}/${encodeURIComponent(dbName)}`;
}

function parseJson(text: string, placeOf: (offset: number) => Place): Node {
  const errors: ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    if (tree && errors.length === 0) return tree;
  } catch (error) {
    // The JSON is nested too deeply.
    if (!(error instanceof RangeError)) throw error;
  }
  throw new Failure('The configuration is not valid JSON.', {
    place: placeOf(errors[0]?.offset ?? 0),
    remedy: 'Look here for a missing comma, brace or straight double quote.',
  });
}

function shapeOf(schema: z.core.$ZodType): Map<string, z.core.$ZodType> {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodPrefault) {
    return shapeOf(schema.unwrap());
  }
  return new Map(
    schema instanceof z.ZodObject ? Object.entries<z.core.$ZodType>(schema.shape) : [],
  );
}
