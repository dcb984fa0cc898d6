/** Finds what a press has changed, by comparing the parts of the page before and after it. */

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

interface Reading {
  readonly text: string;
  /** Empty if it has no input, or nothing has been entered. */
  readonly values: string;
}

export type Snapshot = ReadonlyMap<string, PartBefore>;

interface PartBefore extends Reading {
  /** The values as the server sent them, before the user typed. */
  readonly sent: string;
}

/** Scripts and the user alter a part, so it is read as soon as it has come. */
const firstReadings = new WeakMap<HTMLElement, Reading>();

const parts = () => [
  ...document.querySelectorAll<HTMLElement>(
    '.page-header, .widget:not(.widget-widgetgroup), .grid .notice:has(.fault)',
  ),
];

export const keyOf = (part: HTMLElement) => part.id || part.className;

export const partsNamed = (keys: readonly string[]) =>
  parts().filter((part) => keys.includes(keyOf(part)));

/** The view's own inputs, and not a table's search box. */
export const inputsOf = (part: Element) => [
  ...part.querySelectorAll<Control>(':is(input, textarea, select)[form=page-inputs]'),
];

function valuesOf(part: HTMLElement): string {
  const isUnchecked = (input: Control) =>
    input.matches(':is([type=checkbox], [type=radio]):not(:checked)');
  return inputsOf(part)
    .map((input) => (isUnchecked(input) ? '' : input.value))
    .join('');
}

function firstReading(part: HTMLElement): Reading {
  // A text area's text is its value, which is compared apart.
  const text = part.querySelector('textarea[form=page-inputs]') ? '' : part.textContent;
  const reading = firstReadings.get(part) ?? { text, values: valuesOf(part) };
  firstReadings.set(part, reading);
  return reading;
}

export function readNewParts(): void {
  parts().forEach(firstReading);
}

export function snapshot(): Snapshot {
  return new Map(
    parts().map((part) => {
      const { text, values: sent } = firstReading(part);
      return [keyOf(part), { text, sent, values: valuesOf(part) }];
    }),
  );
}

export interface Changes {
  readonly changed: HTMLElement[];
  /** Those of them that are new, or are inputs to which the app has given a value. */
  readonly revealed: readonly HTMLElement[];
  /** Whether nothing has changed, and nothing has gone. */
  readonly isEmpty: boolean;
}

export function changesSince(before: Snapshot): Changes {
  const changed = parts().filter((part) => {
    const [old, { text, values }] = [before.get(keyOf(part)), firstReading(part)];
    return old?.text !== text || old.values !== values;
  });
  const isRevealed = (part: HTMLElement) => {
    const [old, { values }] = [before.get(keyOf(part)), firstReading(part)];
    return !old || !['', old.sent, old.values].includes(values);
  };
  const isEmpty = changed.length === 0 && parts().length === before.size;
  return { changed, revealed: changed.filter(isRevealed), isEmpty };
}
