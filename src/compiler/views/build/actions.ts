import type { Action, ActionGroup, Dynamic, Icon, ItemAction } from '../../../model/index.ts';
import { literalValue } from '../check.ts';
import type { ElementReader } from './reader.ts';

export function action(from: ElementReader): Action {
  const confirm = from.child('confirm');
  return {
    ...from.compiledElement(),
    label: from.text('label'),
    tooltip: from.text('tooltip'),
    icon: icon(from, 'icon'),
    prependIcon: icon(from, 'prependIcon'),
    appendIcon: icon(from, 'appendIcon'),
    pill: from.text('pill'),
    variant: styleOption(from, 'variant'),
    appearance: styleOption(from, 'appearance'),
    pillVariant: styleOption(from, 'pillVariant'),
    confirm: confirm && { subject: confirm.text('subject'), body: confirm.text('body') },
    function: from.function('action'),
    outcome: from.text('outcome'),
  };
}

export function itemAction(from: ElementReader): ItemAction {
  return {
    ...action(from),
    binding: from.binding('binding'),
    field: from.binding('field'),
    submit: from.flag('submit'),
  };
}

export function actionGroup(from: ElementReader): ActionGroup {
  return {
    label: from.text('actionsLabel'),
    display: from.choice('actionsDisplay', ['open', 'close']),
  };
}

function icon(from: ElementReader, attribute: string): Icon | undefined {
  const [name, path] = [from.text(attribute), from.image(attribute)];
  if (path) return { kind: 'image', path };
  return name === undefined ? undefined : { kind: 'symbol', name: name.replace(/^mdi-/, '') };
}

function styleOption(from: ElementReader, name: string): Dynamic<string> | undefined {
  const child = from.child(name);
  const value = child && literalValue(child.element);
  return value === undefined ? from.binding(name) : { kind: 'fixed', value };
}
