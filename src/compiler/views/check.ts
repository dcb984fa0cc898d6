import { type ChildRule, ruleFor } from '../../model/index.ts';
import type { FileScope } from '../bind/symbols.ts';
import { type CheckedType, objectType, types } from '../bind/types.ts';
import type { AppScope } from '../check/checker.ts';
import { checkPortableElement } from '../portability/views.ts';
import type { Location, SourceFile } from '../source.ts';
import { Assets } from './assets.ts';
import { checkCombinations } from './combinations.ts';
import { checkBinding, resolveUnit } from './members.ts';
import type { ViewFile } from './parse.ts';
import { checkReference, resolveEnum } from './references.ts';
import type { ResolvedNames, ViewScope } from './scope.ts';
import { ruleOf } from './structure.ts';
import { childNamed, childrenNamed, valueOf, type XmlElement } from './xml.ts';

export interface CheckedViews {
  readonly files: readonly ViewFile[];
  readonly assets: Assets;
  readonly resolved: ResolvedNames;
}

export function checkViews(
  files: readonly ViewFile[],
  assetPaths: readonly string[],
  app: AppScope,
  fileOf: (source: SourceFile) => FileScope,
): CheckedViews {
  const assets = new Assets(assetPaths);
  const resolved: ResolvedNames = {
    bindings: new Map(),
    functions: new Map(),
    paths: new Map(),
    roles: new Map(),
    restricted: new Map(),
    chainedLabels: [],
  };
  const named = new Map<string, Location>();

  for (const { source, name, roots, hasSyntaxErrors } of files) {
    const file = fileOf(source);
    if (name !== undefined) {
      const span = roots[0]?.name ?? { start: 0, end: 0 };
      if (named.has(name)) file.report(span, 'duplicate-name', 'a view', name, named.get(name));
      else named.set(name, { source, span });
    }
    for (const root of roots) {
      const scope: ViewScope = {
        ...app,
        assets,
        resolved,
        // A file with syntax errors is still resolved, for the editor, but nothing more is
        // reported.
        report: hasSyntaxErrors ? () => undefined : file.report,
        mention: file.mention,
        unit: undefined,
        shownOn: name,
        outcomes: outcomesOf(root),
        item: types.unknown,
      };
      if (app.portable) checkPortableElement(root, scope.report);
      const unit = valueOf(root, 'unit');
      checkElement({ ...scope, unit: unit && (resolveUnit(scope, unit) ?? 'unknown') }, root);
    }
  }
  return { files, assets, resolved };
}

function outcomesOf(root: XmlElement): Set<string> | undefined {
  if (root.name.text === 'globalview') return undefined;
  const rules = childrenNamed(root, 'navigation');
  return new Set(rules.flatMap((rule) => valueOf(rule, 'outcome')?.text ?? []));
}

function checkElement(outer: ViewScope, element: XmlElement): void {
  const rule = ruleOf(element);
  const item = itemOf(outer, element, rule.children['collectionSource']);
  const placed = isOnEveryPage(element) ? { ...outer, shownOn: undefined } : outer;
  const scope = item ? { ...placed, item } : placed;
  // A menu item that has no label takes its view's.
  const own = childNamed(element, 'menuitem') ? { ...scope, shownOn: undefined } : scope;

  for (const [name, { value }] of element.attributes) {
    const attribute = ruleFor(rule.attributes, name);
    if (attribute) checkReference(own, value, attribute);
  }
  if (rule.content && element.content) checkReference(scope, element.content, rule.content);
  for (const child of element.children) {
    const childRule = ruleFor(rule.children, child.name.text);
    if (childRule?.gives && child.name.text !== 'collectionSource' && !literalValue(child)) {
      checkBinding(scope, child, childRule);
    }
    checkElement(scope, child);
  }
  checkCombinations(scope, element);
}

function isOnEveryPage({ name }: XmlElement): boolean {
  return name.text === 'menuitem' || name.text === 'globalAction';
}

/** The type of the items that an element introduces, if it introduces any. */
function itemOf(scope: ViewScope, element: XmlElement, rule?: ChildRule): CheckedType | undefined {
  if (element.name.text === 'locationAction') return objectType('MezMapLocation');
  if (!rule) return undefined;
  const enumName = childNamed(element, 'enum')?.content;
  const member = enumName && resolveEnum(scope, enumName);
  const source = childNamed(element, 'collectionSource');
  const type = source && checkBinding(scope, source, rule);
  return type?.kind === 'collection' ? type.element : (member ?? types.unknown);
}

/** The literal value of a `<variant>` or a similar element, when it is not a binding. */
export function literalValue(element: XmlElement): string | undefined {
  return ruleOf(element).content && (valueOf(element, 'value') ?? element.content)?.text;
}
