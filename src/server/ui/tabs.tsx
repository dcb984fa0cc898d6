import type { ComponentChildren } from 'preact';
import { type Press, Pressable } from './buttons.tsx';
import { Icon, type IconSource } from './icons.tsx';

export interface Tab {
  readonly label: ComponentChildren;
  readonly icon?: IconSource;
  readonly current?: boolean;
  readonly press: Press;
}

/** The server renders what each tab shows, so to a screen reader they are navigation. */
export function Tabs({ label, tabs }: { readonly label: string; readonly tabs: readonly Tab[] }) {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Pressable class="tab" aria-current={tab.current ? 'page' : undefined} {...tab.press}>
          {tab.icon && <Icon source={tab.icon} />}
          {tab.label}
        </Pressable>
      ))}
    </nav>
  );
}
