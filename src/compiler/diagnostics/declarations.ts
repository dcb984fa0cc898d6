import { type Location, locationName } from '../source.ts';
import { error, warning } from './entry.ts';
import { didYouMean } from './spelling.ts';

const foreignTypeNames = new Map([
  ['boolean', 'bool'],
  ['integer', 'int'],
  ['long', 'bigint'],
  ['double', 'decimal'],
  ['float', 'decimal'],
  ['timestamp', 'datetime'],
]);

export const declarationDiagnostics = {
  'duplicate-name': error(
    'Two declarations of one kind share a name.',
    (what: string, name: string, first: Location | undefined) => ({
      message: first
        ? `There is already ${what} named "${name}", at ${locationName(first)}`
        : `There is already ${what} named "${name}", built in`,
      hint: 'give this one another name',
    }),
  ),
  'repeated-declaration': warning(
    'An enum lists a member twice, or a unit declares a variable twice with one type. The two are one.',
    (name: string) => ({ message: `"${name}" is already declared`, hint: 'remove this one' }),
  ),
  'restricted-attribute': warning(
    'Helium has not published whom `@Restrict` on an attribute shuts out. So a widget that names the attribute shows a notice in its place, to every role. Functions, messages and REST replies still reach it.',
    (name: string) => ({
      message: `@Restrict on an attribute is not supported, so no widget that names ${name} is shown to anyone`,
      hint: "remove it, and give those widgets a <visible> that tests the user's role",
    }),
  ),
  'unknown-type': error(
    'A type is neither a primitive, an enum nor an object.',
    (name: string, known: Iterable<string>) => {
      const ours = foreignTypeNames.get(name.toLowerCase());
      return {
        message: `There is no type "${name}"`,
        hint: ours ? `Helium calls it "${ours}"` : didYouMean(name, known),
      };
    },
  ),
  'enum-name': error("An enum's name has no lower-case letters.", (name: string) => ({
    message: `The name of enum "${name}" must be in upper case`,
    hint: `call it ${name.replace(/([a-z\d])([A-Z])/g, '$1_$2').toUpperCase()}`,
  })),
  'attribute-type': error(
    'An attribute holds a primitive or an enum. Objects are linked by relationships.',
    (type: string, hint: string) => ({ message: `An attribute cannot be of type ${type}`, hint }),
  ),
  'tracked-json': error(
    'A persistent object with a `json` attribute cannot be synchronised, and must say so.',
    (object: string) => ({
      message: `${object} is persistent and has a json attribute, so it must be marked @NotTracked`,
      hint: `write @NotTracked above ${object}`,
    }),
  ),
  'invalid-relationship': error(
    'A relationship has one multiplicity, names an object without `[]`, and may end in `via`.',
    (message: string, hint: string) => ({ message, hint }),
  ),
  'implied-relationship': warning(
    'A member whose type is an object has no multiplicity, and is taken to be `@ManyToOne`.',
    (target: string, name: string) => ({
      message: `"${name}" has no multiplicity, so it is taken to be @ManyToOne`,
      hint: `write it as @ManyToOne ${target} ${name};`,
    }),
  ),
  'storage-name-clash': error(
    'Table and column names are in lower case and at most 63 bytes long, so two names in the model can map to the same one.',
    (kind: 'table' | 'column', name: string, first: string, second: string) => ({
      message: `${first} and ${second} would both be stored in ${kind} "${name}"`,
      hint: 'rename one of them',
    }),
  ),
  'unknown-validator': error(
    'An annotation on an attribute names no validator.',
    (name: string, known: Iterable<string>) => ({
      message: `There is no validator "${name}"`,
      hint: didYouMean(name, known),
    }),
  ),
  'invalid-rule': error(
    'A validator is made of `notnull()`, `minlen(n)`, `maxlen(n)`, `minval(x)`, `maxval(x)` and `regex("…")`.',
    (message: string, hint: string | undefined) => ({ message, hint }),
  ),
  'rule-ignored': warning(
    'Lengths and patterns apply to strings, and values to numbers. On other attributes they have no effect.',
    (rule: string, validator: string, type: string) => ({
      message: `The ${rule} rule of ${validator} has no effect on a value of type ${type}`,
    }),
  ),
  'validator-ignored': warning(
    'Validators apply to attributes. On a relationship they have no effect.',
    (validator: string, name: string) => ({
      message: `@${validator} has no effect on the relationship "${name}"`,
      hint: 'test the link in a function or a trigger',
    }),
  ),
  'invalid-pattern': warning(
    "A regular expression is not valid in Java's dialect, and will throw when it is used.",
    (problem: string) => ({ message: `This regular expression is invalid: ${problem}` }),
  ),
  'ambiguous-role': warning(
    'Spaces and hyphens become `_` in `DSL_ROLES`, so a menu item that it gives to one of these roles goes to both.',
    (role: string, other: string, member: string) => ({
      message: `The roles "${role}" and "${other}" are both DSL_ROLES.${member}`,
      hint: 'give one of them another name',
    }),
  ),
  'unknown-role': error(
    'A role is named that no `@Role` annotation declares.',
    (name: string, known: Iterable<string>) => ({
      message: `There is no role "${name}"`,
      hint: didYouMean(name, known) ?? `declare it with @Role("${name}") on an object`,
    }),
  ),
  'trigger-never-runs': warning(
    'An in-memory object is never updated or deleted in the database, so only its create triggers run.',
    (event: string, object: string) => ({
      message: `${event} never runs, because ${object} is not persistent`,
    }),
  ),
};
