/** The fields that a command adds to its JSON object, beside `ok`. */
export type Report = object;

/** The words before `--`, after which none is a flag. */
export function wordsBeforeDashes(argv: readonly string[]): readonly string[] {
  return argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
}

/** Looks at the raw arguments, because a usage error must be JSON too and then none were parsed. */
export function wantsJson(argv: readonly string[]): boolean {
  return wordsBeforeDashes(argv).includes('--json');
}

let printed = false;

/** Prints the process's one JSON object. Returns false if one has already been printed. */
export function printJson(report: Report): boolean {
  if (printed) return false;
  process.stdout.write(`${formatJson(report)}\n`);
  return (printed = true);
}

/** A number that is to appear in JSON exactly as it is written here. */
export class Numeral {
  constructor(readonly text: string) {}
}

/** As JSON.stringify, but a bigint or a `Numeral` is written as a number with all its digits. */
export function formatJson(value: unknown): string {
  const mark = `number${Math.random().toString(36).slice(2)}:`;
  const marked = (_key: string, member: unknown) => {
    if (member instanceof Numeral) return mark + member.text;
    return typeof member === 'bigint' ? mark + member.toString() : member;
  };
  return JSON.stringify(value, marked, 2).replace(new RegExp(`"${mark}([^"]+)"`, 'g'), '$1');
}
