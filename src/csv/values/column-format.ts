/** How one column is read: by what was stated for it, and otherwise by what is inferred, once. */
import { quoted } from '../quoted.ts';
import { type Advice, CellError } from '../csv-error.ts';
import type { Warnings } from '../warnings.ts';
import {
  type Ambiguity,
  type ColumnProfiles,
  type Convention,
  emptyProfile,
} from './column-profile.ts';
import { type Evidence, infer } from './format-inference.ts';
import { type DateOrder, localeFormats } from './locale.ts';
import type { DecimalMark } from './numbers.ts';
import type { Verdict } from './vote.ts';

/** What the flags say about one column. */
export interface ColumnSettings {
  readonly decimalMark?: DecimalMark | undefined;
  readonly dateOrder?: DateOrder | undefined;
  /** The latest year that two digits can mean. */
  readonly latestYear?: number | undefined;
  /** Cells, and the text to read in their place. */
  readonly replacements: ReadonlyMap<string, string>;
}

/** What all the columns of a file share. */
export interface FileFormat extends Pick<
  Evidence,
  'locale' | 'localeIsStated' | 'separator' | 'exporter'
> {
  readonly zoneIsStated: boolean;
  /** What abbreviations such as AST stand for, by their capitals. */
  readonly zoneNames: ReadonlyMap<string, string>;
  readonly warnings: Warnings;
  /** Reads the whole file the first time, so it is asked only when a value leaves a doubt. */
  readonly profiles: () => ColumnProfiles;
}

export interface FormatSubject extends Pick<Evidence, 'name' | 'isFractional'> {
  readonly position: number;
  readonly header: string;
  /** The zone of its times that name none. */
  readonly timeZone: string;
  /** The `notes` that an earlier import made of this column. */
  readonly notes: readonly string[];
}

/** The name of each way to read each ambiguity. Files of rejected rows hold these names. */
const readings: Record<Ambiguity, Partial<Record<Convention, string>>> = {
  '.': { '.': 'decimal point', ',': 'thousands point' },
  ',': { ',': 'decimal comma', '.': 'thousands comma' },
  order: { 'day-first': 'day first', 'month-first': 'month first', 'year-first': 'year first' },
};

export class ColumnFormat {
  /** The verdicts that its cells have needed so far. */
  readonly verdicts = new Map<Ambiguity, Verdict>();
  /** The decimal mark of the first number that showed one. */
  markSeen: DecimalMark | undefined;

  constructor(
    readonly file: FileFormat,
    readonly subject: FormatSubject,
    readonly settings: ColumnSettings,
  ) {}

  /** The decimal mark by which to read a `1.234` or `1,234` whose own mark is `written`. */
  decimalMark(written: DecimalMark): DecimalMark | CellError {
    return this.settle(written) as DecimalMark | CellError;
  }

  dateOrder(): DateOrder | CellError {
    return this.settle('order') as DateOrder | CellError;
  }

  /** Whether other cells of the column, or of its original, are read with this mark between their thousands. */
  groupsWith(mark: DecimalMark): boolean {
    const profile = this.file.profiles().get(this.subject.position);
    const wasGrouping = this.noted(mark) && localeFormats(this.file.locale).groupMark === mark;
    if (!profile?.ambiguous.has(mark) && !wasGrouping) return false;
    const decimalMark = this.decimalMark(mark);
    return typeof decimalMark === 'string' && decimalMark !== mark;
  }

