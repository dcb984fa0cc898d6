import type { LocalSymbol } from '../bind/symbols.ts';
import type { CheckedFunction, Step } from '../check/typed-tree.ts';
import { lineOf } from '../source.ts';
import { type Emitter, literal, localName } from './emitter.ts';
import { expression, initialValue, write } from './expressions.ts';
import { scanOf } from './scans.ts';

interface Body {
  readonly emitter: Emitter;
  /** Burns fuel, which is how the runtime notices a loop or recursion that runs away. */
  readonly tick: string;
  /** Whether the function may save, delete or set off a trigger. */
  readonly usesDatabase: boolean;
}

/**
 * Each function keeps its current line in a local and adds it to any error that passes through.
 * That gives exact DSL stacks, across awaits too, and costs nothing until something is thrown.
 */
export function emitFunction(emitter: Emitter, checked: CheckedFunction): string {
  const { symbol, locals, body } = checked;
  const isAsync = emitter.isAsync(symbol.key);
  const { recursive, effect } = emitter.effects.of(symbol.key);
  const tick = `if (--x.fuel < 0) ${isAsync ? 'await x.yieldIfDue()' : 'x.refuel()'};\n`;
  // The JavaScript stack bounds synchronous recursion. What awaits leaves that stack, so it counts.
  const counted = recursive && isAsync;
  const parameters = locals.slice(0, symbol.parameters.length).map(localName);
  const variables = locals.slice(parameters.length).map((local) => `${localName(local)} = null`);
  const line = lineOf(symbol.location.source, symbol.location.span.start);
  return [
    `${isAsync ? 'async ' : ''}function ${emitter.functionName(symbol.key)}(${['x', ...parameters].join(', ')}) {\n`,
    `let ${[`l = ${emitter.reach(checked, line)}`, ...variables].join(', ')};\n`,
    'try {\n',
    counted ? 'x.descend();\n' : '',
    recursive ? tick : '',
    ...parameters.map((name, position) => markedParameter(emitter, symbol.key, name, position)),
    steps({ emitter, tick, usesDatabase: effect !== 'pure' }, body),
    'return null;\n',
    `} catch (e) { throw x.unwind(e, ${symbol.index}, l); }`,
    counted ? ' finally { x.depth--; }' : '',
    '\n}\n',
  ].join('');
}

function steps(body: Body, list: readonly Step[]): string {
  const { emitter } = body;
  const filledIn = (each: Step) =>
    (emitter.missingSaves.filledAfter.get(each) ?? [])
      .map((site) => `${emitter.operation('filledIn', [literal(site)])};\n`)
      .join('');
  return list
    .map((each) => `l = ${emitter.reach(each, each.line)}; ${step(body, each)}\n${filledIn(each)}`)
    .join('');
}

function markedParameter(emitter: Emitter, key: string, name: string, position: number): string {
  const origin = emitter.missingSaves.parameters.get(key)?.get(position);
  return origin ? `${emitter.operation('markOrigin', [name, emitter.data(origin)])};\n` : '';
}

/** The runtime keeps a savepoint only inside a `try`, and runs the block's triggers before it ends. */
function tryBlock(body: Body, list: readonly Step[]): string {
  const { emitter } = body;
  if (!body.usesDatabase) return `{\n${steps(body, list)}}`;
  const outer = emitter.assignedInTry;
  if (emitter.hasUpdateTriggers) emitter.assignedInTry ??= new Set();
  const code = `{\n${steps(body, list)}}`;
  const assigned = [...(emitter.assignedInTry ?? [])];
  emitter.assignedInTry = outer;
  const leave = emitter.operation('leaveTry', ['position', 'thrown']);
  const finish = `const due = ${leave}; if (due) await due;`;
  return (
    `{ ${!outer && emitter.hasUpdateTriggers ? 'const locals = {}; ' : ''}const position = ${emitter.operation('enterTry', [])}; let thrown; try ${code} ` +
    `catch (e) { thrown = e; throw e; } finally { ${restoringLocals(finish, assigned)} } }`
  );
}

