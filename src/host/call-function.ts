import {
  type AppFunction,
  closestName,
  counted,
  Failure,
  memberName,
  type Parameter,
  typeName,
} from '../model/index.ts';
import {
  type Alert,
  apiCaller,
  BadInput,
  type Context,
  type Entity,
  findByIds,
  JsonInput,
  type JsonValue,
  jsonWriter,
  listOf,
  parseJson,
  parseUuid,
  type Profile,
  ProgramError,
  type Runtime,
  type Shape,
  type Value,
} from '../runtime/index.ts';

/** A call that cannot be made as it was written. */
export class BadCall extends Failure {}

export interface CallOutcome {
  /** The result in the JSON of inbound REST. Absent for `void`. */
  readonly result: JsonValue | undefined;
  readonly alerts: readonly Alert[];
  /** Warnings about fields of the arguments that were ignored. */
  readonly warnings: readonly string[];
}

function signatureOf(callee: AppFunction): string {
  const parameters = callee.parameters.map(({ type, name }) => `${typeName(type)} ${name}`);
  return `${memberName(callee)}(${parameters.join(', ')})`;
}

/** The function named `Unit:function`, which must take this many arguments. */
export function findCallee(
  functions: ReadonlyMap<string, AppFunction>,
  name: string,
  argumentCount: number,
): AppFunction {
  const callee = functions.get(name);
  if (!callee)
    throw new BadCall(`The app has no function "${name}".`, {
      remedy: suggestion(functions, name),
    });
  const { length } = callee.parameters;
  if (length === argumentCount) return callee;
  throw new BadCall(`${name} takes ${counted(length, 'argument')}, not ${argumentCount}.`, {
    remedy: `It is ${signatureOf(callee)}. Write null for an argument that has no value.`,
  });
}

function suggestion(functions: ReadonlyMap<string, AppFunction>, typed: string): string {
  const all = [...functions.values()];
  const [unit, bare = typed] = typed.split(':');
  const closestBare = closestName(
    bare,
    all.map(({ name }) => name),
  );
  const alike = all.filter(({ name }) => name === closestBare).map(memberName);
  const closest = closestName(typed, functions.keys()) ?? alike.join('" or "');
  if (closest) return `Did you mean "${closest}"?`;
  const siblings = all.filter((each) => each.unit === unit).map(({ name }) => name);
  return siblings.length > 0
    ? `${unit ?? ''} has: ${siblings.join(', ')}.`
    : 'Name one as Unit:function.';
}

/** Calls a function in one transaction, with arguments as they are typed on a command line. */
export function callWithText(
  runtime: Runtime,
  callee: AppFunction,
  texts: readonly string[],
  profile?: Profile,
): Promise<CallOutcome> {
  const write = callee.returns && jsonWriter(runtime.shapes, callee.returns);
  const actor = { profile, ...apiCaller };
  return runtime.transaction({ actor, runs: callee }, async (context) => {
    const input = new JsonInput(context, 'optional');
    const given: Value[] = [];
    try {
      for (const [position, parameter] of callee.parameters.entries())
        given.push(await readArgument(context, input, parameter, texts[position] ?? 'null'));
      await input.link();
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      throw new BadCall(error.message, { remedy: `The function is ${signatureOf(callee)}.` });
    }
    const value = await context.call(callee, given);
    const result = write && parseJson(await write(context, value));
    return { result, alerts: context.alerts, warnings: input.warnings() };
  });
}

async function readArgument(
  context: Context,
  input: JsonInput,
  { name, type }: Parameter,
  text: string,
): Promise<Value> {
  const { shapes } = context.runtime;
  if (text === 'null') return null;
  if (type.kind === 'object' && !text.trimStart().startsWith('{'))
    return (await storedObjects(context, shapes.get(type.name), [text], name))[0] ?? null;
  if (!['object', 'collection', 'json', 'jsonarray'].includes(type.kind))
    return input.read(text, type, name);

  const json = parseArgument(text, name);
  if (type.kind === 'collection' && type.element.kind === 'object' && isListOfTexts(json)) {
    const shape = shapes.get(type.element.name);
    return listOf(shape, await storedObjects(context, shape, json, name));
  }
  return input.read(json, type, name);
}

function isListOfTexts(json: JsonValue): json is string[] {
  return Array.isArray(json) && json.every((item) => typeof item === 'string');
}

function parseArgument(text: string, name: string): JsonValue {
  try {
    return parseJson(text);
  } catch (error) {
    throw error instanceof ProgramError ? new BadInput(name, error.message) : error;
  }
}

async function storedObjects(
  context: Context,
  shape: Shape,
  texts: readonly string[],
  name: string,
): Promise<Entity[]> {
  const ids = texts.map((text) => {
    const id = shape.persistent && parseUuid(text);
    if (id) return id;
    const forms = shape.persistent ? 'by its id, or as JSON' : 'as JSON';
    throw new BadInput(name, `Give a ${shape.name} ${forms}.`);
  });
  const found = await findByIds(context, shape, ids);
  return ids.map((id) => {
    const entity = found.get(id);
    if (entity) return entity;
    throw new BadInput(name, `There is no ${shape.name} with the id ${id}.`);
  });
}
