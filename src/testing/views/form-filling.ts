/** What a user would send with a press: the inputs as they were shown, and the empty ones filled in. */
import type { Attribute, Model, View, Widget } from '../../model/index.ts';
import { blobOf } from '../../runtime/index.ts';
import { madeUpValue } from '../../seed/index.ts';
import { bindingOf, widgetsOf } from '../../server/pages/element-lookup.ts';
import { textDigest } from '../../server/pages/state/baseline.ts';
import type { Page } from '../../server/pages/state/page.ts';
import type { Posted, Upload } from '../../server/pages/widget.ts';

export function filledForm(model: Model, view: View, page: Page, html: string): Posted {
  const shown = shownTexts(html);
  const fields = new Map<string, string>();
  const files = new Map<string, Upload>();
  for (const widget of widgetsOf(view)) {
    const { id, kind } = widget;
    const offer = page.offers?.[id]?.[id];
    if (offer?.kind !== 'input') continue;
    const isShown = (text: string) => page.baselines?.[id]?.text === textDigest(text);
    if (offer.options) {
      const keys = Object.keys(offer.options);
      fields.set(id, keys.find(isShown) ?? keys[0] ?? '');
    } else if (kind === 'checkbox') fields.set(id, 'on');
    else if (kind === 'fileupload')
      files.set(id, blobOf(Buffer.from('Made up\n'), 'made-up.txt', 'text/plain'));
    else if (shown.get(id)) fields.set(id, shown.get(id) ?? '');
    else fields.set(id, madeUpText(model, widget));
  }
  return { fields, files };
}

/** The HTML is our own, in which attributes are always in double quotes. */
function shownTexts(html: string): Map<string, string> {
  const unescaped = (text: string) =>
    text.replaceAll('&quot;', '"').replaceAll('&lt;', '<').replaceAll('&amp;', '&');
  const controls = html.matchAll(/<(input|textarea)((?: [\w-]+(?:="[^"]*")?)*)\/?>([^<]*)/g);
  return new Map(
    Array.from(controls, ([, tag, attributes = '', content = '']) => {
      const valueOf = (name: string) =>
        new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1] ?? '';
      const text = tag === 'input' ? valueOf('value') : content.replace(/^\n/, '');
      return [valueOf('name'), unescaped(text)];
    }),
  );
}

const namesByDatatype: Partial<Record<string, string>> = {
  tel: 'phone',
  email: 'email',
  url: 'url',
};

function madeUpText(model: Model, widget: Widget): string {
  const binding = bindingOf(widget);
  const last = binding?.steps.at(-1);
  const datatype = widget.kind === 'textfield' ? widget.datatype : undefined;
  const bound = widget.kind === 'invite' ? undefined : binding?.type;
  const isScalar = bound && bound.kind !== 'object' && bound.kind !== 'collection';
  const isTextOfNumber = datatype === 'number' && (!isScalar || bound.kind === 'string');
  const validations = last?.kind === 'attribute' ? last.attribute.validations : [];
  const attribute: Attribute = {
    name:
      namesByDatatype[widget.kind === 'invite' ? 'tel' : (datatype ?? '')] ??
      last?.name ??
      (binding?.kind === 'variable' ? binding.variable.name : 'text'),
    type: isScalar ? bound : { kind: 'string' },
    origin: 'declared',
    validations,
  };
  const object = { name: last?.object ?? 'Entry' };
  const text = madeUpValue({ model, object, attribute, now: Date.now() }) ?? '';
  if (isTextOfNumber && !/^\d+$/.test(text)) return '1';
  return attribute.type.kind === 'datetime' ? text.slice(0, 16) : text;
}
