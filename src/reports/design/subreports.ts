import type { Context } from './context.ts';
import type { Element, Placement, ReturnValue, Subreport } from './design.ts';
import { constructorArgument } from './expression-reader.ts';
import { isWebAddress, relativePath } from './file-names.ts';
import { gap } from './placement.ts';
import { readCalculation } from './read-dataset.ts';
import type { XmlNode } from './xml.ts';

type Run = Pick<Subreport, 'parameters' | 'inheritsParameters' | 'emptyRows' | 'returns'>;

export function readSubreport(context: Context, node: XmlNode, placement: Placement): Element {
  const { reader, expressions } = context;
  const name = expressions.value(reader.child(node, 'subreportExpression'));
  const run = readRun(context, node, 'subreportParameter', 'subreportVariable');
  if (typeof run === 'string') return gap(context, node, placement, run);
  if (!name) return gap(context, node, placement, 'a subreport without a name');
  if (name.constant) {
    if (isWebAddress(name.constant))
      return gap(context, node, placement, 'a subreport from the network');
    const path = relativePath('subreport', name.constant);
    reader.files.push({ kind: 'subreport', path, at: name.at });
  }
  return {
    kind: 'subreport',
    source: { kind: 'file', name },
    runsToBottom: reader.flag(node, 'runToBottom') ?? false,
    stretches: reader.choice(node, 'overflowType', { Stretch: true, NoStretch: false }) ?? true,
    ...run,
    ...placement,
  };
}

const ownParameters = /^(new(java\.util\.)?HashMap(<[^()]*>)?\()?\$P\{REPORT_PARAMETERS_MAP\}\)?$/;

/** Reads what a subreport or a `<datasetRun>` is given and gives back, or names what is not supported. */
export function readRun(
  context: Context,
  node: XmlNode,
  parameterElement: string,
  fromAttribute: string,
): Run | string {
  const { reader, expressions } = context;
  const map = reader.child(node, 'parametersMapExpression')?.text.replace(/\s/g, '');
  if (map && !ownParameters.test(map)) return 'a map of parameters that Java code makes';
  const source = reader.child(node, 'dataSourceExpression');
  const count = constructorArgument(source, 'JREmptyDataSource');
  if (source?.text.trim() && !count) return 'a data source that Java code makes';
  return {
    parameters: reader.children(node, parameterElement).flatMap((parameter) => {
      const name = reader.required(parameter, 'name');
      const written = reader.child(parameter, `${parameterElement}Expression`);
      const value = name === 'REPORT_CONNECTION' ? undefined : expressions.value(written);
      return value ? [{ name, value }] : [];
    }),
    inheritsParameters: Boolean(map),
    emptyRows: count && expressions.value(count.text.trim() ? count : { ...count, text: '1' }),
    returns: reader
      .children(node, 'returnValue')
      .map((each) => readReturnValue(context, each, fromAttribute)),
  };
}

function readReturnValue({ reader, dataset }: Context, node: XmlNode, from: string): ReturnValue {
  const to = reader.required(node, 'toVariable');
  const names = dataset.variables.map(({ name }) => name);
  if (!names.includes(to)) reader.unknown(node, 'variable', to, names);
  return {
    at: reader.position(node),
    from: reader.required(node, from),
    to,
    calculation: readCalculation(reader, node),
  };
}
