import type { Block, Name, UnitSyntax } from '../syntax/tree.ts';
import { hasSyntaxError } from './directives.ts';
import { checkRole } from './objects.ts';
import { resolveType } from './resolve-type.ts';
import {
  declare,
  type FileScope,
  type FunctionSymbol,
  locate,
  type ObjectSymbol,
  type Symbols,
  type UnitSymbol,
  type VariableSymbol,
} from './symbols.ts';
import { collectionOf, objectType, sameType, types } from './types.ts';

type FunctionFields = Omit<FunctionSymbol, 'kind' | 'name' | 'location' | 'index'>;

/** Also adds a function whose name is taken, so that its body is still checked. */
function addFunction(symbols: Symbols, name: Name, fields: FunctionFields): FunctionSymbol {
  const location = { source: fields.file.source, span: name };
  const index = symbols.functions.length;
  const symbol = { kind: 'function', name: name.text, location, index, ...fields } as const;
  symbols.functions.push(symbol);
  return symbol;
}

export function declareUnit(syntax: UnitSyntax, symbols: Symbols, file: FileScope): UnitSymbol {
  const unit: UnitSymbol = {
    kind: 'unit',
    name: syntax.name.text,
    location: locate(file, syntax.name),
    variables: new Map(),
    functions: new Map(),
  };
  declare(symbols.units, unit, { file, name: syntax.name, what: 'a unit' });

  for (const { name, type } of syntax.variables) {
    const variable: VariableSymbol = {
      kind: 'variable',
      name: name.text,
      location: locate(file, name),
      index: symbols.variables.length,
      unit: unit.name,
      type: resolveType(type, symbols, file),
    };
    const first = unit.variables.get(name.text);
    if (first && sameType(first.type, variable.type)) {
      file.report(name, 'repeated-declaration', name.text);
      file.mention(name, first);
      continue;
    }
    symbols.variables.push(variable);
    declare(unit.variables, variable, { file, name, what: 'a variable' });
  }

  for (const {
    name,
    annotations,
    returns,
    parameters,
    body,
    hasSyntaxErrors,
  } of syntax.functions) {
    const isVoid = returns.name.text === 'void' && !returns.collection;
    const symbol = addFunction(symbols, name, {
      key: `${unit.name}:${name.text}`,
      unit: unit.name,
      home: unit,
      file,
      annotations,
      returns: isVoid ? types.void : resolveType(returns, symbols, file),
      parameters: parameters.map((parameter) => ({
        name: parameter.name,
        type: resolveType(parameter.type, symbols, file),
      })),
      body,
      hasSyntaxErrors,
    });
    declare(unit.functions, symbol, { file, name, what: 'a function' });
  }
  return unit;
}

/** Makes a function of each of the object's triggers and restrictions. */
export function declareObjectFunctions(
  object: ObjectSymbol,
  home: UnitSymbol | undefined,
  symbols: Symbols,
): void {
  const { file } = object;
  const self = objectType(object.name);
  const shared = { unit: object.name, home, file, annotations: [], hasSyntaxErrors: false };

  for (const { event, name, body } of object.syntax.triggers) {
    const names = event.endsWith('Update') ? ['before', 'after'] : [event.replace(/[A-Z].*/, '')];
    const parameters = names.map((text) => ({ name: { ...name, text }, type: self }));
    const symbol = addFunction(symbols, name, {
      ...shared,
      key: `${object.name}.${event}`,
      parameters,
      returns: types.void,
      body,
    });
    if (!declare(object.triggers, symbol, { file, name, what: 'a trigger' })) continue;
    const purpose = { kind: 'trigger', object: object.name, event } as const;
    symbols.purposes.push({ function: symbol, purpose });
    if (!object.persistent && !event.endsWith('Create')) {
      file.report(name, 'trigger-never-runs', event, object.name);
    }
  }

  for (const annotation of object.syntax.annotations) {
    if (annotation.name.text !== 'Restrict' || hasSyntaxError(annotation)) continue;
    const [role, selector, ...rest] = annotation.arguments;
    if (role?.kind !== 'string' || selector?.kind !== 'call' || rest.length > 0) {
      file.report(annotation, 'annotation-arguments', 'Restrict', '@Restrict("Role", all())');
    } else if (checkRole(role.value, annotation, symbols, file)) {
      const { start, end } = selector;
      const owner = { text: object.name, start, end: start };
      // Inside `and` it is read as a selector, where `user()` alone would be one object.
      const value =
        selector.owner || selector.name.text !== 'user'
          ? { ...selector, owner: selector.owner ?? owner }
          : {
              ...selector,
              owner,
              name: { text: 'and', start, end: start },
              arguments: [selector],
            };
      const body: Block = {
        kind: 'block',
        statements: [{ kind: 'return', value, start, end }],
        start,
        end,
      };
      const name = { ...annotation.name, text: '@Restrict' };
      const returns = collectionOf(self);
      symbols.purposes.push({
        function: addFunction(symbols, name, {
          ...shared,
          key: `${object.name}@${start}`,
          parameters: [],
          returns,
          body,
        }),
        purpose: { kind: 'restriction', object: object.name, role: role.value },
      });
    }
  }
}
