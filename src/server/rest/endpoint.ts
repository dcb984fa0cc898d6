import type { EntryPointOf, Parameter, Route } from '../../model/index.ts';
import {
  type Actor,
  BadInput,
  JsonInput,
  type JsonValue,
  jsonWriter,
  type JsonWriter,
  type Runtime,
  type Value,
} from '../../runtime/index.ts';
import { clientErrorOf } from './client-errors.ts';

export interface RestRequest {
  readonly actor: Actor;
  /** Of the path, after the API's name. */
  readonly segments: readonly string[];
  readonly query: Readonly<Record<string, string | string[] | undefined>>;
  /** Parses it afresh: a function may change a `json` argument, and then be run again. */
  readonly body: () => JsonValue;
}

export interface Answer {
  readonly status: number;
  readonly json?: string | undefined;
}

type ArgumentReader = (input: JsonInput, request: RestRequest) => Value;

/**
 * A route with its argument readers and its result writer prepared, so that a request only runs
 * them.
 */
export interface Endpoint {
  readonly route: EntryPointOf<'route'>;
  /** Like `/rest/clinics/patients/{id}`. */
  readonly pattern: string;
  readonly takesBody: boolean;
  readonly readers: readonly ArgumentReader[];
  /** Absent for `void`. */
  readonly write: JsonWriter | undefined;
}

export function endpointOf(
  route: EntryPointOf<'route'>,
  { shapes }: Runtime,
  apiName: string,
): Endpoint {
  const parts = route.path.map((part) =>
    'literal' in part ? part.literal : `{${part.parameter}}`,
  );
  const { parameters, returns } = route.function;
  return {
    route,
    pattern: ['/rest', apiName, ...parts].join('/'),
    takesBody: route.sources.includes('body'),
    readers: parameters.map((parameter, position) => readerOf(route, parameter, position)),
    write: returns && jsonWriter(shapes, returns, route),
  };
}

function readerOf(
  { sources, path }: Route,
  parameter: Parameter,
  position: number,
): ArgumentReader {
  const { name, type } = parameter;
  if (sources[position] === 'body') return (input, { body }) => input.read(body(), type);
  if (sources[position] === 'query')
    return (input, { query }) => readText(input, parameter, query[name]);
  const index = path.findIndex((part) => 'parameter' in part && part.parameter === name);
  return (input, { segments }) => readText(input, parameter, segments[index]);
}

function readText(
  input: JsonInput,
  { name, type }: Parameter,
  text: string | string[] | undefined,
) {
  if (text === undefined || (text === '' && type.kind !== 'string')) return null;
  if (Array.isArray(text)) throw new BadInput(name, 'It is given more than once.');
  if (text.includes('\0')) throw new BadInput(name, 'It may not hold the NUL character.');
  return input.read(text, type, name);
}

const notFound = (message: string) => ({
  status: 404,
  json: JSON.stringify({ error: { message } }),
});
const nothingFound = notFound('Not found.');
/** A caller who took this for a wrong path might well send the same change again. */
const nothingReturned = notFound(
  'The function ran and returned null. Whatever it changed has been stored.',
);

/**
 * Runs in one transaction. The reply is serialised inside it, so nothing is stored if that fails.
 */
export async function callEndpoint(
  runtime: Runtime,
  { route, readers, write }: Endpoint,
  request: RestRequest,
  warn: ((text: string) => void) | undefined,
): Promise<Answer> {
  let input: JsonInput | undefined;
  try {
    const options = { actor: request.actor, runs: route.function };
    return await runtime.transaction(options, async (context): Promise<Answer> => {
      const reading = (input = new JsonInput(
        context,
        route.method === 'PUT' ? 'replacing' : 'required',
      ));
      const given = readers.map((read) => read(reading, request));
      await reading.link();
      const result = await context.call(route.function, given);
      if (!write) return { status: context.statusCode ?? 204 };
      if (result === null) {
        if (context.statusCode) return { status: context.statusCode };
        const mayHaveChanged =
          route.function.effect !== 'pure' && route.function.effect !== 'reads';
        return route.method === 'GET' && !mayHaveChanged ? nothingFound : nothingReturned;
      }
      const json = await write(context, result);
      return { status: context.statusCode ?? 200, json };
    });
  } catch (error) {
    throw clientErrorOf(error, input) ?? error;
  } finally {
    if (warn) for (const text of input?.warnings() ?? []) warn(text);
  }
}
