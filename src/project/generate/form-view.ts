import type { Attribute } from '../../model/index.ts';
import {
  declaredAttributes,
  hasInput,
  isLong,
  isRequired,
  rulesOf,
  textKindOf,
} from './attributes.ts';
import { binding, element, type Lines, textElement, viewFile, type XmlAttributes } from './code.ts';
import type { Link, Plan } from './plan.ts';
import { choicesOf, fullWidth, halfWidth } from './widgets.ts';
import { capitalised } from './words.ts';

export function formView(plan: Plan): string {
  const { message, messages, object, names, singular } = plan;
  const attributes = declaredAttributes(object).filter(hasInput);
  // It does not say "New", because going back to the form after a save edits the stored object.
  const title = message('heading.form', `${capitalised(singular)} details`);
  return viewFile(
    { label: title, unit: names.presenter },
    [
      attributes.filter((each) => !isLong(each)).map((each) => input(plan, each)),
      plan.toOne.filter(({ isEditable }) => isEditable).map((link) => partnerSelect(plan, link)),
      object.role !== undefined && invitation(plan, object.role),
      attributes.filter(isLong).map((each) => input(plan, each)),
    ],
    [
      '<!-- A submit validates the inputs and binds them. A button binds nothing. -->',
      element('submit', { label: messages.common('button.save'), action: 'saveForm' }),
      element('button', { label: messages.common('button.cancel'), action: 'cancelForm' }),
    ],
  );
}

function input({ messages, object, current }: Plan, attribute: Attribute): Lines {
  const { name, type } = attribute;
  const needsEntry = isRequired(attribute) && type.kind !== 'bool';
  const [widget, own] = widgetFor(attribute);
  return element(
    widget,
    {
      label: messages.label(object.name, name),
      description: needsEntry && messages.common('hint.required'),
      ...own,
      ...(isLong(attribute) ? fullWidth : halfWidth),
    },
    binding(current, name),
    type.kind === 'enum' && textElement('enum', type.name),
  );
}

function widgetFor(attribute: Attribute): [name: string, attributes?: XmlAttributes] {
  switch (attribute.type.kind) {
    case 'string':
      return textWidget(attribute);
    case 'int':
    case 'bigint':
    case 'decimal':
      return ['textfield', { datatype: 'number' }];
    case 'uuid':
      return ['textfield'];
    case 'bool':
      return ['checkbox'];
    case 'date':
    case 'datetime':
      return ['datefield'];
    case 'enum':
      return ['select'];
    case 'blob':
      return ['fileupload'];
    case 'json':
    case 'jsonarray':
      return ['code'];
  }
}

function textWidget(attribute: Attribute): [string, XmlAttributes?] {
  const kind = textKindOf(attribute);
  if (kind === 'long') return ['textarea'];
  // A `datatype` that is guessed from a name must not refuse what the model's own pattern allows.
  const hasPattern = rulesOf(attribute).some((rule) => rule.kind === 'regex');
  const isPlain = kind === 'line' || (hasPattern && kind !== 'password');
  return ['textfield', { datatype: !isPlain && kind }];
}

function partnerSelect(plan: Plan, link: Link): Lines {
  const { owner, name } = link.end;
  return element(
    'select',
    { label: plan.messages.label(owner, name), ...halfWidth },
    binding(plan.current, name),
    choicesOf(plan, link),
  );
}

/** Only a new object has it, because another number would take a user's place from them. */
function invitation({ messages, current }: Plan, role: string): Lines {
  return element(
    'invite',
    {
      label: messages.common('label.invite'),
      description: messages.common('hint.invite'),
      ...halfWidth,
    },
    element('visible', { function: 'isNew' }),
    binding(current),
    textElement('role', role),
  );
}
