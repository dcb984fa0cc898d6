/** The calls that name a report. */
import { attachedReportsFolder, findAttachedReport } from '../../model/index.ts';
import { isDeclarable, types } from '../bind/types.ts';
import { type Diagnostic, reporter } from '../diagnostics/index.ts';
import type { Span } from '../source.ts';
import { type Checker, operation } from './checker.ts';
import { lvalueOf } from './names.ts';
import { localNamed, typed } from './translation-arguments.ts';
import type { Value } from './typed-tree.ts';
import { constant, list, literalText, record, text } from './values.ts';

/** Bundles a report's path, or an attachment, with the locals that are the report's parameters. */
export function attachmentArgument(checker: Checker, value: Value, span: Span): Value {
  if (value.kind === 'unknown') return value;
  const written = value.kind === 'present' ? value.operand : value;
  const fields =
    written.kind === 'record'
      ? written.fields
      : { report: value, fileName: constant(null, types.null) };
  const { designs, knownStrings, locals } = checker;
  const path = literalText(fields.report);
  if (path !== undefined && findAttachedReport(designs, path) === undefined) {
    const folder = `${attachedReportsFolder}/`;
    const known = designs.flatMap((each) =>
      each.startsWith(folder) ? each.slice(folder.length) : [],
    );
    checker.report(span, 'unknown-report', path, known);
  }
  const names = new Set(locals.all.flatMap(({ name }) => name || []));
  const entries = [...names].flatMap((name) => {
    const local = localNamed(checker, name);
    if (!local || !isDeclarable(local.type)) return [];
    const read = lvalueOf(local);
    const isConstant = knownStrings.patternOf(read, 'every iteration').length === 1;
    return list([text(name), typed(read), constant(isConstant, types.bool)]);
  });
  return record({ ...fields, locals: list(entries) }, types.attachment);
}

/**
 * Earlier releases compiled `Mez:downloadReport` and `Mez:generateReport` whatever their arguments.
 * So a call that does not fit is a warning, and throws when it is reached.
 */
export function checkReportCall(
  checker: Checker,
  name: string,
  check: (checker: Checker) => Value,
): Value {
  const found: Diagnostic[] = [];
  const call = check({ ...checker, report: reporter(checker.function.file.source, found) });
  const mistake = found.find(({ severity }) => severity === 'error');
  if (!mistake) return call;
  checker.report(mistake.span, 'invalid-report-call', name, mistake.message, mistake.hint);
  return operation('throwUnsupported', [text(`This call of ${name}`)], types.unknown);
}
