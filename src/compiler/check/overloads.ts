import {
  type BuiltIn,
  type BuiltInKey,
  type BuiltInParameter,
  builtIns,
  readParameter,
  withoutOverload,
} from '../../model/index.ts';

export interface Overload extends Omit<BuiltIn, 'parameters'> {
  readonly key: BuiltInKey;
  readonly parameters: readonly BuiltInParameter[];
}

let byName: Map<string, Overload[]> | undefined;

function table(): Map<string, Overload[]> {
  if (byName) return byName;
  byName = new Map();
  for (const [key, builtIn] of Object.entries(builtIns) as [BuiltInKey, BuiltIn][]) {
    const name = withoutOverload(key);
    const overload = { ...builtIn, key, parameters: builtIn.parameters.map(readParameter) };
    byName.set(name, [...(byName.get(name) ?? []), overload]);
  }
  return byName;
}

/** The prefix is the start of a key in the table of built-ins: `String:`, `T:`, `json.`. */
export function overloadsOf(prefix: string, name: string): readonly Overload[] {
  return table().get(prefix + name) ?? [];
}

export function namesUnder(prefix: string): string[] {
  return [...table().keys()].flatMap((key) =>
    key.startsWith(prefix) ? key.slice(prefix.length) : [],
  );
}

/** Whether the first parameter is what stands before the dot or colon, rather than an argument. */
export function hasReceiver({ key }: Overload): boolean {
  return key.startsWith('T:') || key.includes('.');
}

/** The parameter that each argument goes to, or undefined if their number does not fit. */
export function distribute(
  { parameters }: Overload,
  count: number,
): BuiltInParameter[] | undefined {
  if (parameters[count]?.optional) return parameters.slice(0, count);
  const spare = count - parameters.filter(({ variadic }) => !variadic).length;
  if (spare < 0 || (spare > 0 && !parameters.some(({ variadic }) => variadic))) return undefined;
  return parameters.flatMap((parameter) =>
    parameter.variadic ? Array<BuiltInParameter>(spare).fill(parameter) : parameter,
  );
}

/** How the table's special types are shown to users. */
const plainWords = new Map(
  Object.entries({
    key: 'string',
    pattern: 'string',
    sql: 'string',
    report: 'string',
    attribute: 'string',
    rounding: 'string',
    conversation: 'uuid|bool',
    'file-option': 'string|bool',
    comparable: 'any',
    jsonvalue: 'any',
    recipient: 'string|role',
    rows: 'T[]',
  }),
);

/** As the manual, the editor and messages show it: `int length(string text)`. */
export function signatureOf(overload: Overload): string {
  const plain = (word: string) => plainWords.get(word) ?? word;
  const name = withoutOverload(overload.key).replace(/^\w+\./, '');
  const parameters = overload.parameters
    .slice(hasReceiver(overload) ? 1 : 0)
    .map(({ type, name: label, variadic, optional }) => {
      const text = `${plain(type)}${variadic ? '…' : ''} ${label}`;
      return optional ? `[${text}]` : text;
    });
  return `${plain(overload.returns)} ${name}(${parameters.join(', ')})`;
}
