/** The view's actions as buttons. */
import type { ComponentChildren, VNode } from 'preact';
import type { Action, ActionGroup, Dynamic } from '../../../model/index.ts';
import type { Context, Entity } from '../../../runtime/index.ts';
import {
  type Appearance,
  Badge,
  Button,
  type ButtonLook,
  Dropdown,
  DropdownItem,
  type IconSource,
  type Press,
  type Tone,
} from '../../ui/index.ts';
import { isVisible, readBinding } from '../bindings.ts';
import { iconOf } from './icons.ts';
import type { WidgetScope } from './widget-scope.ts';

const tones = new Map<string, Tone>([
  ['primary', 'primary'],
  ['secondary', 'neutral'],
  ['tertiary', 'neutral'],
  ['info', 'info'],
  ['success', 'success'],
  ['warning', 'warning'],
  ['error', 'error'],
  ['danger', 'error'],
]);

const appearances = new Map<string, Appearance>([
  ['elevated', 'solid'],
  ['flat', 'solid'],
  ['solid', 'solid'],
  ['outlined', 'outlined'],
  ['outline', 'outlined'],
  ['tonal', 'tonal'],
  ['text', 'text'],
  ['plain', 'text'],
  ['link', 'text'],
]);

async function wordOf(context: Context, word: Dynamic<string> | undefined): Promise<string> {
  const value = word && (word.kind === 'fixed' ? word.value : await readBinding(context, word));
  return typeof value === 'string' ? value.toLowerCase() : '';
}

/** An action with its bindings read, ready to be offered once or on each of many rows. */
export interface ShownAction<Of extends Action = Action> {
  readonly action: Of;
  readonly label: string;
  /** The label and its pill. */
  readonly content: ComponentChildren;
  readonly icon?: IconSource;
  readonly iconAfter?: IconSource;
  readonly tone?: Tone;
  readonly appearance?: Appearance;
}

export async function showAction<Of extends Action>(
  scope: WidgetScope<unknown>,
  action: Of,
): Promise<ShownAction<Of>> {
  const { context } = scope;
  const variant = await wordOf(context, action.variant);
  const appearance = await wordOf(context, action.appearance);
  const pillTone = tones.get(await wordOf(context, action.pillVariant));
  const pill = scope.label(action.pill);
  const icon = await iconOf(action.prependIcon ?? action.icon);
  const label =
    scope.label(action.label ?? action.tooltip) ?? action.function?.name ?? action.outcome ?? '';
  const isIconAlone = icon !== undefined && action.label === undefined;
  return {
    action,
    label,
    content: (
      <>
        {isIconAlone ? <span class="visually-hidden">{label}</span> : label}
        {pill && <Badge tone={pillTone}>{pill}</Badge>}
      </>
    ),
    icon,
    iconAfter: await iconOf(action.appendIcon),
    tone: tones.get(variant) ?? tones.get(appearance),
    appearance: appearances.get(appearance) ?? appearances.get(variant),
  };
}

/** Leaves out those that are not visible. */
export async function showActions<Of extends Action>(
  scope: WidgetScope<unknown>,
  actions: readonly Of[],
): Promise<ShownAction<Of>[]> {
  const shown: ShownAction<Of>[] = [];
  for (const action of actions)
    if (await isVisible(scope.context, action)) shown.push(await showAction(scope, action));
  return shown;
}

/** `look` supplies the tone and the appearance where the action has none of its own. */
export function actionButton(shown: ShownAction, press: Press, look: ButtonLook = {}): VNode {
  const { content, icon, iconAfter, tone = look.tone, appearance = look.appearance } = shown;
  return (
    <Button {...look} {...{ icon, iconAfter, tone, appearance }} {...press}>
      {content}
    </Button>
  );
}

/** More than this go in a menu, unless the view says otherwise. */
const maxSideBySide = 3;

/** Offers the actions, perhaps on an item, side by side or in a menu. */
export function actionButtons(
  scope: WidgetScope<unknown>,
  actions: readonly ShownAction[],
  { label, display }: ActionGroup,
  { item, ...look }: ButtonLook & { readonly item?: Entity } = {},
): ComponentChildren {
  if (actions.length === 0) return undefined;
  const offer = ({ action, label: text }: ShownAction) =>
    scope.action(action, item, 'field' in action && action.field ? text : undefined);
  if (display === 'open' || (display === undefined && actions.length <= maxSideBySide))
    return actions.map((shown) => actionButton(shown, offer(shown), look));
  return (
    <Dropdown label={scope.label(label) ?? scope.translate('view.actions')} {...look}>
      {actions.map((shown) => (
        <DropdownItem icon={shown.icon} {...offer(shown)}>
          {shown.content}
        </DropdownItem>
      ))}
    </Dropdown>
  );
}
