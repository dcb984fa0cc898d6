import type { App, ProgramForm } from '../../src/model/index.ts';

/** The JavaScript of all of an app's functions, each part in a block of its own. */
export function sourceOf({ program, functions }: App, form: ProgramForm): string {
  const linked = new Set<number>();
  const parts = functions.map(({ index }) => {
    if (linked.has(index)) return '';
    const part = program.emit(index, form, (callee) => linked.has(callee));
    for (const each of part.functions) linked.add(each);
    return `(() => { ${part.source} });\n`;
  });
  return parts.join('');
}
