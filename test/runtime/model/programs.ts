// The small language in which random programs are made, and its translation to the DSL.

export type TypeName = 'A' | 'B' | 'C';
export const typeNames: TypeName[] = ['A', 'B', 'C'];

export interface End {
  owner: TypeName;
  name: string;
  target: TypeName;
  inverse: string;
  many: boolean;
  /** Whether the owner's row has the link, so that a change to it is an update of the owner. */
  inRow: boolean;
}

const relationships = [
  ['B', 'ManyToOne', 'A', 'a', 'bs'],
  ['A', 'OneToMany', 'C', 'cs', 'owner'],
  ['B', 'OneToOne', 'C', 'c', 'b'],
  ['A', 'ManyToMany', 'B', 'tags', 'tagged'],
  ['A', 'ManyToOne', 'A', 'up', 'downs'],
] as const;

export const ends: End[] = relationships.flatMap(([owner, kind, target, name, inverse]) => [
  { owner, name, target, inverse, many: kind.endsWith('Many'), inRow: kind.endsWith('One') },
  {
    ...{ owner: target, name: inverse, target: owner, inverse: name },
    ...{ many: kind.startsWith('Many'), inRow: kind === 'OneToMany' },
  },
]);

export const endNamed = (name: string) => ends.find((end) => end.name === name)!;

/** What the validator of `n` allows. */
export const greatest = 20;
export const markerId = '00000000-0000-4000-8000-000000000001';
/** Triggers do nothing once this many have run in one request, so that every program ends. */
export const triggerBudget = 12;

/** `a0` is a unit variable, and `la` a trigger's local. The first of a, b and c gives the type. */
export type Variable = string;
export const typeOf = (variable: Variable) => /[abc]/.exec(variable)![0].toUpperCase() as TypeName;
export const unitVariables = ['a0', 'a1', 'b0', 'b1', 'c0', 'c1'];
export const locals = ['la', 'lb', 'lc'];

/** The objects whose `n` is at least `least` and, with `end`, that are linked to `partner`. */
export interface Selector {
  type: TypeName;
  least: number;
  end?: string;
  partner?: Variable;
  /** They must also have the same `n` as this one. */
  like?: Variable;
}

export type Statement =
  | { kind: 'new'; to: Variable; n: number }
  | { kind: 'find'; to: Variable; selector: Selector; last: boolean }
  | { kind: 'follow'; to: Variable; of: Variable; end: string }
  | { kind: 'add'; of: Variable; amount: number | 'change' }
  | { kind: 'number'; of: Variable; selector: Selector }
  | { kind: 'put'; of: Variable; value: number }
  | { kind: 'link'; of: Variable; end: string; partner: Variable }
  | { kind: 'unlink' | 'clear' | 'list' | 'size'; of: Variable; end: string }
  | { kind: 'replace'; of: Variable; end: string; selector: Selector }
  | { kind: 'save' | 'delete' | 'show' | 'sms'; of: Variable }
  | { kind: 'count' | 'keep' | 'sum' | 'purge' | 'raise'; selector: Selector }
  | { kind: 'walk' | 'sql'; type: TypeName }
  | { kind: 'unsaved'; partner: Variable; n: number; queries: boolean }
  | { kind: 'throw' | 'pause' | 'tally' }
  | { kind: 'if'; of: Variable; least: number; body: Statement[] }
  | { kind: 'unless'; selector: Selector; count: number; body: Statement[] }
  | { kind: 'each'; to: Variable; selector: Selector; body: Statement[] }
  | { kind: 'try'; body: Statement[]; handler: Statement[] };

export const events = ['Create', 'Update', 'Delete'].flatMap((name) => [
  `before${name}`,
  `after${name}`,
]);

export interface Program {
  /** By `Type.event`. */
  triggers: Record<string, Statement[]>;
  requests: Statement[][];
}

/** A statement does nothing if one of these is null. */
export function operandsOf(statement: Statement): Variable[] {
  const selector = 'selector' in statement ? statement.selector : undefined;
  return [
    ...('of' in statement ? [statement.of] : []),
    ...('partner' in statement ? [statement.partner] : []),
    ...(selector?.partner ? [selector.partner] : []),
    ...(selector?.like ? [selector.like] : []),
  ];
}

