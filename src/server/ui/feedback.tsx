import type { ComponentChildren } from 'preact';
import { IconButton, type Tone } from './buttons.tsx';
import { Icon, type IconSource } from './icons.tsx';
import { uiTexts, useTexts } from './texts.ts';

interface NoticeProps {
  readonly tone?: 'info' | 'success' | 'warning' | 'error';
  readonly title?: ComponentChildren;
  /** For the result of what the user has just done, which a screen reader should say at once. */
  readonly announce?: boolean;
  readonly dismissible?: boolean;
  readonly children: ComponentChildren;
}

export function Notice({ tone = 'info', title, announce, dismissible, children }: NoticeProps) {
  const translate = useTexts(uiTexts);
  return (
    <div class={`notice tone-${tone}`} role={announce ? 'alert' : undefined}>
      <Icon source={tone} />
      <div class="notice-body">
        {title && <strong class="notice-title">{title}</strong>}
        {children}
      </div>
      {dismissible && (
        <IconButton small type="button" icon="close" label={translate('page.close')} data-dismiss />
      )}
    </div>
  );
}

/** Floats notices over the page, so that they are seen wherever it is scrolled to. */
export function Toasts({ children }: { readonly children?: ComponentChildren }) {
  return <div class="toasts">{children}</div>;
}

interface BadgeProps {
  readonly tone?: Tone;
  readonly children: ComponentChildren;
}

export function Badge({ tone = 'neutral', children }: BadgeProps) {
  return <span class={`badge tone-${tone}`}>{children}</span>;
}

interface EmptyStateProps {
  readonly icon?: IconSource;
  readonly title: string;
  /** What the user can do about it. */
  readonly children?: ComponentChildren;
}

export function EmptyState({ icon = 'empty', title, children }: EmptyStateProps) {
  return (
    <div class="empty-state">
      <span class="empty-state-icon">
        <Icon source={icon} />
      </span>
      <p class="empty-state-title">{title}</p>
      {children}
    </div>
  );
}
