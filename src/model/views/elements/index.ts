/** The table of view elements, which the checker, the editor and the reference page all read. */
import { collectionChildren, collectionWidgets } from './collections.ts';
import { type ElementRule, many } from './rules.ts';
import { structureElements } from './structure.ts';
import { valueElements } from './values.ts';
import { simpleWidgets } from './widgets.ts';

export { actionAttributes, gridAttributes, labelAttributes } from './groups.ts';
export {
  type AttributeRule,
  type ChildRule,
  type ElementRule,
  type Expectation,
  expectations,
  type FunctionRule,
  ruleFor,
  type ValueRule,
} from './rules.ts';
export { bindingAttributes } from './values.ts';

const widgets = { ...simpleWidgets, ...collectionWidgets };

export const viewElements: Readonly<Record<string, ElementRule>> = {
  ...structureElements(Object.fromEntries(Object.keys(widgets).map((name) => [name, many]))),
  ...widgets,
  ...collectionChildren,
  ...valueElements,
};
