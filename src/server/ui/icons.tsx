const circle = (x: number, y: number, r: number) =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

const ring = circle(12, 12, 9);

/** Strokes on a square of 24 units. */
const drawings = {
  add: 'M12 5v14M5 12h14',
  'arrow-down': 'M12 5v14M6.5 13.5 12 19l5.5-5.5',
  'arrow-left': 'M19 12H5M10.5 6.5 5 12l5.5 5.5',
  'arrow-up': 'M12 19V5M6.5 10.5 12 5l5.5 5.5',
  'chevron-down': 'm6.5 9.5 5.5 5.5 5.5-5.5',
  'chevron-left': 'M14.5 6.5 9 12l5.5 5.5',
  'chevron-right': 'M9.5 6.5 15 12l-5.5 5.5',
  clock: `${ring}M12 7v5l3.5 2`,
  close: 'm6.5 6.5 11 11m0-11-11 11',
  code: 'm8 7-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14',
  copy: 'M9 9h11v11H9zM5.5 15H4V4h11v1.5',
  diagram: 'M9 3.5h6v5H9zM3 15.5h6v5H3zM15 15.5h6v5h-6zM12 8.5V12M6 15.5V12h12v3.5',
  download: 'M12 4v11M7.5 10.5 12 15l4.5-4.5M5 19.5h14',
  empty: 'M3.5 13.5 6.5 5h11l3 8.5V19h-17zM3.5 13.5h5l1 2.5h5l1-2.5h5',
  error: `${ring}M12 7.5V13M12 16.4v.1`,
  eye: `M2.5 12C5 7.5 8.2 5.5 12 5.5s7 2 9.5 6.5c-2.5 4.5-5.7 6.5-9.5 6.5S5 16.5 2.5 12z${circle(12, 12, 2.75)}`,
  file: 'M6 3.5h8l4 4v13H6zM13.5 3.5V8H18',
  filter: 'M4 7h16M7 12h10M10 17h4',
  first: 'M17 6.5 11.5 12l5.5 5.5M7 6.5v11',
  gauge: 'M5.2 18.5a9 9 0 1 1 13.6 0M12 13l4-4.5M12 13v.1',
  home: 'M4 10.5 12 4l8 6.5V20h-5.5v-6h-5v6H4z',
  info: `${ring}M12 11v5.5M12 7.5v.1`,
  last: 'm7 6.5 5.5 5.5L7 17.5M17 6.5v11',
  list: 'M9 7h11M9 12h11M9 17h11M4.5 7h.1M4.5 12h.1M4.5 17h.1',
  lock: 'M5.5 10.5h13V20h-13zM8.5 10.5v-3a3.5 3.5 0 0 1 7 0v3',
  mail: 'M3.5 5.5h17v13h-17zM4 6.5l8 6.5 8-6.5',
  menu: 'M4 7h16M4 12h16M4 17h16',
  message: 'M4 5h16v11.5H9.5L5.5 20v-3.5H4zM8 9h8M8 12.5h5',
  money: `M3 6.5h18v11H3z${circle(12, 12, 2.5)}M6.5 12h.1M17.5 12h.1`,
  phone: 'M7 3h10v18H7zM11 17.5h2',
  play: 'M8 5.5v13L18.5 12z',
  print: 'M7 9V4h10v5M7 17H4V9h16v8h-3M7 14h10v6H7z',
  search: `${circle(10.5, 10.5, 6)}M15 15l5 5`,
  'sign-out': 'M10 4.5H5v15h5M10 12h10M16 8l4 4-4 4',
  sort: 'm8.5 9.5 3.5-4 3.5 4M8.5 14.5l3.5 4 3.5-4',
  success: `${ring}M8 12.5l2.75 2.75L16 9.5`,
  switch: 'M5 8.5h14L15.5 5M19 15.5H5L8.5 19',
  table: 'M3.5 5h17v14h-17zM3.5 10h17M3.5 14.5h17M9.5 10v9',
  user: `${circle(12, 8, 3.75)}M4.5 20c1-3.7 3.7-5.5 7.5-5.5s6.5 1.8 7.5 5.5`,
  warning: 'M12 4 2.8 19.5h18.4zM12 10v4M12 16.8v.1',
} as const;

export type IconName = keyof typeof drawings;

/** One of our own icons, an image by its URL, or a filled SVG path on a square of 24 units. */
export type IconSource = IconName | { readonly url: string } | { readonly path: string };

/** Decoration: whatever holds an icon must also have words. */
export function Icon({ source }: { readonly source: IconSource }) {
  if (typeof source === 'object' && 'url' in source) {
    return <img class="icon icon-image" src={source.url} alt="" />;
  }
  const own = typeof source === 'string';
  return (
    <svg class={own ? 'icon icon-line' : 'icon'} viewBox="0 0 24 24" aria-hidden="true">
      <path d={own ? drawings[source] : source.path} />
    </svg>
  );
}

/** A square that holds an icon or, without one, an initial. */
export function Tile({ icon, name }: { readonly icon?: IconSource; readonly name: string }) {
  return (
    <span class="tile" aria-hidden="true">
      {icon ? <Icon source={icon} /> : initialOf(name)}
    </span>
  );
}

export function initialOf(name: string): string {
  return /[\p{L}\p{N}]\p{M}*/u.exec(name)?.[0].toUpperCase() ?? '•';
}