/** The program's source. Request `i` is `Main:r<i>(int serial)`, and gives all that it has seen. */
export function sourceOf({ triggers, requests }: Program): string {
  const objects = typeNames.map((type) => {
    const links = relationships
      .filter(([owner]) => owner === type)
      .map(([, kind, target, name, inverse]) => `  @${kind} ${target} ${name} via ${inverse};\n`);
    const bodies = events.flatMap((event) => {
      const body = triggers[`${type}.${event}`];
      if (!body) return [];
      const self = event.startsWith('before') && event !== 'beforeUpdate' ? 'before' : 'after';
      const change = event.endsWith('Update') ? 'after.n - before.n' : `${self}.n`;
      return (
        `  ${event} { if (Main:budget > 0) {\nMain:budget--; A la; B lb; C lc; int tally = 0; ` +
        `l${type.toLowerCase()} = ${self}; int change = ${change}; Main:note("${type}.${event}" + ${self}.k + "~" + change);\n${block(body)}Main:note("t" + tally); } }\n`
      );
    });
    return `@NotTracked persistent object ${type} {\n  int k; @range("range") int n; string phone; json j;\n${links.join('')}${bodies.join('')}}\n`;
  });
  const functions = requests.map(
    (body, index) =>
      `string r${index}(int first) {\nserial = first; budget = ${triggerBudget}; seen.clear(); int tally = 0;\n${block(body)}note("t" + tally); sync(); return String:join(seen, " "); }\n`,
  );
  return `validator range { minval(0); maxval(${greatest}); }
persistent object Marker {}
object Row { int n; }
${objects.join('')}unit Main;
${unitVariables.map((name) => `${typeOf(name)} ${name};`).join(' ')}
A[] keptA; B[] keptB; C[] keptC; string[] seen; int serial; int budget; bool never;
void note(string text) { seen.append(text); }
int next() { serial++; return serial; }
void sync() { Marker:read(Uuid:fromString("${markerId}")); }
${functions.join('')}`;
}

/** The compiler is to find a `save()` for each new object, and to allow that a partner's stores it. */
const givenAway = { A: 'Main:a0.downs', B: 'Main:a0.bs', C: 'Main:a0.cs' };

const block = (statements: Statement[]): string => statements.map(guarded).join('');
const nameOf = (variable: Variable) => (locals.includes(variable) ? variable : `Main:${variable}`);

function guarded(statement: Statement): string {
  const tests = operandsOf(statement).map((operand) => `${nameOf(operand)} != null`);
  return `${tests.length > 0 ? `if (${tests.join(' && ')}) ` : ''}{ ${codeOf(statement)} }\n`;
}

function selectorOf({ type, least, end, partner, like }: Selector): string {
  const conditions = [
    `greaterOrEqual(n, ${least})`,
    ...(end && partner ? [`relationshipIn(${end}, ${nameOf(partner)})`] : []),
    ...(like ? [`equals(n, ${nameOf(like)}.n)`] : []),
  ];
  return `${type}:and(${conditions.join(', ')})`;
}

/**
 * Following a relationship is a query only if it has yet to be loaded, and a side's order is that of
 * its loading. The model knows of neither, so such code first runs what is due, and sorts the side.
 */
