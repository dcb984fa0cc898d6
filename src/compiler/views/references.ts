import type { AttributeRule } from '../../model/index.ts';
import { type CheckedType, types } from '../bind/types.ts';
import { resolvePlaceholder } from '../check/placeholders.ts';
import type { Name } from '../syntax/tree.ts';
import { imageFolder, staticFolder } from './assets.ts';
import { expectType } from './expected-types.ts';
import { checkFunction, resolvePath } from './members.ts';
import type { ViewScope } from './scope.ts';

/** Checks that what an attribute or an element's text names exists, and suits its place. */
export function checkReference(scope: ViewScope, value: Name, rule: AttributeRule): void {
  const { symbols, assets, outcomes, report, mention } = scope;
  const { text } = value;
  switch (rule.kind) {
    case 'key':
      checkKey(scope, value);
      return;
    case 'function':
      checkFunction(scope, value, rule);
      return;
    case 'path':
      checkPath(scope, value, rule);
      return;
    case 'image':
      if (!assets.image(text))
        report(value, 'missing-file', text, imageFolder, assets.imageNames());
      return;
    case 'static':
      if (!assets.static(text)) {
        report(value, 'missing-file', text, staticFolder, assets.statics.keys());
      }
      return;
    case 'role':
      checkRole(scope, value);
      return;
    case 'view': {
      const views = symbols.enums.get('DSL_VIEWS')?.members;
      const view = views?.get(text);
      if (view) mention(value, view);
      else report(value, 'unknown-view', text, views?.keys() ?? []);
      return;
    }
    case 'outcome':
      if (outcomes?.has(text) === false) report(value, 'unknown-outcome', text, outcomes);
      return;
    default:
      // Literals were checked with the file's structure. Units, enums and bindings decide what the
      // names around them mean, so `checkElement` resolves them first.
      return;
  }
}

export function resolveEnum({ symbols, report, mention }: ViewScope, name: Name): CheckedType {
  const symbol = symbols.enums.get(name.text);
  if (symbol) mention(name, symbol);
  else report(name, 'unknown-enum', name.text, symbols.enums.keys());
  return symbol ? { kind: 'enum', name: name.text } : types.unknown;
}

function checkPath(scope: ViewScope, value: Name, rule: AttributeRule & { kind: 'path' }): void {
  const { item, symbols, resolved, report } = scope;
  const trying = rule.lenient ? { ...scope, report: () => undefined } : scope;
  const path = resolvePath(trying, value, item, 'Each item');
  if (path && expectType(scope, value, path.type, rule.gives)) {
    resolved.paths.set(value, path);
  } else if (rule.lenient && item.kind === 'object') {
    const names = [...(symbols.objects.get(item.name)?.members.keys() ?? [])];
    report(value, 'ignored-value', 'The order', value.text, `an attribute of ${item.name}`, names);
  }
}

function checkRole(
  { symbols: { roles }, resolved, report, mention }: ViewScope,
  value: Name,
): void {
  const name = [...roles.keys()].find((role) => role.normalize() === value.text.normalize());
  if (name === undefined) {
    report(value, 'unknown-role', value.text, roles.keys());
  } else {
    resolved.roles.set(value, name);
    mention(value, { kind: 'role', name, location: undefined });
  }
}

function checkKey(scope: ViewScope, key: Name): void {
  const { messageCatalogue, symbols, unit, shownOn, resolved, report, mention } = scope;
  mention(key, { kind: 'translation', name: key.text, location: undefined });
  if (!messageCatalogue.has(key.text))
    report(key, 'missing-translation', key.text, messageCatalogue.keys());
  if (unit === 'unknown') return;
  if (messageCatalogue.chainedKeys.has(key.text))
    resolved.chainedLabels.push({ key: key.text, unit: unit?.name, view: shownOn });
  const unfilled = new Map<string, string | undefined>();
  for (const placeholder of messageCatalogue.placeholders(key.text)) {
    if (placeholder.unit !== undefined) continue;
    const variable = unit?.variables.get(placeholder.variable);
    const found = resolvePlaceholder(symbols, placeholder, variable, unit?.variables.keys());
    if (!found.fills) unfilled.set(placeholder.text, found.hint);
  }
  for (const [text, hint] of unfilled) report(key, 'unknown-placeholder', text, key.text, hint);
}
