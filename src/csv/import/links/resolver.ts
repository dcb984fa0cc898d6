/** Turns the values that rows give for a related object into its id, or into the row's problem. */
import type { Value } from '../../../runtime/index.ts';
import type { Problem } from '../../csv-error.ts';
import { givenId, type ObjectMapping, type Values } from '../../object-mapping.ts';
import { type Entry, isGood, type NewObject, reject } from '../entry.ts';
import type { Catalogue } from './catalogue.ts';
import type { FileIndex } from './file-index.ts';
import type { Choice, Finder } from './finder.ts';
import { type DoubtOptions, MatchDoubts } from './match-doubts.ts';
import type { Keys, Search } from './object-index.ts';
import { labelText } from './spellings.ts';

export interface Reference {
  readonly entry: Entry;
  /** One for each attribute that the finder goes by. */
  readonly sought: readonly Value[];
  /** The same, as they are written. */
  readonly cells: readonly string[];
  /** What to make the object from, if it is missing. */
  readonly values: Values;
  link(id: string): void;
}

export interface ResolverOptions extends DoubtOptions {
  readonly catalogue: Catalogue;
  readonly finder: Finder;
  /** For a target of the file's own type: where its rows have the first of the sought values. */
  readonly ownRows: FileIndex | undefined;
  readonly creation:
    | {
        readonly mapping: ObjectMapping;
        /** Finds the new objects' own partners. */
        readonly resolve: (entries: readonly Entry[]) => Promise<void>;
      }
    | undefined;
}

export class Resolver {
  private readonly doubts: MatchDoubts;

  constructor(private readonly options: ResolverOptions) {
    this.doubts = new MatchDoubts(options);
  }

  async resolve(references: readonly Reference[]): Promise<void> {
    if (references.length === 0) return;
    const { finder, catalogue, creation } = this.options;
    const searches = await finder.index.search(references.map(({ sought }) => sought));
    const lines = await this.linesOfAbsent(references, searches);
    const made: NewObject[] = [];
    const needs: [Entry, NewObject][] = [];
    for (const [at, reference] of references.entries()) {
      const { entry } = reference;
      const search = searches[at];
      if (!search) continue;
      const choices = finder.choose(search, entry);
      const line = lines.get(reference);
      const [choice] = choices;
      if (choice && choices.length === 1) {
        this.doubts.onLinked(entry, reference.cells, search, choice);
        if (choice.planned && 'mapping' in choice.planned) needs.push([entry, choice.planned]);
        reference.link(choice.id);
      } else if (!choice && creation && line === undefined) {
        const object = await this.planObject(reference, search, creation.mapping);
        made.push(object);
        needs.push([entry, object]);
        reference.link(object.id);
      } else reject(entry, await this.problem(reference, search, choices, line));
    }
    if (creation) {
      // Their links hold the values that are still to be looked up.
      await catalogue.expect(made, { ...creation.mapping, links: [] }, finder);
      await creation.resolve(made.map(({ entry }) => entry));
    }
    for (const [entry, object] of needs) {
      for (const problem of object.entry.problems ?? []) reject(entry, problem);
      if (isGood(entry)) (entry.missing ??= []).push(object);
    }
  }

  /** An object that has a row in the file is not missing, wherever that row is. */
  private async linesOfAbsent(references: readonly Reference[], searches: readonly Search[]) {
    const { finder, ownRows } = this.options;
    const lines = new Map<Reference, number>();
    if (!ownRows) return lines;
    // A row that is rejected here is then absent for those that refer to it, so all are looked up.
    const isUnsettled = ({ entry }: Reference, at: number) =>
      searches[at] && finder.choose(searches[at], entry).length !== 1;
    if (!references.some(isUnsettled)) return lines;
    const found = await ownRows(references.map(({ cells }) => cells[0] ?? ''));
    references.forEach((reference, at) => found[at] && lines.set(reference, found[at]));
    return lines;
  }

  private async planObject({ entry, values }: Reference, keys: Keys, mapping: ObjectMapping) {
    const { catalogue, finder, target } = this.options;
    const { row } = entry;
    const object: NewObject = {
      id: givenId(mapping, values) ?? catalogue.ids.next(),
      mapping,
      entry: { row, values: [...values], problems: undefined, existing: undefined, changed: true },
      description: `${target.name} ${labelText(keys.label)}`,
    };
    finder.expect(object, keys);
    this.doubts.onMade(object, await finder.spellings.add(keys.label));
    return object;
  }

  private async problem(
    { entry, cells }: Reference,
    { label }: Search,
    choices: readonly Choice[],
    line: number | undefined,
  ): Promise<Omit<Problem, 'line'>> {
    const { target, header: column, finder } = this.options;
    const [first] = choices;
    if (first) {
      const spellings = [...new Set(choices.map((each) => labelText(each.label)))];
      return {
        column,
        message: `${labelText(cells)} matches more than one ${target.name}.`,
        remedy:
          spellings.length > 1
            ? `Write it exactly: ${spellings.slice(0, 3).join(' or ')}.`
            : 'Add another --match to tell them apart.',
      };
    }
    const message = `${labelText(cells)} matches no ${target.name}.`;
    if (line !== undefined && line > entry.row.line) {
      return {
        column,
        message,
        remedy: `If it is the row on line ${line}, move that above this one.`,
      };
    }
    if (line !== undefined) {
      return { column, message, remedy: `If it is the row on line ${line}, mend that first.` };
    }
    const closest = await finder.spellings.closest(label);
    const remedy = closest
      ? `Did you mean ${labelText(closest)}?`
      : `Correct it, or import that ${target.name} first. --create-missing makes absent ones.`;
    return { column, message, remedy };
  }
}
