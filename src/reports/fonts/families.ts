/** The three families that ship with the toolchain. Each has the metrics of a font that reports name. */

export const families = {
  sans: { name: 'Arimo', css: 'Arial,"Liberation Sans",Arimo,Helvetica,sans-serif' },
  serif: { name: 'Tinos', css: '"Times New Roman","Liberation Serif",Tinos,Times,serif' },
  monospace: { name: 'Cousine', css: '"Courier New","Liberation Mono",Cousine,monospace' },
} as const;

export type Family = keyof typeof families;

/** The family that stands in for a font's name. A name that gives no hint is sans-serif. */
export function familyOf(name: string): Family {
  if (/mono(?!type)|courier|cousine|consol|typewriter|dialoginput|menlo/i.test(name)) {
    return 'monospace';
  }
  const serif = /serif|times|tinos|roman|georgia|garamond|cambria|palatino|antiqua|bookman/i;
  return serif.test(name) && !/sans/i.test(name) ? 'serif' : 'sans';
}
