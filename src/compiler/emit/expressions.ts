import { isToMany } from '../../model/index.ts';
import { type CheckedType, objectIn } from '../bind/types.ts';
import type { LValue, Value } from '../check/typed-tree.ts';
import { isNeverNull } from '../check/values.ts';
import { type Emitter, literal, localName } from './emitter.ts';
import { arithmetic, comparison, wrap } from './operators.ts';

/** The code can stand as an operand anywhere, without further parentheses. */
export function expression(emitter: Emitter, value: Value): string {
  const code = evaluation(emitter, value);
  const origin = emitter.missingSaves.origins.get(value);
  return origin ? emitter.operation('markOrigin', [code, emitter.data(origin)]) : code;
}

function evaluation(emitter: Emitter, value: Value): string {
  const emit = (part: Value) => expression(emitter, part);
  switch (value.kind) {
    case 'constant':
      return literal(value.value);
    case 'local':
    case 'variable':
    case 'attribute':
    case 'relationship':
      return read(emitter, value);
    case 'id':
      return `${emit(value.object)}.id`;
    case 'call':
      return emitter.call(
        emitter.functionName(value.callee),
        value.arguments.map(emit),
        emitter.isAsync(value.callee),
      );
    case 'built-in':
      return value.key === 'String:concat' && value.arguments[0]?.kind === 'list'
        ? concatenation(emitter, value.arguments[0].elements)
        : emitter.builtIn(value.key, value.arguments.map(emit), value.need);
    case 'operation':
      return emitter.operation(value.name, value.arguments.map(emit), value.need);
    case 'select':
      return emitter.operation('select', [emitter.shape(value.object), emit(value.selector)]);
    case 'prepare': {
      const local = localName(value.local);
      return `(${[`${local} = ${emit(value.value)}`, ...value.steps.map(emit), local].join(', ')})`;
    }
    case 'exchange': {
      const previous = localName(value.previous);
      const store = write(emitter, value.target, emit(value.next));
      return `(${previous} = ${emit(value.target)}, ${store}, ${previous})`;
    }
    case 'convert':
      return needsNoWork(value.operand.type, value.type)
        ? emit(value.operand)
        : emitter.conversion(value.operand.type, value.type, emit(value.operand));
    case 'present':
      return `(${emit(value.operand)} ?? ${emitter.operation('throwNull', [literal(value.nullMessage)])})`;
    case 'or-empty':
      return orEmpty(emitter, value.operand, value.keep);
    case 'negate':
      return wrap(value, `-${emit(value.operand)}`);
    case 'arithmetic':
      return arithmetic(emitter, value, emit(value.left), emit(value.right));
    case 'compare':
      return comparison(emitter, value, emit(value.left), emit(value.right));
    case 'logical': {
      const truth = (side: Value) => (isNeverNull(side) ? emit(side) : `${emit(side)} === true`);
      return `(${truth(value.left)} ${value.operator} ${truth(value.right)})`;
    }
    case 'concat':
      return concatenation(emitter, value.parts);
    case 'list':
      return `[${value.elements.map(emit).join(', ')}]`;
    case 'record': {
      const fields = Object.entries(value.fields).map(([name, field]) => `${name}: ${emit(field)}`);
      return `({ ${fields.join(', ')} })`;
    }
    case 'data':
      return emitter.data(value.json);
    case 'shape':
      return emitter.shape(value.object);
    case 'unknown':
      throw new Error('A function with errors reached the emitter');
  }
}

function needsNoWork(from: CheckedType, to: CheckedType): boolean {
  if (to.kind === 'string') return from.kind === 'enum' || from.kind === 'uuid';
  return to.kind === 'object' || (from.kind === 'int' && to.kind === 'decimal');
}

function concatenation(emitter: Emitter, parts: readonly Value[]): string {
  const texts = parts.map((part) => {
    // JavaScript's own `+` prints these as Helium does.
    const isPlain =
      part.kind === 'convert' && ['int', 'bigint', 'bool'].includes(part.operand.type.kind);
    const source = isPlain ? part.operand : part;
    const code = expression(emitter, source);
    return isNeverNull(source) ? code : `(${code} ?? "")`;
  });
  const startsWithText = parts[0] !== undefined && parts[0].kind !== 'convert';
  return `(${(startsWithText ? texts : ['""', ...texts]).join(' + ')})`;
}

/** What a variable of the type starts as. */
export function initialValue(emitter: Emitter, type: CheckedType): string {
  if (type.kind !== 'collection') return 'null';
  const object = objectIn(type);
  return object === undefined
    ? '[]'
    : emitter.operation('emptyCollection', [emitter.shape(object)]);
}

function orEmpty(emitter: Emitter, operand: Value, keep: boolean): string {
  const empty = initialValue(emitter, operand.type);
  const isVariable = operand.kind === 'local' || operand.kind === 'variable';
  return `(${expression(emitter, operand)} ?? ${keep && isVariable ? `(${write(emitter, operand, empty)})` : empty})`;
}

function read(emitter: Emitter, storage: LValue): string {
  switch (storage.kind) {
    case 'local':
      return localName(storage.local);
    case 'variable': {
      const slot = emitter.variable(storage.variable);
      if (storage.type.kind !== 'collection') return `(${slot} ?? null)`;
      return `(${slot} === undefined ? (${slot} = ${initialValue(emitter, storage.type)}) : ${slot})`;
    }
    case 'attribute': {
      const object = expression(emitter, storage.object);
      const slot = emitter.slot(storage.owner, storage.name);
      return storage.type.kind === 'blob'
        ? emitter.operation('readBlob', [object, literal(slot)])
        : `${object}.values[${slot}]`;
    }
    case 'relationship': {
      const { end } = storage;
      const given = [expression(emitter, storage.object), emitter.end(end.owner, end.name)];
      return isToMany(end)
        ? emitter.operation('readMany', given)
        : emitter.operation('readOne', given, { effect: 'reads', object: end.target });
    }
  }
}

export function write(emitter: Emitter, storage: LValue, value: string): string {
  switch (storage.kind) {
    case 'local': {
      const name = localName(storage.local);
      if (!emitter.assignedInTry) return `${name} = ${value}`;
      emitter.assignedInTry.add(storage.local);
      return `${name} = ${emitter.operation('noteLocal', ['locals', literal(storage.local.index), value, name])}`;
    }
    case 'variable':
      return `${emitter.variable(storage.variable)} = ${value}`;
    case 'attribute': {
      const slot = literal(emitter.slot(storage.owner, storage.name));
      return emitter.operation('assign', [expression(emitter, storage.object), slot, value]);
    }
    case 'relationship': {
      const { end } = storage;
      const given = [expression(emitter, storage.object), emitter.end(end.owner, end.name), value];
      const need = { effect: 'writes', object: end.target } as const;
      return emitter.operation(isToMany(end) ? 'assignMany' : 'assignOne', given, need);
    }
  }
}
