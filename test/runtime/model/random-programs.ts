import {
  ends,
  events,
  locals,
  type Program,
  type Selector,
  type Statement,
  type TypeName,
  typeNames,
  typeOf,
  unitVariables,
} from './programs.ts';

type Kind = Statement['kind'];
export type Weights = Partial<Record<Kind, number>>;

export const everything: Weights = {
  ...{ new: 5, find: 5, follow: 3, add: 8, number: 1, put: 1, link: 10, unlink: 2, clear: 1 },
  ...{ list: 4, replace: 1, save: 8, delete: 3, show: 3, sms: 1, count: 2, keep: 1, walk: 2 },
  ...{ sql: 1, unsaved: 1, if: 3, unless: 1, try: 6, each: 5, sum: 2, size: 2, purge: 1, raise: 2 },
  tally: 4,
};

export interface Recipe {
  weights: Weights;
  requests: number;
  /** Whether each request begins by finding objects, as one without earlier variables must. */
  startsAfresh?: boolean;
}

/** The first request only makes some objects. The same seed gives the same program. */
export function randomProgram(seed: number, { weights, requests, startsAfresh }: Recipe): Program {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  function below(limit: number): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  }
  const oneOf = <T>(items: readonly T[]) => items[below(items.length)];
  // Each program leaves some kinds out, so that the others meet each other more often.
  const kinds = Object.entries(weights).flatMap(([kind, weight]) =>
    below(5) === 0 && kind !== 'save' ? [] : Array<Kind>(weight).fill(kind as Kind),
  );

  function statements(variables: string[], count: number, depth: number): Statement[] {
    return Array.from({ length: count }, () => statement(variables, depth)).flat();
  }

  function statement(variables: string[], depth: number): Statement | Statement[] {
    const inTrigger = variables === locals;
    const variableOf = (type: TypeName) => oneOf(variables.filter((each) => typeOf(each) === type));
    const endOf = (type: TypeName, many?: boolean) =>
      oneOf(ends.filter((end) => end.owner === type && end.many === (many ?? end.many)));
    const selectorOf = (type: TypeName): Selector => {
      const end = endOf(type);
      const related = below(3) === 0 && { end: end.name, partner: variableOf(end.target) };
      return {
        type,
        least: below(2) * below(8),
        ...related,
        ...(below(3) === 0 && { like: oneOf(variables) }),
      };
    };
    const body = (least = 1) => statements(variables, least + below(3), depth + 1);
    const of = oneOf(variables);
    const type = typeOf(of);
    const [end, many, one] = [endOf(type), endOf(type, true), endOf(type, false)];
    const kind = oneOf(kinds);
    switch (kind) {
      case 'new':
        return [
          { kind, to: of, n: below(10) - 1 },
          { kind: 'link', of, end: end.name, partner: variableOf(end.target) },
          ...(below(2) ? [{ kind: 'save', of } as const] : []),
        ];
      case 'find':
        return { kind, to: of, selector: selectorOf(type), last: below(2) === 0 };
      case 'follow':
        return { kind, to: variableOf(one.target), of, end: one.name };
      case 'add':
        return { kind, of, amount: inTrigger && below(2) ? 'change' : below(13) - 5 };
      case 'number':
        return { kind, of, selector: selectorOf(type) };
      case 'put':
        return { kind, of, value: below(100) };
      case 'link':
        return { kind, of, end: end.name, partner: variableOf(end.target) };
      case 'unlink':
        return { kind, of, end: end.name };
      case 'clear':
      case 'list':
      case 'size':
        return many ? { kind, of, end: many.name } : [];
      case 'replace':
        return many ? { kind, of, end: many.name, selector: selectorOf(many.target) } : [];
      case 'count':
      case 'keep':
      case 'sum':
      case 'purge':
      case 'raise':
        return { kind, selector: selectorOf(type) };
      case 'walk':
      case 'sql':
        return { kind, type };
      case 'unsaved':
        return { kind, partner: variableOf('A'), n: below(8), queries: below(2) === 0 };
      case 'throw':
      case 'pause':
      case 'tally':
        return { kind };
      case 'if':
        if (depth > 0 || inTrigger)
          return { kind, of, least: below(12), body: [{ kind: 'throw' }] };
        return { kind, of, least: below(8), body: body() };
      case 'unless':
        return depth > 1
          ? []
          : { kind, selector: selectorOf(type), count: 1 + below(4), body: body() };
      case 'each': {
        if (depth > 0 || inTrigger) return [];
        // A lookup by the loop's object, which the runtime answers in batches.
        const target = endOf(type).target;
        const back = ends.find(
          (each) => each.owner === target && each.target === type && each.inRow,
        );
        const by = back && below(2) ? { end: back.name, partner: of } : { like: of };
        const selector = { type: target, least: below(2) * below(4), ...by };
        const lookup: Statement = oneOf([
          { kind: 'count', selector },
          { kind: 'sum', selector },
          { kind: 'find', to: variableOf(target), selector, last: below(2) === 0 },
        ]);
        return {
          kind,
          to: of,
          selector: { type, least: 0 },
          body: [lookup, ...body(), lookup].map((each) => structuredClone(each)),
        };
      }
      case 'try': {
        if (depth > 1) return [];
        // A change that a trigger may well refuse, and that the program counts and goes on from.
        const counted: Statement[] = [
          { kind: 'add', of, amount: 3 + below(6) },
          { kind: 'tally' },
          { kind: 'show', of },
        ];
        const parts = below(2) ? [body(0), counted, body(0)] : [body(2)];
        return { kind, body: parts.flat(), handler: below(2) ? body() : [] };
      }
      default:
        return { kind, of };
    }
  }

  const finding = (variables: string[]): Statement[] =>
    variables.map((to) => ({
      ...{ kind: 'find', to, last: below(2) === 0 },
      selector: { type: typeOf(to), least: 0 },
    }));

  const triggers: Program['triggers'] = {};
  const rarity = 2 + below(5);
  for (const type of typeNames) {
    for (const event of events) {
      if (below(rarity) > 0) continue;
      const others = below(2) ? finding(locals.filter((local) => typeOf(local) !== type)) : [];
      const self = `l${type.toLowerCase()}`;
      const refusal: Statement[] = [
        { kind: 'if', of: self, least: 5 + below(6), body: [{ kind: 'throw' }] },
      ];
      triggers[`${type}.${event}`] = [
        ...others,
        ...statements(locals, 1 + below(3), 0),
        ...(below(2) ? refusal : []),
      ];
    }
  }

  const attempt = (body: Statement[]): Statement => ({ kind: 'try', body, handler: [] });
  const making = unitVariables.map((to) =>
    attempt([
      { kind: 'new', to, n: below(5) },
      { kind: 'save', of: to },
    ]),
  );
  const linking = Array.from({ length: 4 }, () => oneOf(ends)).map(({ owner, name, target }) => {
    const [of, partner] = [owner, target].map((type) => type.toLowerCase() + below(2));
    return attempt([{ kind: 'link', of, end: name, partner }]);
  });
  const request = () => [
    ...(startsAfresh ? finding(unitVariables.filter(() => below(3) > 0)) : []),
    ...statements(unitVariables, 2 + below(7), 0).map((each) =>
      weights.try && below(3) === 0 ? attempt([each]) : each,
    ),
  ];
  return {
    triggers,
    requests: [[...making, ...linking], ...Array.from({ length: requests }, request)],
  };
}

/** The programs that have one statement less. */
function* smaller(program: Program): Generator<Program> {
  const listsIn = (list: Statement[]): Statement[][] => [
    list,
    ...list.flatMap((each) => [
      ...('body' in each ? listsIn(each.body) : []),
      ...('handler' in each ? listsIn(each.handler) : []),
    ]),
  ];
  const listsOf = ({ triggers, requests }: Program) =>
    [...requests, ...Object.values(triggers)].flatMap(listsIn);
  for (const name of Object.keys(program.triggers)) {
    const copy = structuredClone(program);
    delete copy.triggers[name];
    yield copy;
  }
  for (const [position, list] of listsOf(program).entries()) {
    for (const index of list.keys()) {
      const copy = structuredClone(program);
      listsOf(copy)[position].splice(index, 1);
      yield copy;
    }
  }
}

/** Takes statements out of a program for as long as it still fails. */
export async function shrink(program: Program, fails: (program: Program) => Promise<boolean>) {
  for (const candidate of smaller(program)) {
    if (await fails(candidate)) return shrink(candidate, fails);
  }
  return program;
}