  /** The readings that some rows of this file would not get without the others. */
  notes(): string[] {
    const own = this.file.profiles().get(this.subject.position);
    if (!own) return [];
    const ambiguities: Ambiguity[] = own.kind === 'date' ? ['order'] : ['.', ','];
    return ambiguities.flatMap((ambiguity) => {
      if (this.flagged(ambiguity)) return [];
      const evidence = this.evidence(ambiguity);
      // A cell that is mended may become the column's first ambiguous one.
      const ambiguous = new Map([[ambiguity, mendedCell], ...own.ambiguous]);
      const verdict =
        this.noted(ambiguity) ?? infer(ambiguity, { ...evidence, own: { ...own, ambiguous } });
      const { convention } = verdict;
      if (!convention || verdict.strength === 'weak') return [];
      const alone = infer(ambiguity, { ...evidence, own: emptyProfile(own.kind), others: [] });
      const isContested =
        own.ambiguous.has(ambiguity) &&
        [own, ...evidence.others].some(({ shown }) => shown.size > Number(shown.has(convention)));
      const isNeeded = isContested || alone.strength === 'weak' || alone.convention !== convention;
      return isNeeded ? (readings[ambiguity][convention] ?? []) : [];
    });
  }

  private settle(ambiguity: Ambiguity): Convention | CellError {
    let verdict = this.verdicts.get(ambiguity);
    if (!verdict) {
      verdict =
        this.flagged(ambiguity) ??
        this.noted(ambiguity) ??
        infer(ambiguity, this.evidence(ambiguity));
      this.verdicts.set(ambiguity, verdict);
      if (verdict.strength !== 'weak') this.warnOf(ambiguity, verdict);
    }
    const { convention, strength, doubt } = verdict;
    if (convention && strength !== 'weak') return convention;
    const predicate =
      ambiguity === 'order'
        ? 'could have its day or its month first'
        : 'could have a decimal mark or a thousands separator';
    return new CellError(doubt ? `${predicate}: ${doubt}` : predicate, adviceOn(ambiguity), true);
  }

  private flagged(ambiguity: Ambiguity): Verdict | undefined {
    const { dateOrder, decimalMark } = this.settings;
    const [convention, basis] =
      ambiguity === 'order' ? [dateOrder, '--date-format'] : [decimalMark, '--decimal'];
    return convention && { convention, strength: 'stated', basis };
  }

  private noted(ambiguity: Ambiguity): Verdict | undefined {
    const names = Object.entries(readings[ambiguity]) as [Convention, string][];
    const [convention] = names.find(([, name]) => this.subject.notes.includes(name)) ?? [];
    return convention && { convention, strength: 'stated', basis: 'the note in the header' };
  }

  private evidence(ambiguity: Ambiguity): Evidence {
    const profiles = this.file.profiles();
    const own =
      profiles.get(this.subject.position) ??
      emptyProfile(ambiguity === 'order' ? 'date' : 'number');
    const others = [...profiles.values()].filter((each) => each !== own && each.kind === own.kind);
    return { ...this.file, ...this.subject, own, others };
  }

  private warnOf(ambiguity: Ambiguity, { convention, basis, doubt }: Verdict): void {
    if (!convention || !doubt) return;
    const first = this.evidence(ambiguity).own.ambiguous.get(ambiguity);
    if (!first) return;
    const subject = quoted(first.cell) + (first.count > 1 ? ' and others like it are' : ' is');
    const reading = `${ambiguity === 'order' ? 'the' : 'a'} ${readings[ambiguity][convention] ?? ''}`;
    this.file.warnings.add(`convention ${ambiguity}`, {
      line: first.line,
      column: this.subject.header,
      message: `${subject} read with ${reading}, going by ${basis}, but ${doubt}.`,
      ...adviceOn(ambiguity),
    });
  }
}

const mendedCell = { cell: '', line: 0, count: 1 };

export function adviceOn(ambiguity: Ambiguity): Advice {
  return ambiguity === 'order'
    ? {
        remedy: 'Write the dates as year-month-day, such as 2024-12-31.',
        withFlag: 'Say which with --date-format dd/MM/yyyy or --date-format MM/dd/yyyy.',
      }
    : {
        remedy:
          'Add a zero after three decimals, as in 1.2340, or leave out a thousands separator, as in 1234.',
        withFlag:
          'Say which with --decimal point (1,234.5) or --decimal comma (1.234,5), which outranks --locale.',
      };
}
