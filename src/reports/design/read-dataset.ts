import { unseenCharacterIn } from '../../model/index.ts';
import { javaType } from '../java/index.ts';
import { builtInParameters, builtInVariables } from './built-ins.ts';
import type { ReadDataset } from './context.ts';
import type { Calculation, Declaration, Field, Query, Sort, Variable } from './dataset.ts';
import { ExpressionReader, type Names } from './expression-reader.ts';
import { readGroupLayout } from './group-layout.ts';
import { parseQuery } from './query-text.ts';
import type { Reader } from './reader.ts';
import type { XmlNode } from './xml.ts';

/** Reads the dataset of a `<jasperReport>` or a `<subDataset>`. */
export function readDataset(reader: Reader, node: XmlNode, language: string): ReadDataset {
  const at = reader.position(node);
  const groupNodes = reader.children(node, 'group');
  const groups = groupNodes.map((group) => reader.required(group, 'name'));
  const builtIn = { parameters: builtInParameters(at), variables: builtInVariables(at, groups) };
  const parameters = declarations(reader, node, 'parameter', builtIn.parameters);
  const fields = declarations(reader, node, 'field', []);
  const variables = declarations(reader, node, 'variable', builtIn.variables);
  const types = (all: readonly Declaration[]) => new Map(all.map(({ name, type }) => [name, type]));
  const names: Names = {
    parameter: types([...builtIn.parameters, ...parameters.values()]),
    field: types([...fields.values()]),
    variable: types([...builtIn.variables, ...variables.values()]),
  };
  const query = readQuery(reader, reader.child(node, 'queryString'), names);
  // Another language of queries brings parameters of its own, so an unknown name may be right.
  const expressions = new ExpressionReader(reader, names, query?.unsupported ? 'other' : language);
  const expression = (parent: XmlNode, name: string) =>
    expressions.value(reader.child(parent, name));

  const dataset = {
    parameters: [
      ...builtIn.parameters,
      ...[...parameters].map(([each, declaration]) => ({
        builtIn: false,
        defaultValue: expression(each, 'defaultValueExpression'),
        ...declaration,
      })),
    ],
    fields: [...fields].map(([each, field]) => ({ column: columnOf(each, field), ...field })),
    variables: [
      ...builtIn.variables,
      ...[...variables].map(([each, declaration]) => ({
        value: expression(each, 'variableExpression'),
        initialValue: expression(each, 'initialValueExpression'),
        ...readSchedule(reader, each, groups),
        ...declaration,
      })),
    ],
    groups: groupNodes.map((group) => ({
      name: reader.required(group, 'name'),
      key: expression(group, 'groupExpression'),
    })),
    query,
    filter: expressions.condition(reader.child(node, 'filterExpression')),
    sorts: reader.children(node, 'sortField').map((sort) => readSort(reader, sort, names)),
  };
  return { dataset, expressions, groups: groupNodes.map((each) => readGroupLayout(reader, each)) };
}

function declarations(
  reader: Reader,
  parent: XmlNode,
  kind: string,
  builtIn: readonly Declaration[],
): Map<XmlNode, Declaration> {
  const taken = new Set(builtIn.map(({ name }) => name));
  const found = new Map<XmlNode, Declaration>();
  for (const node of reader.children(parent, kind)) {
    const name = reader.required(node, 'name');
    const className = reader.text(node, 'class') ?? 'java.lang.String';
    if (taken.has(name))
      reader.report('invalid', node, `There is already a ${kind} named "${name}".`);
    taken.add(name);
    const type = javaType(className) ?? 'Object';
    found.set(node, { name, className, type, at: reader.position(node) });
  }
  return found;
}

function columnOf({ children }: XmlNode, { name }: Declaration): Field['column'] {
  const property = (key: string) =>
    children.find(
      ({ attributes }) => attributes.name === `net.sf.jasperreports.sql.field.column.${key}`,
    )?.attributes.value;
  return property('name') ?? property('label') ?? (Number(property('index')) || name);
}

function readSchedule(
  reader: Reader,
  node: XmlNode,
  groups: readonly string[],
): Pick<Variable, 'calculation' | 'reset' | 'increment'> {
  const moments = {
    None: 'none',
    Report: 'report',
    Master: 'report',
    Page: 'page',
    Column: 'column',
    Group: 'group',
  } as const;
  const moment = (kind: string) =>
    readGroupMoment(
      reader,
      node,
      reader.choice(node, `${kind}Type`, moments),
      `${kind}Group`,
      groups,
    );
  const [reset = 'report', increment = 'none'] = [moment('reset'), moment('increment')];
  const calculation = readCalculation(reader, node);
  return {
    calculation: reset === 'none' && calculation !== 'system' ? 'nothing' : calculation,
    reset: reset === 'none' ? undefined : reset,
    increment: increment === 'none' ? undefined : increment,
  };
}

/** Turns `group` into the moment of the group that `attribute` names. */
export function readGroupMoment<Time extends string>(
  reader: Reader,
  node: XmlNode,
  time: Time | 'group' | undefined,
  attribute: string,
  groups: readonly string[],
): Exclude<Time, 'group'> | `group ${string}` | undefined {
  const name = reader.text(node, attribute) ?? '';
  if (time !== 'group') return time as Exclude<Time, 'group'> | undefined;
  if (!groups.includes(name)) reader.unknown(node, 'group', name, groups);
  return `group ${name}`;
}

export function readCalculation(reader: Reader, node: XmlNode): Calculation {
  return (
    reader.choice(node, 'calculation', {
      Nothing: 'nothing',
      System: 'system',
      First: 'first',
      Count: 'count',
      DistinctCount: 'distinct-count',
      Sum: 'sum',
      Average: 'average',
      Lowest: 'lowest',
      Highest: 'highest',
      Variance: 'variance',
      StandardDeviation: 'standard-deviation',
    }) ?? 'nothing'
  );
}

function readQuery(reader: Reader, node: XmlNode | undefined, names: Names): Query | undefined {
  const language = reader.text(node, 'language') ?? 'sql';
  if (!node?.text.trim()) return undefined;
  const at = reader.position({ offset: node.textOffset, length: node.text.length });
  if (!/^(pl)?sql$/i.test(language)) {
    const unsupported = `A query in ${language} is not supported, so this report cannot be filled.`;
    reader.report('unsupported', node, unsupported, 'Write the query in SQL.');
    return { at, parts: [], unsupported };
  }
  const unseen = unseenCharacterIn(node.text);
  if (unseen) reader.report('doubtful', node, unseen.problem, unseen.remedy);
  const parts = parseQuery(node.text);
  for (const part of parts) {
    if (part.kind === 'sql') continue;
    const span = { offset: node.textOffset + part.offset, length: part.length };
    if (part.kind === 'mistake') reader.report('invalid', span, part.message, part.remedy);
    else
      for (const name of part.kind === 'clause' ? part.names : [part.name])
        if (!names.parameter.has(name))
          reader.unknown(span, 'parameter', name, names.parameter.keys());
  }
  return { at, parts, unsupported: undefined };
}

function readSort(reader: Reader, node: XmlNode, names: Names): Sort {
  const name = reader.required(node, 'name');
  const by = reader.choice(node, 'type', { Field: 'field', Variable: 'variable' }) ?? 'field';
  if (!names[by].has(name)) reader.unknown(node, by, name, names[by].keys());
  const descending = reader.choice(node, 'order', { Ascending: false, Descending: true }) ?? false;
  return { by, name, descending };
}
