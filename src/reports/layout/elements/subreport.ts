import type { Design, Subreport } from '../../design/design.ts';
import { isWebAddress } from '../../design/file-names.ts';
import { intValue, isNumber, toText } from '../../java/index.ts';
import type { DatasetRun } from '../data/dataset-run.ts';
import { failureAt, type Scope } from '../data/scope.ts';
import { resolveFile } from '../files.ts';
import { type Mark, moveMarks } from '../marks.ts';
import type { Fill, Host, Room } from './host.ts';
import { Item } from './item.ts';
import { tableDesign } from './table.ts';

const depthLimit = 20;

/** A subreport, a list or a table. Each of its pages is the room that its band has left. */
export class SubreportItem extends Item<Subreport> {
  private start: (() => Promise<Fill | undefined>) | undefined;
  private fill: Fill | undefined;
  /** The page that is filled but not yet emitted. */
  private page: Awaited<ReturnType<Fill['next']>> | undefined;
  private isContinued = false;

  constructor(element: Subreport, host: Host) {
    super(element, host);
    this.repeats = false;
    for (const { to } of element.returns) host.returnedTo.add(to);
  }

  override async rewind(): Promise<void> {
    await super.rewind();
    await this.abandon();
  }

  protected override read(scope: Scope): void {
    const { element, host } = this;
    this.page = undefined;
    this.isContinued = false;
    const given = new Map(element.inheritsParameters ? host.report.run.parameters.values : []);
    given.delete('REPORT_MAX_COUNT');
    for (const { name, value: expression } of element.parameters) {
      const value = scope.evaluate(expression);
      // As in JasperReports, null gives the parameter its default.
      if (value === null) given.delete(name);
      else given.set(name, { value, trusted: scope.trusts(expression, value) });
    }
    const count = scope.evaluate(element.emptyRows);
    const emptyRows = element.emptyRows && (isNumber(count) ? intValue(count) : 0);
    const find = this.designFinder(scope);
    this.start = async () => {
      if (host.report.depth >= depthLimit) {
        const message = `Subreports are nested more than ${depthLimit} deep.`;
        throw failureAt(scope.file, element.at, message, 'See whether a report includes itself.');
      }
      const found = await find();
      const { runsToBottom } = element;
      return found && host.report.startFill({ given, emptyRows, runsToBottom, ...found });
    };
  }

  protected override hasMore(): boolean {
    return this.isContinued;
  }

  protected override async measure(room: Room): Promise<boolean> {
    const { element } = this;
    const isFree = element.stretches || this.host.report.ignoresPagination;
    const height = isFree ? room.height : element.height;
    if (!this.page) {
      if (!this.isContinued) {
        await this.abandon();
        this.fill = await this.start?.();
      }
      this.page = await this.fill?.next({ ...room, height });
      if (this.fill && this.page?.isLast) {
        this.takeReturnValues(this.fill.run);
        this.fill = undefined;
      }
    }
    const { sheet, isLast = true } = this.page ?? {};
    this.need(isLast ? Math.min(height, sheet?.height ?? 0) : height);
    if (isLast && !sheet?.marks.length && element.removesBlankLine) this.prints = false;
    return !isLast;
  }

  protected draw(marks: Mark[], x: number, y: number): void {
    const own = this.page?.sheet?.marks ?? [];
    moveMarks(own, x + this.element.x, y + this.top);
    for (const mark of own) marks.push(mark);
    this.isContinued = this.page?.isLast === false;
    this.page = undefined;
  }

  private async abandon(): Promise<void> {
    await this.fill?.abandon();
    this.fill = this.page = undefined;
    this.isContinued = false;
  }

  private designFinder(scope: Scope): () => Promise<{ file: string; design: Design } | undefined> {
    const { source } = this.element;
    const { file } = scope;
    if (source.kind !== 'file') {
      const design = source.kind === 'list' ? source.design : tableDesign(source, scope);
      return () => Promise.resolve({ file, design });
    }
    const value = scope.evaluate(source.name);
    const name = toText(value, scope.environment);
    const trusted = scope.trusts(source.name, value);
    const path = isWebAddress(name) ? undefined : resolveFile(file, 'subreport', name, trusted);
    return async () => {
      if (value === null) return undefined;
      const design = path && (await this.host.report.files.design(path));
      if (design) return { file: path, design };
      const remedy = 'Put its .jrxml in the folder of the report. A .jasper file is not read.';
      throw failureAt(file, source.name.at, `There is no subreport "${name}".`, remedy);
    };
  }

  private takeReturnValues(inner: DatasetRun): void {
    const { report, undo } = this.host;
    const scope = report.run.current;
    for (const { from, to, calculation, at } of this.element.returns) {
      if (!inner.variables.has(from))
        throw failureAt(scope.file, at, `The subreport has no variable named "${from}".`);
      const value = () => inner.current.environment.variable(from);
      const takeBack = report.run.variables.get(to)?.receive(calculation, value, scope);
      if (takeBack) undo.push(takeBack);
    }
  }
}
