import { error, warning } from './entry.ts';
import { didYouMean } from './spelling.ts';

const either = (names: readonly string[]) => names.join(', ').replace(/, ([^,]*)$/, ' or $1');

function wrongValue(what: string, value: string, wanted: string, known: readonly string[] = []) {
  return {
    message: `${what} cannot be "${value.length > 60 ? `${value.slice(0, 60)}…` : value}"`,
    hint: didYouMean(value, known) ?? `it must be ${wanted || either(known)}`,
  };
}

function missing(what: string) {
  return (name: string, known: Iterable<string>) => ({
    message: `There is no ${what} "${name}"`,
    hint: didYouMean(name, known),
  });
}

export const viewDiagnostics = {
  'invalid-xml': error(
    'A view is not well-formed XML. Nothing else in the file is reported until it is.',
    (message: string, hint?: string) => ({ message, hint }),
  ),
  'unknown-element': error(
    'A view has an element that Helium does not.',
    (name: string, known: readonly string[]) => ({
      message: `There is no element <${name}>`,
      hint:
        didYouMean(name, known) ??
        (known.length > 0 && known.length < 10 ? `here it can be ${either(known)}` : undefined),
    }),
  ),
  'misplaced-element': warning(
    'An element has no meaning inside its parent, and is ignored.',
    (name: string, parent: string, parents: readonly string[]) => ({
      message: `<${name}> has no meaning in <${parent}>, and is ignored`,
      hint:
        parents.length > 0 && parents.length < 6
          ? `it belongs in ${either(parents.map((each) => `<${each}>`))}`
          : undefined,
    }),
  ),
  'repeated-element': warning(
    'An element that can appear once appears again. The first is used.',
    (name: string, parent: string) => ({
      message: `<${parent}> already has a <${name}>, so this one is ignored`,
    }),
  ),
  'incomplete-element': error(
    'An element lacks an attribute, a child or text that it cannot do without.',
    (name: string, what: string) => ({ message: `<${name}> needs ${what}` }),
  ),
  'conflicting-elements': error(
    'A view combines elements that Helium does not allow together.',
    (message: string, hint?: string) => ({ message, hint }),
  ),
  'unknown-xml-attribute': warning(
    'An element has an attribute that means nothing to it, and is ignored.',
    (element: string, name: string, known: Iterable<string>) => ({
      message: `<${element}> has no attribute "${name}"`,
      hint: didYouMean(name, known),
    }),
  ),
  'invalid-value': error('An attribute of an element has a value that it cannot have.', wrongValue),
  'ignored-value': warning(
    'An attribute of an element has a value that means nothing here. Its default is used, or the nearest number that is allowed.',
    wrongValue,
  ),
  'unknown-view-unit': error('A view names a unit that does not exist.', missing('unit')),
  'unknown-enum': error('A select names an enum that does not exist.', missing('enum')),
  'unknown-view': error('A view is named that no `.vxml` file holds.', missing('view')),
  'wrong-kind-of-member': error(
    'A view names a variable where only a function can be called.',
    (name: string, found: string, wanted: string) => ({
      message: `"${name}" is a ${found}, not a ${wanted}`,
      hint: `a binding names it with ${found}="…"`,
    }),
  ),
  'misnamed-binding': warning(
    'A binding names a function with `variable`, or a variable with `function`. The unit has only one member of that name, and it is used.',
    (name: string, found: string, wanted: string) => ({
      message: `"${name}" is a ${found}, not a ${wanted}, and is used as such`,
      hint: `name it with ${found}="…"`,
    }),
  ),
  'unused-argument': warning(
    'A view has a value for a function that takes none. The function is called without it.',
    (name: string, type: string) => ({
      message: `${name} takes no parameters, so it does not receive the ${type}`,
      hint: `give it one ${type} parameter`,
    }),
  ),
  'no-default-unit': error(
    'A view names a function or a variable without a unit, and has no `unit` of its own.',
    (name: string, unit: string | undefined) => ({
      message: `"${name}" needs a unit`,
      hint: `write ${unit ?? 'Unit'}:${name}, or give the view unit="${unit ?? '…'}"`,
    }),
  ),
  'view-function-signature': error(
    'A view calls a function with other arguments than the function takes.',
    (name: string, wanted: string, found: string) => ({
      message: `${name} must take ${wanted} to be used here`,
      hint: `it takes ${found}`,
    }),
  ),
  'binding-type': error(
    'A binding, a path or a function gives a type that the element cannot use.',
    (name: string, found: string, wanted: string) => ({
      message: `Expected ${wanted}, but "${name}" is ${found}`,
    }),
  ),
  'unusual-binding-type': warning(
    'A binding, a path or a function gives a type that works here, but was probably not meant.',
    (name: string, found: string, wanted: string) => ({
      message: `"${name}" is ${found}, where ${wanted} is usual`,
    }),
  ),
  'invalid-path': error(
    'A path continues after a value that is not a single object.',
    (name: string, type: string, next: string) => ({
      message: `"${name}" is ${type}, which has no attribute "${next}"`,
    }),
  ),
  'ineffective-element': warning(
    'An element is allowed, but cannot do what it is there for.',
    (message: string, hint?: string) => ({ message, hint }),
  ),
  'unknown-outcome': warning(
    "An action's outcome has no `<navigation>` in its view.",
    (name: string, known: Iterable<string>) => ({
      message: `This view has no navigation for the outcome "${name}"`,
      hint: didYouMean(name, known) ?? `add <navigation outcome="${name}" target="…"/>`,
    }),
  ),
  'missing-file': warning(
    'A view names an image or a static file that the project does not have.',
    (name: string, folder: string, known: Iterable<string>) => ({
      message: `There is no "${name}" in ${folder}`,
      hint: didYouMean(name, known),
    }),
  ),
  'retired-element': warning(
    "An element belonged to Helium's retired mobile client. A placeholder is shown.",
    (name: string) => ({
      message: `<${name}> belonged to the retired mobile client, so a placeholder is shown`,
    }),
  ),
};
