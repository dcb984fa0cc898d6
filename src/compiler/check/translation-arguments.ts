import { isChain, type Placeholder } from '../../model/index.ts';
import { type LocalSymbol, mentionText } from '../bind/symbols.ts';
import { isDeclarable, types } from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { Value } from './typed-tree.ts';
import { type Checker, requireEffect, operation, unitNamed } from './checker.ts';
import { mayEqual } from './known-strings.ts';
import { lvalueOf } from './names.ts';
import { resolvePlaceholder } from './placeholders.ts';
import { data, list, literalText, record, text } from './values.ts';

/** A value along with its static type, for the runtime's `Typed`. */
export function typed(value: Value): Value {
  const { type } = value;
  if (type.kind === 'exception')
    return typed({ kind: 'convert', operand: value, type: types.string });
  const known = isDeclarable(type) ? type : type.kind === 'jsonvalue' ? types.json : null;
  return record({ type: data(known), value });
}

/**
 * Bundles a translation key with the locals that its message can show, for the runtime's `Phrase`.
 * An `optional` key, as in a log entry, may be plain text instead.
 */
export function translationArgument(
  checker: Checker,
  key: Value,
  span: Span,
  optional: boolean,
): Value {
  const literal = literalText(key);
  const locals =
    literal === undefined
      ? localsOfAnyMessage(checker)
      : localsOfMessage(checker, literal, span, optional);
  const entries = [...new Set(locals)].map((local) =>
    list([text(local.name), typed(lvalueOf(local))]),
  );
  const bundle = record({ key, locals: list(entries) });
  const object = objectToLoad(checker, key);
  return object === undefined
    ? bundle
    : operation(
        'loadPhrase',
        [bundle],
        types.void,
        requireEffect(checker, { effect: 'reads', object }),
      );
}

export function localNamed({ locals }: Checker, name: string): LocalSymbol | undefined {
  return locals.inScope(name) ?? locals.elsewhere(name);
}

function localsOfAnyMessage(checker: Checker): LocalSymbol[] {
  const { locals, messageCatalogue } = checker;
  return locals.all.flatMap(({ name }) =>
    messageCatalogue.everyLocal.has(name) ? (localNamed(checker, name) ?? []) : [],
  );
}

function localsOfMessage(
  checker: Checker,
  key: string,
  span: Span,
  optional: boolean,
): LocalSymbol[] {
  const { locals, messageCatalogue, report, symbols, function: current } = checker;
  if (!optional && !messageCatalogue.has(key))
    report(span, 'missing-translation', key, messageCatalogue.keys());
  if (!optional || messageCatalogue.has(key)) mentionText(current.file, span, 'translation', key);
  const shown: LocalSymbol[] = [];
  const unfilled = new Map<string, string | undefined>();
  for (const placeholder of messageCatalogue.placeholders(key)) {
    if (placeholder.unit !== undefined) continue;
    const local = localNamed(checker, placeholder.variable);
    if (local) shown.push(local);
    const found = resolvePlaceholder(symbols, placeholder, local, locals.namesInScope());
    if (!found.fills) unfilled.set(placeholder.text, found.hint);
  }
  if (!current.hasSyntaxErrors)
    for (const [written, hint] of unfilled) report(span, 'unknown-placeholder', written, key, hint);
  return shown;
}

/**
 * An object that the key's message may have to read. What is known of a computed key narrows the
 * messages that it can stand for, so that `Mez:log("Saved " + n)` leaves its function pure.
 */
function objectToLoad(checker: Checker, key: Value): string | undefined {
  const { messageCatalogue, symbols, knownStrings } = checker;
  if (messageCatalogue.chainedKeys.size === 0) return undefined;
  const pattern = knownStrings.patternOf(key, 'every iteration');
  const variableOf = ({ unit, variable }: Placeholder) =>
    unit === undefined
      ? localNamed(checker, variable)
      : unitNamed(checker, unit)?.variables.get(variable);
  for (const candidate of messageCatalogue.chainedKeys) {
    if (!mayEqual(pattern, candidate)) continue;
    for (const placeholder of messageCatalogue.placeholders(candidate).filter(isChain)) {
      const found = resolvePlaceholder(symbols, placeholder, variableOf(placeholder));
      if (found.fills && found.loads !== undefined) return found.loads;
    }
  }
  return undefined;
}
