import { willEditJson } from '../lifecycle/assign.ts';
import { ProgramError } from '../program-error.ts';
import { describeJson } from '../values/json-conversion.ts';
import type { JsonObject, JsonValue } from '../values/json.ts';
import type { BuiltInContext } from './context.ts';

function asObject(value: JsonValue, method: string): JsonObject {
  if (value instanceof Map) return value;
  const remedy = Array.isArray(value) ? ' Assign it to a json[] to reach its elements.' : '';
  throw new ProgramError(
    `${method} needs a JSON object, but this value is ${describeJson(value)}.${remedy}`,
  );
}

export const json = {
  'json.jsonGet': (_: unknown, object: JsonValue, key: string) =>
    asObject(object, 'jsonGet').get(key) ?? null,
  'json.jsonPut': (context: BuiltInContext, target: JsonValue, key: string, value: JsonValue) => {
    const object = asObject(target, 'jsonPut');
    willEditJson(context, object, value);
    context.undo.set(object, key, value);
  },
  'json.jsonRemove': (context: BuiltInContext, target: JsonValue, key: string) => {
    const object = asObject(target, 'jsonRemove');
    if (object.has(key)) willEditJson(context, object, null);
    context.undo.keepContents(object);
    object.delete(key);
  },
  'json.jsonContains': (_: unknown, object: JsonValue, key: string) =>
    asObject(object, 'jsonContains').has(key),
  'json.jsonKeys': (_: unknown, object: JsonValue) => [...asObject(object, 'jsonKeys').keys()],
};
