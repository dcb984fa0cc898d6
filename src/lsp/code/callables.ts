import {
  type CheckedType,
  hasReceiver,
  methodPrefixes,
  namesUnder,
  objectIn,
  type ObjectSymbol,
  overloadsOf,
  selectorForms,
  signatureOf,
  type Symbols,
  type UnitSymbol,
  unmetRequirement,
} from '../../compiler/index.ts';
import { commentOf, declarationOf, parameterLabels } from '../descriptions.ts';
import { findNameSpace } from './name-spaces.ts';

/** A function, a built-in or a selector, in the one form that completion, help and hover need. */
export interface Callable {
  readonly name: string;
  readonly label: string;
  readonly parameters: readonly CallableParameter[];
  readonly doc: string | undefined;
  /** The object whose members its selectors and attribute names refer to. */
  readonly object?: ObjectSymbol;
}

export interface CallableParameter {
  /** A part of the callable's label. */
  readonly label: string;
  /** A word of the built-ins' table, such as `key`, or a selector's `member` or `relationship`. */
  readonly takes?: string;
  readonly repeats?: boolean;
}

export function functionsOf(unit: UnitSymbol | undefined): Callable[] {
  return [...(unit?.functions.values() ?? [])].map((symbol) => ({
    name: symbol.name,
    label: declarationOf(symbol),
    parameters: parameterLabels(symbol).map((label) => ({ label })),
    doc: commentOf(symbol),
  }));
}

function builtInsUnder(prefix: string, object?: ObjectSymbol): Callable[] {
  return namesUnder(prefix).flatMap((name) =>
    overloadsOf(prefix, name).map((overload) => {
      const general = signatureOf(overload);
      const label = object ? general.replace(/\bT\b/g, object.name) : general;
      const labels = label.slice(label.indexOf('(') + 1, -1).split(', ');
      const parameters = overload.parameters
        .slice(hasReceiver(overload) ? 1 : 0)
        .map(({ type, variadic }, at) => ({
          label: labels[at] ?? '',
          takes: type,
          repeats: variadic,
        }));
      return { name, label, parameters, doc: overload.doc, object };
    }),
  );
}

const selectorWords = new Map([
  ['attribute', 'member'],
  ['relationship', 'relationship'],
  ['selector', 'selector'],
  ['…', 'selector'],
]);

export function selectorsOf(object: ObjectSymbol): Callable[] {
  return [...selectorForms].map(([name, { parameters, doc }]) => ({
    name,
    label: `${object.name}[] ${name}(${parameters.join(', ')})`,
    parameters: parameters.map((label) => ({
      label,
      takes: selectorWords.get(label),
      repeats: label === '…',
    })),
    doc,
    object,
  }));
}

/** What can be called after `Owner:`. */
export function callablesOfOwner(owner: string, { objects, units }: Symbols): Callable[] {
  const object = objects.get(owner);
  const ofType = object
    ? [...builtInsUnder('T:', object), ...selectorsOf(object)].filter(
        ({ name }) => !unmetRequirement(object, name),
      )
    : [];
  const nameSpace = findNameSpace(owner);
  return [
    ...ofType,
    ...functionsOf(units.get(owner)),
    ...(nameSpace ? builtInsUnder(nameSpace.prefix) : []),
  ];
}

export function methodsOf(type: CheckedType, { objects }: Symbols): Callable[] {
  const object = objects.get(objectIn(type) ?? '');
  const isUser = object?.role !== undefined || object?.name === 'Identity';
  return methodPrefixes(type)
    .filter((prefix) => isUser || !prefix.startsWith('role'))
    .flatMap((prefix) => builtInsUnder(prefix, object));
}

export function parameterAt({ parameters }: Callable, position: number): number {
  const repeating = parameters.findIndex(({ repeats }) => repeats);
  return repeating >= 0 ? Math.min(position, repeating) : position;
}
