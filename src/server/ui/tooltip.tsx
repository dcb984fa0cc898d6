import type { ComponentChildren } from 'preact';
import { Icon } from './icons.tsx';

interface TooltipProps {
  /** With none, there are only the children. */
  readonly text?: string;
  /** For a control that the text describes. */
  readonly id?: string;
  readonly children: ComponentChildren;
}

/** A label with a mark after it, which shows some help on a hover, a tap or the focus. */
export function WithTooltip({ text, id, children }: TooltipProps) {
  if (!text) return <>{children}</>;
  return (
    <span class="with-tooltip">
      {children}
      <span class="tooltip-mark" role="img" aria-label={text} tabindex={0}>
        <Icon source="info" />
      </span>
      <span class="tooltip" id={id} aria-hidden="true">
        {text}
      </span>
    </span>
  );
}
