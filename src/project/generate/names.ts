/** Names for generated code that collide with nothing in the language or the app. */
import { keywords, selectorForms } from '../../compiler/index.ts';
import { builtIns, type Model, primitives, triggerEvents } from '../../model/index.ts';

/** Helium's grammar gives each of these words a meaning of its own, wherever it stands. */
const reservedWords = [
  ...keywords,
  ...primitives,
  ...triggerEvents,
  ...selectorForms.keys(),
  ...Object.keys(builtIns).flatMap((key) => key.split(/\W/)),
  ...['unit', 'object', 'persistent', 'enum', 'validator', 'via', 'void', 'before', 'after'],
  ...['notnull', 'minlen', 'maxlen', 'minval', 'maxval', 'regex'],
];

/** The first name that is free among the preferred ones, or else the last of them with a number. */
export function firstFree(
  preferred: readonly string[],
  isTaken: (name: string) => boolean,
): string {
  const free = preferred.find((name) => !isTaken(name));
  if (free !== undefined) return free;
  for (let number = 2; ; number++) {
    const name = `${preferred.at(-1) ?? ''}${number}`;
    if (!isTaken(name)) return name;
  }
}

export type Namer = (...preferred: string[]) => string;

/** Gives out the names of one unit, each only once. `fixed` are those that its code spells out. */
export function unitNamer({ objects, enums }: Model, fixed: readonly string[]): Namer {
  const declared = [...objects, ...enums].map(({ name }) => name);
  const taken = new Set<string>([...reservedWords, ...declared, ...fixed]);
  return (...preferred) => {
    const name = firstFree(preferred, (each) => taken.has(each) || /^\d/.test(each));
    taken.add(name);
    return name;
  };
}

/** The units and views that are generated together, named after one stem. */
export function namesFrom(stem: string) {
  return {
    list: `${stem}List`,
    form: `${stem}Form`,
    detail: `${stem}Detail`,
    presenter: `${stem}Presenter`,
    tests: `${stem}PresenterTests`,
  };
}

export type Names = ReturnType<typeof namesFrom>;
