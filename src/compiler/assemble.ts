import { type App, type AppFunction, expected, type Type } from '../model/index.ts';
import type { Analysis } from './analysis.ts';
import { modelOf } from './bind/index.ts';
import { type CheckedType, isDeclarable } from './bind/types.ts';
import { inferEffects } from './effects/index.ts';
import { programOf } from './emit/index.ts';
import { withIndexNeeds } from './indexes/index.ts';
import { buildReport, withReportViews } from './reports/index.ts';
import { lineOf } from './source.ts';
import { buildViews } from './views/index.ts';

/** Makes the app of an analysis that found no errors. */
export function assemble(analysis: Analysis): App {
  const { symbols, functions: checked, messageCatalogue, views, missingSaves } = analysis;
  const model = modelOf(symbols);
  const effects = inferEffects(checked, symbols);
  const functions = symbols.functions.map((symbol): AppFunction => {
    const { index, unit, name, parameters, returns, location } = symbol;
    const { effect, queriesOften } = effects.of(symbol.key);
    return {
      index,
      unit,
      name,
      parameters: parameters.map((each) => ({ name: each.name.text, type: declared(each.type) })),
      ...(returns.kind !== 'void' && { returns: declared(returns) }),
      effect,
      queriesOften,
      file: location.source.path,
      line: lineOf(location.source, location.span.start),
    };
  });
  const variables = symbols.variables.map(({ index, unit, name, type }) => ({
    index,
    unit,
    name,
    type: declared(type),
  }));
  const userInterface = buildViews(views, { model, functions, variables });
  const reports = analysis.reports.map((each) => ({
    checked: each,
    report: buildReport(each, functions, analysis.diagnostics),
  }));
  const hasUpdateTriggers = symbols.purposes.some(
    ({ purpose }) => purpose.kind === 'trigger' && purpose.event.endsWith('Update'),
  );
  return {
    model: withIndexNeeds(model, analysis, userInterface),
    functions,
    variables,
    ...withReportViews(userInterface, reports, [...symbols.roles.keys()]),
    reports: reports.map(({ report }) => report),
    entryPoints: symbols.purposes.map(({ function: { index }, purpose }) => ({
      ...purpose,
      function: expected(functions[index], 'a function'),
    })),
    translations: messageCatalogue.translations,
    program: programOf(checked, variables, model, effects, missingSaves, hasUpdateTriggers),
  };
}

function declared(type: CheckedType): Type {
  return expected(isDeclarable(type) ? type : undefined, 'a declared type');
}
