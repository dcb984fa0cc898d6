/** Checks what each `report.json` names: roles, functions, files, and the parameters of its design. */
import { type AssetPath, isReportDesign, shownReportsFolder } from '../../model/index.ts';
import type { FileScope, Symbols } from '../bind/symbols.ts';
import { didYouMean } from '../diagnostics/spelling.ts';
import { baseName, type SourceFile, type Sources } from '../source.ts';
import type { Name } from '../syntax/tree.ts';
import type { DesignFile } from './designs.ts';
import { type CheckedParameter, checkParameter } from './parameters.ts';
import type { ReportFile, ReportSyntax } from './parse.ts';

export interface CheckedReport {
  readonly source: SourceFile;
  readonly syntax: ReportSyntax;
  /** The path of its `master.jrxml`. */
  readonly design: string;
  readonly roles: readonly string[] | undefined;
  readonly icon: AssetPath | undefined;
  readonly parameters: readonly CheckedParameter[];
}

interface Scope {
  readonly symbols: Symbols;
  readonly sources: Sources;
  /** None, if the designs have not been read. */
  readonly designs: readonly DesignFile[];
  readonly fileOf: (source: SourceFile) => FileScope;
}

const fileStart = { start: 0, end: 0 };

export function checkReports(files: readonly ReportFile[], scope: Scope): CheckedReport[] {
  const reports = files.flatMap(({ source, syntax }) =>
    syntax ? checkReport(source, syntax, scope) : [],
  );
  for (const { source, syntax } of reports) {
    const { reference } = syntax;
    const twin = reports.find(
      (other) => other.source !== source && other.syntax.reference?.text === reference?.text,
    );
    if (!reference || !twin) continue;
    const message = `${twin.source.path} has the same "referenceName", so a call that uses it throws`;
    scope.fileOf(source).report(reference, 'doubtful-report', message);
  }
  for (const source of scope.sources.files) {
    const folder = /^(jasper-reports\/.*\/)master\.jrxml$/s.exec(source.path)?.[1];
    if (!folder || files.some((file) => file.source.path === `${folder}report.json`)) continue;
    const message = 'There is no report.json beside this file, so no menu offers the report';
    scope.fileOf(source).report(fileStart, 'doubtful-report', message);
  }
  return reports;
}

function checkReport(source: SourceFile, syntax: ReportSyntax, scope: Scope): CheckedReport {
  const { symbols, sources } = scope;
  const file = scope.fileOf(source);
  const folder = `${shownReportsFolder}/${syntax.folder && `${syntax.folder}/`}`;
  const design = `${folder}master.jrxml`;
  const paths = [...sources.files.map(({ path }) => path), ...sources.assets];
  const beside = paths.filter((path) => path.startsWith(folder));
  if (!beside.includes(design)) {
    const other = beside.find(isReportDesign)?.slice(folder.length);
    const hint = other && `if ${other} is the main report, rename it`;
    file.report(fileStart, 'broken-report', 'There is no master.jrxml beside this file', hint);
  }
  const { item, group, icon } = syntax.menu;
  if (item && group)
    file.report(group, 'doubtful-report', 'The report has a menu item of its own, and a group too');
  checkDeclared(
    syntax,
    file,
    scope.designs.find((each) => each.source.path === design),
  );
  return {
    source,
    syntax,
    design,
    roles: syntax.roles?.flatMap((role) => findRole(role, symbols, file) ?? []),
    icon: icon && findIcon(icon, folder, beside, file),
    parameters: syntax.parameters.map((each) => checkParameter({ symbols, ...file }, each)),
  };
}

function checkDeclared({ parameters }: ReportSyntax, { report }: FileScope, design?: DesignFile) {
  if (!design || design.outline.problems.some(({ kind }) => kind === 'invalid')) return;
  const declared = new Map(design.outline.parameters.map((each) => [each.name, each]));
  for (const { name, type } of parameters) {
    const found = declared.get(name.text);
    if (!found) {
      const message = `master.jrxml does not declare the parameter "${name.text}"`;
      const hint = didYouMean(name.text, declared.keys()) ?? 'add a <parameter> for it';
      report(name, 'broken-report', message, hint);
    } else if (found.spliced && type === 'string') {
      const message = `master.jrxml splices "${name.text}" into its SQL, which is refused for any text but a number`;
      report(name, 'doubtful-report', message, `write $P{${name.text}}, without the "!"`);
    }
  }
}

function findRole(role: Name, { roles }: Symbols, { report, mention }: FileScope) {
  const name = [...roles.keys()].find((each) => each.normalize() === role.text.trim().normalize());
  if (name !== undefined) mention(role, { kind: 'role', name, location: undefined });
  else {
    const hint = didYouMean(role.text, roles.keys());
    report(role, 'doubtful-report', `There is no role "${role.text}"`, hint);
  }
  return name;
}

/** As for the icon of a view's menu item, the extension and the letter case need not be given. */
function findIcon(name: Name, folder: string, beside: readonly string[], { report }: FileScope) {
  const fold = (text: string) => text.normalize().toLowerCase();
  const images = beside.filter((path) => /\.(png|jpe?g|gif|webp|svg|ico)$/i.test(path));
  const path = images.find((each) =>
    [each.slice(folder.length), baseName(each)].map(fold).includes(fold(name.text)),
  );
  if (path === undefined) {
    const hint = didYouMean(
      name.text,
      images.map((each) => each.slice(folder.length)),
    );
    report(name, 'doubtful-report', `There is no image "${name.text}" in ${folder}`, hint);
  }
  return path;
}
