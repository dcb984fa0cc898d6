import { describeUnmatchedColumn } from '../../model/index.ts';
import { describeType, types } from '../bind/types.ts';
import { error, warning } from './entry.ts';
import { didYouMean } from './spelling.ts';

const parsers = new Map([
  ['int', 'Integer:fromString'],
  ['bigint', 'Long:fromString'],
  ['decimal', 'Decimal:fromString'],
  ['uuid', 'Uuid:fromString'],
  ['date', 'Date:fromString'],
  ['datetime', 'Date:fromTimeString'],
  ['blob', 'Blob:fromString'],
]);

function conversionHint(found: string, wanted: string): string | undefined {
  if (found === `${wanted}[]`) return 'take one element, as with ".first()"';
  if (wanted === `${found}[]`) return 'append it to a collection';
  if (found === describeType(types.rows))
    return 'assign them to a collection of objects that have an attribute for each column';
  const parser = found === 'string' ? parsers.get(wanted) : undefined;
  return parser && `read it with ${parser}(…)`;
}

function lacks(what: string) {
  return (owner: string, name: string, known: Iterable<string>, misuseHint?: string) => ({
    message: `${owner} has no ${what} "${name}"`,
    hint: misuseHint ?? didYouMean(name, known),
  });
}

export const functionDiagnostics = {
  'unknown-name': error(
    'A name is neither a local, a parameter nor a variable of the unit.',
    (name: string, known: Iterable<string>, misuseHint?: string) => ({
      message: `There is no variable "${name}"`,
      hint: misuseHint ?? didYouMean(name, known),
    }),
  ),
  'unknown-unit': error(
    'The name before a colon is neither a unit, an object nor a built-in name space.',
    (name: string, known: Iterable<string>, misuseHint?: string) => ({
      message: `There is no unit, object or name space "${name}"`,
      hint: misuseHint ?? didYouMean(name, known),
    }),
  ),
  'unknown-variable': error('A unit has no variable of this name.', lacks('variable')),
  'unknown-function': error(
    'A unit, name space, object or value has no function of this name.',
    lacks('function'),
  ),
  'unknown-attribute': error(
    'An object has no attribute or relationship of this name.',
    lacks('attribute'),
  ),
  'unknown-member': error('An enum has no member of this name.', lacks('member')),
  'type-mismatch': error(
    'A value does not convert to the type that is needed here.',
    (found: string, wanted: string) => ({
      message:
        found === 'void'
          ? 'This function returns no value'
          : `Expected ${wanted}, but this is ${found}`,
      hint: conversionHint(found, wanted),
    }),
  ),
  'invalid-operands': error(
    'An operator is used on types that it does not apply to.',
    (operator: string, operands: readonly string[]) => ({
      message: `"${operator}" does not apply to ${operands.join(' and ')}`,
      hint: /^[+-] date/.test(`${operator} ${operands.join()}`)
        ? 'use a function such as Date:addDays or Date:daysBetween'
        : undefined,
    }),
  ),
  'argument-count': error(
    'A call has too many or too few arguments.',
    (name: string, given: number, signatures: readonly string[]) => ({
      message: `${name} does not take ${given} ${given === 1 ? 'argument' : 'arguments'}`,
      hint: `its signature is ${signatures.join(' or ')}`,
    }),
  ),
  'not-assignable': error(
    "Only variables, attributes and relationships can be assigned. `_id` and a user's identity attributes are read-only.",
    (what: string) => ({ message: `${what} cannot be assigned to` }),
  ),
  'unsuitable-object': error(
    'A built-in function needs a persistent object or a role, and this object is neither.',
    (name: string, object: string, need: 'persistent' | 'a role' | 'creatable') => ({
      message: `${name} does not apply to ${object}, which is not ${need}`,
      hint: {
        persistent: `declare it as "persistent object ${object}"`,
        'a role': `annotate ${object} with @Role("…")`,
        creatable: 'assign a role object to it instead',
      }[need],
    }),
  ),
  'invalid-selector': error(
    'A selector is malformed: its first argument is always the bare name of an attribute or relationship that suits it.',
    (message: string, hint?: string) => ({ message, hint }),
  ),
  'test-called': warning(
    'Only a test should call a `@Test` function. The call runs, and a failed assertion ends the caller.',
    (name: string) => ({
      message: `${name} is a test, so only other tests should call it`,
    }),
  ),
  'void-returns-value': warning(
    'A `void` function returns a value, which is worked out and then dropped.',
    (name: string) => ({
      message: `${name} is void, so it cannot return a value`,
      hint: 'give the function a return type',
    }),
  ),
  'missing-return': warning(
    'A function with a return type can reach its end, and then returns null.',
    (name: string) => ({
      message: `${name} can end without returning a value`,
      hint: 'it then gives null; write "return null;" at its end if that is meant',
    }),
  ),
  'bare-try': warning(
    'A `try` has neither `catch` nor `finally`. Its block runs, and whatever it throws is passed on.',
    () => ({
      message: 'This try catches nothing',
      hint: 'add "catch (e) { … }", or take the statements out of the try',
    }),
  ),
  'out-of-scope': warning(
    'A local is used outside the block that declares it, or before its declaration. It is null until it is set.',
    (name: string, line: number) => ({
      message: `"${name}" is declared on line ${line}, and may not have been set here`,
      hint: 'declare it earlier, in a block that encloses both places',
    }),
  ),
  redeclared: warning(
    'A local is declared twice in one block. From there on the name means the second.',
    (name: string, line: number) => ({ message: `"${name}" is already declared, on line ${line}` }),
  ),
  'object-as-string': warning('An object used as a string gives its id.', (object: string) => ({
    message: `This ${object} is turned into its id`,
    hint: 'name an attribute, or write "._id" if the id is meant',
  })),
  'live-collection-loop': warning(
    "A selector's result is live: an object that stops matching leaves it at once, so a loop that counts upwards skips the next one.",
    (collection: string) => ({
      message: `This can take an object out of "${collection}", and the loop would skip the next one`,
      hint: 'use foreach, which walks a snapshot, or count downwards',
    }),
  ),
  'missing-save': warning(
    'A new object is pointed at a stored one, and nothing calls `save()` on it. It is stored all the same, at a moment that the program does not choose.',
    (object: string) => ({
      message: `This links a new ${object}, but nothing calls save() on it`,
      hint: 'it is stored all the same; call save() once it is filled in, so that the program decides whether and when',
    }),
  ),
  'sql-concatenation': warning(
    'SQL is built by joining text with values, which lets a value change the statement.',
    () => ({
      message: 'This SQL is built by concatenation',
      hint: 'write ? in the statement, and pass each value as a further argument',
    }),
  ),
  'unmatched-column': warning(
    'A column of a `sql:query` fills no attribute, while an attribute has no column and stays null.',
    describeUnmatchedColumn,
  ),
  'sql-time-zone': warning(
    "SQL works out a day in UTC, where a selector would use the acting user's time zone.",
    (what: string) => ({
      message: `In this SQL, ${what} works in UTC, and not in the acting user's time zone`,
      hint: 'compare the column itself with date arguments such as Mez:today(), as in "at >= ? and at < ? + 1"',
    }),
  ),
  'not-built': warning(
    'Helium has this function, but this toolchain does not. The call throws when it is reached.',
    (name: string) => ({ message: `${name} is not supported yet, and throws when it is called` }),
  ),
  'unknown-form': warning(
    'Helium has not published the types that this function takes, and these fit none that this toolchain has chosen. The call throws when it is reached.',
    (form: string, signatures: readonly string[]) => ({
      message: `The meaning of ${form} is not known, so it throws when it is called`,
      hint: `write it as ${signatures.join(' or ')}`,
    }),
  ),
  'match-as-string': warning(
    '`String:regexFind` with two arguments says whether there is a match, so as a string it is `true` or `false`.',
    () => ({
      message: 'This gives "true" or "false", and not the text that is found',
      hint: 'pass 0 as a third argument to get the text',
    }),
  ),
};