function codeOf(s: Statement): string {
  const of = 'of' in s ? nameOf(s.of) : '';
  const side = 'end' in s ? `${of}.${s.end}` : '';
  const sorted = (code: string) => `Main:sync(); ${side}.sortAsc("k"); ${code}`;
  const made = (name: string, type: string, n: number) =>
    `${name} = ${type}:new(); ${name}.k = Main:next(); ${name}.n = ${n}; ${name}.phone = "27820000001"; ${name}.j = "{}";`;
  switch (s.kind) {
    case 'new':
      return `${made(nameOf(s.to), typeOf(s.to), s.n)} if (Main:never) { ${nameOf(s.to)}.save(); ${givenAway[typeOf(s.to)]}.append(${nameOf(s.to)}); }`;
    case 'find':
      return `${s.selector.type}[] found = ${selectorOf(s.selector)}; found.sortAsc("k"); ${nameOf(s.to)} = found.${s.last ? 'last' : 'first'}();`;
    case 'follow':
      return `Main:sync(); ${nameOf(s.to)} = ${side};`;
    case 'add':
      return `${of}.n = ${of}.n + ${s.amount};`;
    case 'number':
      return `int count = ${selectorOf(s.selector)}.length(); if (${of} != null) { ${of}.n = count; }`;
    case 'put':
      return `${of}.j.jsonPut("v", ${s.value});`;
    case 'link': {
      const end = endNamed(s.end);
      if (end.many) return `${side}.append(${nameOf(s.partner)});`;
      return `${endNamed(end.inverse).many ? '' : 'Main:sync(); '}${side} = ${nameOf(s.partner)};`;
    }
    case 'unlink':
      if (endNamed(s.end).many) return sorted(`${side}.pop();`);
      return `${endNamed(s.end).inRow ? '' : 'Main:sync(); '}${side} = null;`;
    case 'clear':
      return sorted(`${side}.clear();`);
    case 'list':
      return sorted(
        `Main:note("${s.end}:"); foreach (${endNamed(s.end).target} each: ${side}) { Main:note("" + each.k); }`,
      );
    case 'replace':
      return sorted(
        `${s.selector.type}[] found = ${selectorOf(s.selector)}; found.sortAsc("k"); ${side} = found;`,
      );
    case 'save':
      return `${of}.save();`;
    case 'delete':
      return `${typeOf(s.of)}:delete(${of});`;
    case 'show':
      return `int v = ${of}.j.jsonGet("v"); Main:note(${of}.k + "=" + ${of}.n + "/" + v);`;
    case 'sms':
      return `Mez:sms(${of}, "phone", "range");`;
    case 'count':
      return `Main:note("#" + ${selectorOf(s.selector)}.length());`;
    case 'size':
      return `Main:sync(); Main:note("#" + ${side}.length());`;
    case 'sum':
      return `${s.selector.type}[] found = ${selectorOf(s.selector)}; found.sortAsc("k"); int sum = 0; foreach (${s.selector.type} each: found) { sum = (3 * sum + each.n) % 1000; } Main:note("+" + sum);`;
    case 'purge':
      return `${s.selector.type}[] found = ${selectorOf(s.selector)}; found.sortAsc("k"); foreach (${s.selector.type} each: found) { if (each.n > 2) { ${s.selector.type}:delete(each); } }`;
    case 'raise':
      return `${s.selector.type}[] found = ${selectorOf(s.selector)}; found.sortAsc("k"); foreach (${s.selector.type} each: found) { each.n++; }`;
    case 'each':
      return `${s.selector.type}[] every = ${selectorOf(s.selector)}; every.sortAsc("k"); foreach (${s.selector.type} one: every) { ${nameOf(s.to)} = one;\n${block(s.body)}}`;
    case 'keep':
      return `Main:kept${s.selector.type} = ${selectorOf(s.selector)}; Main:kept${s.selector.type}.sortAsc("k");`;
    case 'walk':
      return `Main:sync(); foreach (${s.type} each: Main:kept${s.type}) { Main:note(each.k + ":" + each.n); }`;
    case 'sql':
      return `int rows = sql:execute("update ${s.type} set n = n + 1 where n < 4");`;
    case 'unsaved':
      return `B made; ${made('made', 'B', 0)} made.a = ${nameOf(s.partner)}; ${s.queries ? 'Main:sync(); ' : ''}made.n = ${s.n}; Main:sync();`;
    case 'tally':
      return 'tally++;';
    case 'throw':
      return 'throw "refused";';
    case 'pause':
      return 'Row[] rows = sql:query("select 1 as n from pg_sleep(0.004)"); rows.length();';
    case 'if':
      return `if (${of}.n >= ${s.least}) {\n${block(s.body)}}`;
    case 'unless':
      return `if (${selectorOf(s.selector)}.length() < ${s.count}) {\n${block(s.body)}}`;
    case 'try':
      return `try {\n${block(s.body)}} catch (e) { Main:note("caught");\n${block(s.handler)}}`;
  }
}
