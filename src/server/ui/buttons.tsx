import type { ComponentChildren } from 'preact';
import { classes } from './classes.ts';
import { Icon, type IconSource } from './icons.tsx';

/** What pressing does: with `href` it is a link, and otherwise a button, by default one that submits. */
export interface Press {
  readonly href?: string;
  readonly id?: string;
  readonly type?: 'submit' | 'button';
  readonly name?: string;
  readonly value?: string;
  readonly form?: string;
  /** Whether it may be pressed while an input is half filled in. */
  readonly formnovalidate?: boolean;
  readonly disabled?: boolean;
  /** A tooltip. */
  readonly title?: string;
  /** Asked in a dialog first. */
  readonly confirm?: { readonly title?: string; readonly body?: string };
  readonly [attribute: `${'aria' | 'data' | 'hx'}-${string}`]: string | boolean | undefined;
}

interface PressableProps extends Press {
  readonly class: string;
  readonly children: ComponentChildren;
}

/** A link or a button with no look of its own. */
export function Pressable({ href, type = 'submit', confirm, ...rest }: PressableProps) {
  const question = confirm && {
    'data-confirm': confirm.body ?? '',
    'data-confirm-title': confirm.title,
  };
  return href === undefined || rest.disabled ? (
    <button type={type} {...question} {...rest} />
  ) : (
    <a href={href} {...question} {...rest} />
  );
}

export const tones = ['neutral', 'primary', 'info', 'success', 'warning', 'error'] as const;

export type Tone = (typeof tones)[number];

export const appearances = ['solid', 'outlined', 'tonal', 'text'] as const;

export type Appearance = (typeof appearances)[number];

export interface ButtonLook {
  readonly tone?: Tone;
  /** By default a neutral button is outlined, and any other solid. */
  readonly appearance?: Appearance;
  readonly small?: boolean;
  /** As wide as its container. */
  readonly wide?: boolean;
}

export function buttonClass({ tone = 'neutral', appearance, small, wide }: ButtonLook): string {
  return classes(
    'button',
    `button-${appearance ?? (tone === 'neutral' ? 'outlined' : 'solid')}`,
    `tone-${tone}`,
    small && 'button-small',
    wide && 'button-wide',
  );
}

export interface ButtonProps extends Press, ButtonLook {
  readonly icon?: IconSource;
  readonly iconAfter?: IconSource;
  readonly children?: ComponentChildren;
}

export function Button(props: ButtonProps) {
  const { tone, appearance, small, wide, icon, iconAfter, children, ...press } = props;
  return (
    <Pressable class={buttonClass({ tone, appearance, small, wide })} {...press}>
      {icon && <Icon source={icon} />}
      {children}
      {iconAfter && <Icon source={iconAfter} />}
    </Pressable>
  );
}

export interface IconButtonProps extends Press, ButtonLook {
  readonly icon: IconSource;
  readonly label: string;
}

export function IconButton(props: IconButtonProps) {
  const { tone, appearance = 'text', small, wide, icon, label, ...press } = props;
  const look = buttonClass({ tone, appearance, small, wide });
  return (
    <Pressable class={`${look} button-icon`} aria-label={label} title={label} {...press}>
      <Icon source={icon} />
    </Pressable>
  );
}

/** Buttons side by side, wrapping when there is no room. */
export function ButtonRow({ children }: { readonly children: ComponentChildren }) {
  return <div class="button-row">{children}</div>;
}
