import { breakpoints } from '../compiled-element.ts';
import {
  type AttributeRule,
  type ChildRule,
  choice,
  flag,
  integer,
  key,
  lenient,
  one,
  text,
} from './rules.ts';

type Attributes = Record<string, AttributeRule>;

const widths = { sm: 600, md: 960, lg: 1280, xl: 1920, xxl: 2560 };

/** Of every widget. */
export const gridAttributes: Attributes = {
  id: text("A name for the app's own scripts and tests."),
  ...Object.fromEntries(
    breakpoints.flatMap((size) => {
      const from =
        size === 'xs' ? 'on any screen' : `on screens of ${widths[size]} pixels and more`;
      return [
        [`cols-${size}`, lenient(integer(`Its width in twelfths, ${from}.`, 1, 12))],
        [`offset-${size}`, lenient(integer(`The twelfths left empty before it, ${from}.`, 0, 12))],
      ];
    }),
  ),
};

/** Of every input. */
export const labelAttributes: Attributes = {
  label: key('What it is called.'),
  tooltip: key('Help that is shown on request.'),
  description: key('Help that is shown beneath it.'),
};

/** Of every action. */
export const actionAttributes: Attributes = {
  label: key('The text on it.'),
  tooltip: key('Help that is shown on request.'),
  action: { kind: 'function', gives: 'destination', summary: 'The function that it calls.' },
  outcome: { kind: 'outcome', summary: 'Where to go, unless the function says.' },
  icon: { kind: 'icon', summary: 'Its icon.' },
  prependIcon: { kind: 'icon', summary: 'An icon before the label.' },
  appendIcon: { kind: 'icon', summary: 'An icon after the label.' },
  pill: key('A badge beside the label.'),
};

export const visibility = { visible: { gives: 'bool' } } satisfies Record<string, ChildRule>;

export const actionChildren: Record<string, ChildRule> = {
  ...visibility,
  confirm: one,
  variant: { gives: 'word' },
  appearance: { gives: 'word' },
  pillVariant: { gives: 'word' },
};

export const actionGroupAttributes: Attributes = {
  actionsLabel: key('The label of the menu of actions.'),
  actionsDisplay: lenient(
    choice(
      ['open', 'close', 'toggle'],
      'Shows actions side by side, in a menu, or whichever suits their number.',
    ),
  ),
};

export const refreshAttributes: Attributes = {
  refreshIntervalSeconds: integer('How often it refreshes itself.', 30, 1800),
};

/** For attributes that Helium's schema gives to an element only because it extends another. */
export function withoutEffect(...names: string[]): Attributes {
  return Object.fromEntries(names.map((name) => [name, text('Has no effect.')]));
}

export const printAttributes: Attributes = {
  print: flag('Offers to print it.'),
  pdfExport: flag('Offers to save it as a PDF.'),
};
