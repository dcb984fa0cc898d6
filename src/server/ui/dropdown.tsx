import type { ComponentChildren } from 'preact';
import { buttonClass, type ButtonLook, type Press, Pressable } from './buttons.tsx';
import { Icon, type IconSource } from './icons.tsx';

interface DropdownProps extends ButtonLook {
  /** What the closed dropdown shows. */
  readonly label: ComponentChildren;
  readonly children: ComponentChildren;
}

/** A button that discloses a short list of `DropdownItem`s. */
export function Dropdown({ label, children, ...look }: DropdownProps) {
  return (
    <details class="dropdown">
      <summary class={buttonClass(look)}>
        {label}
        <Icon source="chevron-down" />
      </summary>
      <div class="dropdown-panel">{children}</div>
    </details>
  );
}

interface DropdownItemProps extends Press {
  readonly icon?: IconSource;
  readonly children: ComponentChildren;
}

export function DropdownItem({ icon, children, ...press }: DropdownItemProps) {
  return (
    <Pressable class="dropdown-item" {...press}>
      {icon && <Icon source={icon} />}
      {children}
    </Pressable>
  );
}