/** After the code, the locals take the values that a refused update has given back to them. */
function restoringLocals(code: string, assigned: readonly LocalSymbol[]): string {
  if (assigned.length === 0) return code;
  const targets = assigned.map(
    (local) => `${local.index}: ${localName(local)} = ${localName(local)}`,
  );
  const restore = `({ ${targets.join(', ')} } = locals.restored); locals.restored = undefined;`;
  return `try { ${code} } finally { if (locals.restored) { ${restore} } }`;
}

function forEach(body: Body, loop: Step & { kind: 'each' }): string {
  const { emitter, tick, usesDatabase } = body;
  const over = (elements: string) =>
    `for (${localName(loop.local)} of ${elements}) {\n${tick}${steps(body, loop.body)}}`;
  const scan = scanOf(emitter.effects, loop);
  if (!scan) {
    const elements = expression(emitter, loop.collection);
    return over(usesDatabase ? emitter.operation('noteLoop', [elements]) : elements);
  }
  const { object, used, assigned, saves, deletes } = scan;
  const slotsOf = (names: ReadonlySet<string>) =>
    [...names].map((name) => emitter.slot(object, name));
  const plan = { used: slotsOf(used), assigned: slotsOf(assigned), saves, deletes };
  const batches = emitter.operation('scan', [
    expression(emitter, scan.collection),
    emitter.atCurrentLine(emitter.data(plan)),
  ]);
  return `for await (const batch of ${batches}) ${over('batch')}`;
}

function step(body: Body, current: Step): string {
  const { emitter, tick } = body;
  const block = (list: readonly Step[]) => `{\n${steps(body, list)}}`;
  switch (current.kind) {
    case 'evaluate':
      return `${expression(emitter, current.value)};`;
    case 'declare':
      return `${localName(current.local)} = ${initialValue(emitter, current.local.type)};`;
    case 'assign':
      return `${write(emitter, current.target, expression(emitter, current.value))};`;
    case 'return':
      return `return ${current.value ? expression(emitter, current.value) : 'null'};`;
    case 'throw':
      return `throw ${expression(emitter, current.value)};`;
    case 'if': {
      // A flat switch, because V8 parses `else if` by recursion and a long chain would overflow it.
      const [only, ...others] = current.branches;
      if (only && others.length === 0) {
        return `if (${expression(emitter, only.condition)}) ${block(only.body)} else ${block(current.otherwise)}`;
      }
      const cases = current.branches.map(
        (branch) =>
          `case (l = ${emitter.reach(branch, branch.line)}, ${expression(emitter, branch.condition)}): ${block(branch.body)} break;\n`,
      );
      return `switch (true) {\n${cases.join('')}default: ${block(current.otherwise)}\n}`;
    }
    case 'loop': {
      const condition = current.condition ? expression(emitter, current.condition) : 'true';
      const rest = `${steps(body, current.body)}${steps(body, current.advance)}l = ${current.line};\n`;
      return `while (${condition}) {\n${rest}${tick}}`;
    }
    case 'each':
      return forEach(body, current);
    case 'catch': {
      const caught = `if (!${emitter.operation('isCaught', ['e'])}) throw e;\n${localName(current.local)} = e;\n`;
      return `try ${tryBlock(body, current.body)} catch (e) {\n${caught}${steps(body, current.handler)}}`;
    }
    case 'finally': {
      // After a fatal error no more of the program may run: a `return` here would swallow it.
      // Nor does the cleanup run if the refusal of an earlier assignment has undone the whole block.
      const guard = `catch (e) { fatal = !${emitter.operation('isCatchable', ['e'])}; throw e; }`;
      const cleanup = `if (!fatal) { const line = l;\n${steps(body, current.cleanup)}l = line; }`;
      return `{ let fatal = false; try ${tryBlock(body, current.body)} ${guard} finally { ${cleanup} } }`;
    }
  }
}
