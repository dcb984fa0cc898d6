import { type Press, Pressable } from './buttons.tsx';
import { Icon, type IconSource, Tile } from './icons.tsx';

export interface MenuEntry {
  readonly label: string;
  readonly icon?: IconSource;
  readonly current?: boolean;
  /** Unused if there are `children`, which pressing then shows. */
  readonly press?: Press;
  readonly children?: readonly MenuEntry[];
}

function Destination({ label, icon, current, press, nested }: MenuEntry & { nested?: boolean }) {
  return (
    <Pressable class="menu-item" aria-current={current ? 'page' : undefined} {...press}>
      {nested ? icon && <Icon source={icon} /> : <Tile icon={icon} name={label} />}
      <span class="menu-label">{label}</span>
    </Pressable>
  );
}

function SubMenu({ label, icon, current, children = [] }: MenuEntry) {
  return (
    <details open={current === true || children.some((child) => child.current)}>
      <summary class="menu-item">
        <Tile icon={icon} name={label} />
        <span class="menu-label">{label}</span>
        <Icon source="chevron-down" />
      </summary>
      <ul class="sub-menu">
        {children.map((child) => (
          <li>
            <Destination nested {...child} />
          </li>
        ))}
      </ul>
    </details>
  );
}

export function Menu({ entries }: { readonly entries: readonly MenuEntry[] }) {
  return (
    <ul class="menu">
      {entries.map((entry) => (
        <li>{entry.children?.length ? <SubMenu {...entry} /> : <Destination {...entry} />}</li>
      ))}
    </ul>
  );
}
