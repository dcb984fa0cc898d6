import { warning } from './entry.ts';

/** What works here and Helium refuses, each with what to write in its place. */
const remedies = {
  chain: 'put the first part in a variable',
  placeholder: 'put the related object in a variable, and name that in the message',
  unit: 'give it a function',
  statement: 'assign its result to a variable',
  'body without braces': 'put it between { and }',
  'block or empty statement': 'remove the braces or the semicolon',
  increment: 'write "x = x + 1" for anything but a plain variable',
  'start of a loop': 'give the variable a value',
  'loop condition': 'make it one comparison, such as "done == false"',
  'double negation': 'put the operand in parentheses',
  number: 'write it without an exponent or a leading zero, and end a bigint in a small "l"',
  'receiver of save()': 'put the object in a local variable',
  signature: "use one of the function's forms that the reference does not mark as ours",
  'computed argument': 'write it out, as a string in double quotes or a member of an enum',
  attachment: 'write it as {"report.jrxml", fileName()}',
  'spelling of String':
    'write "String:", since only concat, length and split are also in "Strings:"',
  'selector inside and': 'use intersect, which takes any selectors',
  'combination of one selector': 'write that selector alone',
  'owner of a selector': 'write the selector alone, without a name and a colon before it',
  'spelling of a selector': 'write "greaterOrEqual"',
  'reserved word as a name': 'choose another name',
  "enum's name": 'use only capitals and underscores, starting with a capital',
  'list of members': 'give the enum a member, and put no comma after the last',
  'empty validator': 'give it a rule',
  'space in "[]"': 'remove the space',
  'order of members': 'put the attributes first, then the relationships, and then the triggers',
  'variable after a function': "move it above the unit's first function",
  'declaration after a unit': 'move it above the unit, or to a file of its own',
  element: 'give it the attributes that Helium requires',
  'order of elements': "put them in the order of Helium's schema",
};

export type Unportable = keyof typeof remedies;

export const portabilityDiagnostics = {
  'not-portable': warning(
    'With `--portable`: something that works here, but that [Helium refuses](existing-app.md#what-helium-refuses).',
    (what: Unportable, remedy?: string) => ({
      message: `Helium does not accept this ${what}`,
      hint: remedy ?? remedies[what],
    }),
  ),
};
