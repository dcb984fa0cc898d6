import { type Context, violation } from '../../runtime/index.ts';
import { quoted } from '../quoted.ts';
import { isPresent, type ObjectMapping } from '../object-mapping.ts';
import { type Entry, reject } from './entry.ts';

/**
 * Applies the validators before anything is written. A `beforeCreate` trigger may yet fill in or
 * mend an attribute, so a new object that has one is left to be validated when it is saved.
 */
export function validator(
  context: Context,
  mapping: ObjectMapping,
  headers: readonly string[],
): (entry: Entry) => void {
  const check = partValidator(context, mapping, headers);
  return (entry) => check(entry, entry.existing === undefined);
}

function partValidator(context: Context, mapping: ObjectMapping, headers: readonly string[]) {
  const { shape } = mapping;
  const checks = shape.fields
    .filter(({ validations }) => validations.length > 0)
    .map((field) => ({
      field,
      position: mapping.fields.find((each) => each.field === field)?.position,
    }));
  const related = mapping.related.map((each) => ({
    ...each,
    check: partValidator(context, each.mapping, headers),
  }));

  return (entry: Entry, isNew: boolean): void => {
    if (isNew && shape.triggers.beforeCreate) return;
    const { values, row } = entry;
    for (const { field, position } of checks) {
      if (position === undefined && !isNew) continue;
      const value = position === undefined ? null : values[position];
      const explanation = violation(context, shape, field, value);
      if (explanation === undefined) continue;
      if (position === undefined) {
        const message = `The file has no column for ${shape.name}.${field.name}: ${sentence(explanation)}`;
        reject(entry, { message });
      } else {
        const subject = value === null ? 'An empty cell' : quoted(row.cells[position] ?? '');
        const message = `${subject} is not valid: ${sentence(explanation)}`;
        reject(entry, { column: headers[position], message });
      }
    }
    for (const { mapping: inner, check } of related)
      if (isPresent(inner, values)) check(entry, true);
  };
}

export function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}
