import { breakStyles, datatypes, infoVariants, rawTypes } from '../widgets.ts';
import {
  actionAttributes,
  actionChildren,
  gridAttributes,
  labelAttributes,
  refreshAttributes,
  visibility,
} from './groups.ts';
import {
  choice,
  element,
  type ElementRule,
  type Expectation,
  flag,
  key,
  lenient,
  one,
  required,
  text,
} from './rules.ts';

function input(
  summary: string,
  gives: Expectation,
  attributes: ElementRule['attributes'] = {},
  children: ElementRule['children'] = {},
): ElementRule {
  return element(
    summary,
    { ...attributes, ...labelAttributes, ...gridAttributes },
    { binding: { gives, written: true }, ...children, ...visibility },
  );
}

function button(summary: string): ElementRule {
  return element(summary, { ...actionAttributes, ...gridAttributes }, actionChildren);
}

function retired(
  what: string,
  attributes: ElementRule['attributes'] = {},
  children: ElementRule['children'] = {},
): ElementRule {
  const summary = `${what} in the retired mobile client.`;
  const binding = { gives: 'anything' } as const;
  return { ...input(summary, 'anything', attributes, { binding, ...children }), retired: true };
}

/** The widgets that show one value, or none. */
export const simpleWidgets: Record<string, ElementRule> = {
  textfield: input('One line of text, or a number.', 'typed', {
    datatype: choice(datatypes, 'What is typed: `number` for a number, otherwise `text`.'),
  }),
  textarea: input('Several lines of text.', 'typed', { plain: flag('Has no effect.') }),
  code: input('Several lines of text, in a fixed-width font.', 'typed'),
  checkbox: input('Yes or no.', 'bool'),
  datefield: input('A date, and a time too when it is bound to a `datetime`.', 'time'),
  fileupload: input('A file.', 'blob'),
  select: input(
    "A choice of an enum's members or a collection's items, or of nothing.",
    'item',
    { submitOnChange: flag('Submits the view as soon as a choice is made.') },
    { enum: one, collectionSource: { gives: 'collection' } },
  ),
  invite: input(
    'Invites a mobile number to some roles.',
    'invitee',
    {},
    { role: { required: true, repeats: true } },
  ),
  info: element(
    'Shows a message or a value.',
    {
      value: key('The message, when there is no binding.'),
      allowMarkdown: flag('Reads the text as Markdown.'),
      variant: lenient(choice(infoVariants, 'Its colour.')),
      ...labelAttributes,
      ...gridAttributes,
    },
    { binding: { gives: 'anything' }, ...visibility },
  ),
  button: button('A button that binds no inputs.'),
  submit: button('A button that validates and binds every visible input, and then acts.'),
  break: element(
    'Starts a new row of the grid.',
    {
      render: choice(breakStyles, 'The line that it draws; `none` unless given.'),
      label: key('A heading for what follows it.'),
      tooltip: key('Help that is shown when the pointer rests on the heading.'),
      description: key('Help that is shown beneath the heading.'),
      ...gridAttributes,
    },
    visibility,
  ),
  raw: element(
    'Tabs or a sub-menu, described in JSON.',
    {
      type: required(lenient(choice(rawTypes, 'Which widget it is.'))),
      action: {
        kind: 'function',
        takes: 'json',
        mayIgnore: true,
        gives: 'destination',
        summary: 'Called with the `id` of what was chosen.',
      },
      submit: flag("Validates and binds the view's inputs first."),
      ...refreshAttributes,
      ...gridAttributes,
    },
    { content: { gives: 'json' }, ...visibility },
  ),
  static: element(
    "A piece of the app's own HTML.",
    { source: required({ kind: 'static', summary: "The file's name." }), ...gridAttributes },
    visibility,
  ),
  barcode: retired('Scanned a bar code', { readOnly: flag('Has no effect.') }),
  drawimage: retired('Drew on a picture'),
  canvas: retired('Took a drawing'),
  image: retired('Took a photograph'),
  gpsfield: retired(
    'Took a position',
    { readonly: flag('Has no effect.'), accuracy: text('Has no effect.') },
    { latitude: { gives: 'anything' }, longitude: { gives: 'anything' } },
  ),
};
