import type { AttributeRule } from '../../model/index.ts';
import { type CheckedType, types } from '../bind/types.ts';
import { canShow } from '../check/phrases.ts';
import type { Name } from '../syntax/tree.ts';
import { imageFolder, staticFolder } from './assets.ts';
import { expectType } from './expectations.ts';
import { checkFunction, resolvePath } from './members.ts';
import type { ViewScope } from './scope.ts';

/** Checks that what an attribute or an element's text names exists, and suits its place. */
export function checkReference(scope: ViewScope, value: Name, rule: AttributeRule): void {
  const { symbols, assets, outcomes, report, mention } = scope;
  const { text } = value;
  switch (rule.kind) {
    case 'key':
      return checkKey(scope, value);
    case 'function':
      return checkFunction(scope, value, rule);
    case 'path': {
      const trying = rule.lenient ? { ...scope, report: () => undefined } : scope;
      const path = resolvePath(trying, value, scope.item, 'Each item');
      if (path && expectType(scope, value, path.type, rule.gives)) {
        scope.meanings.paths.set(value, path);
      } else if (rule.lenient && scope.item.kind === 'object') {
        const names = [...(symbols.objects.get(scope.item.name)?.members.keys() ?? [])];
        report(
          value,
          'ignored-value',
          'The order',
          text,
          `an attribute of ${scope.item.name}`,
          names,
        );
      }
      return;
    }
    case 'image':
      if (!assets.image(text))
        report(value, 'missing-file', text, imageFolder, assets.imageNames());
      return;
    case 'static':
      if (!assets.static(text)) {
        report(value, 'missing-file', text, staticFolder, assets.statics.keys());
      }
      return;
    case 'role': {
      const name = [...symbols.roles.keys()].find((role) => role.normalize() === text.normalize());
      if (name === undefined) return report(value, 'unknown-role', text, symbols.roles.keys());
      scope.meanings.roles.set(value, name);
      return mention(value, { kind: 'role', name, location: undefined });
    }
    case 'view': {
      const views = symbols.enums.get('DSL_VIEWS')?.members;
      const view = views?.get(text);
      return view ? mention(value, view) : report(value, 'unknown-view', text, views?.keys() ?? []);
    }
    case 'outcome':
      if (outcomes?.has(text) === false) report(value, 'unknown-outcome', text, outcomes);
      return;
    default:
      // Literals were checked with the file's shape. Units, enums and bindings decide what the
      // names around them mean, so they are resolved first, by the walk.
      return;
  }
}

export function resolveEnum({ symbols, report, mention }: ViewScope, name: Name): CheckedType {
  const symbol = symbols.enums.get(name.text);
  if (symbol) mention(name, symbol);
  else report(name, 'unknown-enum', name.text, symbols.enums.keys());
  return symbol ? { kind: 'enum', name: name.text } : types.unknown;
}

function checkKey({ phrasebook, symbols, unit, report, mention }: ViewScope, key: Name): void {
  mention(key, { kind: 'translation', name: key.text, location: undefined });
  if (!phrasebook.has(key.text)) report(key, 'missing-translation', key.text, phrasebook.keys());
  if (unit === 'unknown') return;
  const unfilled = phrasebook.placeholders(key.text).filter((placeholder) => {
    if (placeholder.unit !== undefined) return false;
    const variable = unit?.variables.get(placeholder.variable);
    return !variable || !canShow(variable.type, placeholder.attribute, symbols);
  });
  for (const text of new Set(unfilled.map((each) => each.text))) {
    report(key, 'unknown-placeholder', text, key.text);
  }
}
