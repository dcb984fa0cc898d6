import { findMember, type LocalSymbol, mentionText } from '../bind/symbols.ts';
import type { Symbols } from '../bind/symbols.ts';
import { type CheckedType, isDeclarable, types } from '../bind/types.ts';
import type { Span } from '../source.ts';
import type { Value } from './checked.ts';
import type { Checker } from './checker.ts';
import { storageOf } from './names.ts';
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
export function phrase(checker: Checker, key: Value, span: Span, optional: boolean): Value {
  const literal = literalText(key);
  const locals =
    literal === undefined ? everyShowable(checker) : shownBy(checker, literal, span, optional);
  const entries = [...new Set(locals)].map((local) =>
    list([text(local.name), typed(storageOf(local))]),
  );
  return record({ key, locals: list(entries) });
}

function everyShowable({ locals, phrasebook }: Checker): LocalSymbol[] {
  return locals.all.flatMap(({ name }) =>
    phrasebook.everyLocal.has(name) ? (locals.inScope(name) ?? locals.elsewhere(name) ?? []) : [],
  );
}

function shownBy(checker: Checker, key: string, span: Span, optional: boolean): LocalSymbol[] {
  const { locals, phrasebook, report, symbols, function: current } = checker;
  if (!optional && !phrasebook.has(key))
    report(span, 'missing-translation', key, phrasebook.keys());
  if (!optional || phrasebook.has(key)) mentionText(current.file, span, 'translation', key);
  const shown: LocalSymbol[] = [];
  const unfilled = new Set<string>();
  for (const { unit, variable, attribute, text: written } of phrasebook.placeholders(key)) {
    if (unit !== undefined) continue;
    const local = locals.inScope(variable) ?? locals.elsewhere(variable);
    if (local) shown.push(local);
    if (!local || !canShow(local.type, attribute, symbols)) unfilled.add(written);
  }
  if (!current.damaged)
    for (const written of unfilled) report(span, 'unknown-placeholder', written, key);
  return shown;
}

export function canShow(
  type: CheckedType,
  attribute: string | undefined,
  { objects }: Symbols,
): boolean {
  if (attribute === undefined || type.kind === 'unknown' || type.kind === 'exception') return true;
  const object = type.kind === 'object' ? objects.get(type.name) : undefined;
  return !!object && (attribute === '_id' || findMember(object, attribute)?.kind === 'attribute');
}
