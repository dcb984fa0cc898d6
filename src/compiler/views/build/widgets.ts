import {
  breakStyles,
  datatypes,
  expected,
  infoVariants,
  type PlaceholderWidget,
  rawTypes,
  type SelectOptions,
  type Widget,
} from '../../../model/index.ts';
import { isNumber } from '../../bind/types.ts';
import { ruleOf } from '../structure.ts';
import { action } from './actions.ts';
import { fileBrowser, gallery, map, table, wall } from './collections.ts';
import type { ElementReader } from './reader.ts';

export function widgetsIn(parent: ElementReader): Widget[] {
  return parent.children().flatMap((child) => {
    const built = widget(child);
    const restricted = built?.kind !== 'widgetgroup' && child.restrictedAttribute();
    return built && restricted
      ? placeholder(child, `${child.name} of the restricted ${restricted}`)
      : (built ?? []);
  });
}

export function placeholder(from: ElementReader, element = from.name): PlaceholderWidget {
  return { kind: 'placeholder', ...from.widget(), element, label: from.text('label') };
}

/** Undefined for an element that is not on the grid. */
function widget(from: ElementReader): Widget | undefined {
  const kind = from.name;
  switch (kind) {
    case 'textfield': {
      const input = field(from);
      const implied = input.binding && isNumber(input.binding.type) ? 'number' : 'text';
      return { kind, ...input, datatype: from.choice('datatype', datatypes) ?? implied };
    }
    case 'textarea':
    case 'code':
    case 'checkbox':
    case 'datefield':
    case 'fileupload':
      return { kind, ...field(from) };
    case 'select':
      return {
        kind,
        ...field(from),
        submitOnChange: from.flag('submitOnChange'),
        options: options(from),
      };
    case 'invite':
      return { kind, ...field(from), roles: from.roles('role') };
    case 'info':
      return {
        kind,
        ...field(from),
        value: from.text('value'),
        allowMarkdown: from.flag('allowMarkdown'),
        variant: from.choice('variant', infoVariants) ?? 'default',
      };
    case 'button':
    case 'submit':
      return { kind, ...from.widget(), ...action(from) };
    case 'table':
      return table(from);
    case 'filebrowser':
      return fileBrowser(from);
    case 'gallery':
      return gallery(from);
    case 'wall':
      return wall(from);
    case 'map':
      return map(from);
    case 'widgetgroup':
      return {
        kind,
        ...from.widget(),
        title: from.text('title'),
        border: from.flag('border'),
        print: from.flag('print'),
        pdfExport: from.flag('pdfExport'),
        widgets: widgetsIn(from),
      };
    case 'break':
      return { kind, ...labelled(from), render: from.choice('render', breakStyles) ?? 'none' };
    case 'raw': {
      const type = from.choice('type', rawTypes);
      if (!type) return placeholder(from, from.text('type'));
      return {
        kind,
        ...from.widget(),
        type,
        content: from.binding('content'),
        function: from.function('action'),
        submit: from.flag('submit'),
        refreshIntervalSeconds: from.number('refreshIntervalSeconds'),
      };
    }
    case 'static': {
      const source = expected(from.text('source'), 'a source');
      return { kind, ...from.widget(), source, path: from.app.assets.static(source) };
    }
    default:
      return ruleOf(from.element).retired ? placeholder(from) : undefined;
  }
}

function field(from: ElementReader) {
  return { ...labelled(from), binding: from.binding('binding') };
}

function labelled(from: ElementReader) {
  return {
    ...from.widget(),
    label: from.text('label'),
    tooltip: from.text('tooltip'),
    description: from.text('description'),
  };
}

function options(select: ElementReader): SelectOptions {
  const source = select.binding('collectionSource');
  if (source?.type.kind === 'collection') {
    const shown = select.child('collectionSource')?.children('displayAttribute') ?? [];
    const display = shown.flatMap((each) => each.path('name') ?? []);
    return { kind: 'collection', source, element: source.type.element, display };
  }
  const name = select.child('enum')?.element.content?.text;
  const type = select.app.model.enums.find((each) => each.name === name);
  return { kind: 'enum', ...expected(type, 'an enum') };
}
