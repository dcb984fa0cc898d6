import type { AttributePath, ChainedLabel, PathStep } from '../../model/index.ts';
import type { FileScope, FunctionSymbol, UnitSymbol, VariableSymbol } from '../bind/symbols.ts';
import type { CheckedType } from '../bind/types.ts';
import type { AppScope } from '../check/checker.ts';
import type { Name } from '../syntax/tree.ts';
import type { Assets } from './assets.ts';
import type { XmlElement } from './xml.ts';

export interface CheckedBinding {
  readonly root: VariableSymbol | FunctionSymbol;
  readonly steps: readonly PathStep[];
  readonly type: CheckedType;
}

/** What the names in views turned out to mean. */
export interface ResolvedNames {
  readonly bindings: Map<XmlElement, CheckedBinding>;
  readonly functions: Map<Name, FunctionSymbol>;
  readonly paths: Map<Name, AttributePath>;
  readonly roles: Map<Name, string>;
  /** The paths that lead to an attribute with `@Restrict`, each with that attribute's full name. */
  readonly restricted: Map<Name, string>;
  readonly chainedLabels: ChainedLabel[];
}

/** All that is known while one element is checked. */
export interface ViewScope extends AppScope, Pick<FileScope, 'report' | 'mention'> {
  readonly assets: Assets;
  readonly resolved: ResolvedNames;
  /** `unknown` when the view names a unit that does not exist. */
  readonly unit: UnitSymbol | 'unknown' | undefined;
  /** The view whose page has the element. Absent for what any page may have, such as the menu. */
  readonly shownOn: string | undefined;
  /** Absent for global actions, whose outcomes depend on the page. */
  readonly outcomes: ReadonlySet<string> | undefined;
  /** One of the nearest widget's rows, markers or options. */
  readonly item: CheckedType;
}
