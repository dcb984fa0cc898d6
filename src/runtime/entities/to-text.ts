import { type Type, typeName } from '../../model/index.ts';
import type { Blob } from '../values/blob.ts';
import { dateText, datetimeText } from '../values/dates.ts';
import { type JsonValue, writeJson } from '../values/json.ts';
import { decimalText } from '../values/numbers.ts';
import type { Entity } from './entity.ts';
import type { Value } from './value.ts';

/** The text of a value, as when it is assigned to a `string`. */
export function toText(context: { readonly timeZone: string }, value: Value, type: Type): string {
  if (value === null) return 'null';
  switch (type.kind) {
    case 'decimal':
      return decimalText(value as number);
    case 'date':
      return dateText(value as number);
    case 'datetime':
      return datetimeText(value as number, context.timeZone);
    case 'json':
    case 'jsonarray':
      return writeJson(value as JsonValue);
    case 'blob':
      return (value as Blob).name ?? '';
    case 'object':
      return (value as Entity).id;
    case 'collection':
      // Listing objects could take a query, which a conversion cannot wait for.
      return Array.isArray(value)
        ? `[${value.map((element) => toText(context, element, type.element)).join(', ')}]`
        : typeName(type);
    default:
      return (value as string | number | bigint | boolean).toString();
  }
}
