import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver/node';
import { type Analysis, typeOfText, type UnitSymbol } from '../../compiler/index.ts';
import type { AttributeRule } from '../../model/index.ts';
import {
  membersOf,
  type Completions,
  completions,
  symbolItems,
  translationKeys,
  words,
} from '../completion-items.ts';
import { ancestry, childOf, type Tag, valueOf } from './tags.ts';

const { EnumMember, File, Value } = CompletionItemKind;

/** Completes an attribute's value or an element's text, of which `typed` is before the caret. */
export function completeValue(
  analysis: Analysis,
  tag: Tag,
  rule: AttributeRule,
  typed: string,
): Completions {
  const { symbols } = analysis;
  const view = ancestry(tag).find(({ name }) => name.text.endsWith('view'));
  const home = symbols.units.get(valueOf(view, 'unit') ?? '');
  switch (rule.kind) {
    case 'variable':
    case 'getter':
    case 'function': {
      const [word = '', unitName] = typed.split(':').reverse();
      const unit = unitName === undefined ? home : symbols.units.get(unitName);
      const units = unitName === undefined ? symbols.units.values() : [];
      return completions(word, symbolItems([...membersFor(rule, unit), ...units]));
    }
    case 'steps':
    case 'path': {
      const steps = typed.split('.');
      const word = steps.pop() ?? '';
      const start = rule.kind === 'steps' ? rootOf(tag.parent) : itemOf(tag);
      const type = typeOfText(analysis, [start, ...steps].join('.'), { home, locals: [] });
      return completions(word, membersOf(type, symbols));
    }
    default:
      return completions(typed, plainValues(analysis, rule, view));
  }
}

/** A unit's variables, or those of its functions that have as many parameters as will be given. */
function membersFor(rule: AttributeRule, unit: UnitSymbol | undefined) {
  if (rule.kind === 'variable') return unit?.variables.values() ?? [];
  const { takes, mayIgnore } = rule.kind === 'function' ? rule : {};
  return [...(unit?.functions.values() ?? [])].filter(({ parameters: { length }, returns }) => {
    if (rule.kind === 'getter') return length === 0 && returns.kind !== 'void';
    return length === 0 ? !takes || mayIgnore : length === 1 && takes;
  });
}

/** A binding without its path, as the expression that would read it. */
function rootOf(binding: Tag | undefined): string {
  return valueOf(binding, 'variable') ?? `${valueOf(binding, 'function') ?? ''}()`;
}

/** An expression for one item of the nearest collection source. */
function itemOf(tag: Tag): string {
  const [source] = ancestry(tag).flatMap((each) => childOf(each, 'collectionSource') ?? []);
  const path = valueOf(childOf(source, 'attribute'), 'name');
  return [rootOf(source), ...(path ? [path] : []), 'first()'].join('.');
}

function plainValues(
  analysis: Analysis,
  rule: AttributeRule,
  view: Tag | undefined,
): CompletionItem[] {
  const { symbols, views } = analysis;
  switch (rule.kind) {
    case 'boolean':
      return words(['true', 'false'], Value);
    case 'choice':
      return words(rule.values, EnumMember);
    case 'key':
      return translationKeys(analysis);
    case 'image':
    case 'icon':
      return words(views.assets.imageNames(), File);
    case 'static':
      return words(views.assets.statics.keys(), File);
    case 'unit':
      return symbolItems(symbols.units.values());
    case 'enum':
      return symbolItems(symbols.enums.values());
    case 'role':
      return words(symbols.roles.keys(), Value);
    case 'view':
      return words(symbols.enums.get('DSL_VIEWS')?.members.keys() ?? [], File);
    case 'outcome': {
      const rules = view?.children.filter(({ name }) => name.text === 'navigation') ?? [];
      return words(
        rules.flatMap((each) => valueOf(each, 'outcome') ?? []),
        Value,
      );
    }
    default:
      return [];
  }
}
