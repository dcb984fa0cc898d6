import { findAnnotation } from '../bind/directives.ts';
import { modelOf } from '../bind/index.ts';
import type { FunctionSymbol, UnitSymbol } from '../bind/symbols.ts';
import { describeType } from '../bind/types.ts';
import type { Diagnostic } from '../diagnostics/index.ts';
import type { Block } from '../syntax/tree.ts';
import { functionSignature } from './calls.ts';
import type { CheckedFunction } from './typed-tree.ts';
import type { AppScope } from './checker.ts';
import { checkFunction } from './index.ts';

interface Entry extends Omit<CheckedFunction, 'symbol'> {
  /** The outline of each unit that it looked up, as it was then. */
  readonly outlines: readonly (readonly [unit: string, outline: string | undefined])[];
  readonly warnings: readonly Diagnostic[];
}

/**
 * Reuses a checked function while its file, the model, the messages and the outlines of the units
 * that it names all stay the same. A function with errors is always checked again, since its
 * spelling suggestions depend on the whole app.
 */
export class FunctionCache {
  /** A file that has not changed keeps its syntax tree, so a body's identity stands for its text. */
  private entries = new WeakMap<Block, Entry>();
  private sharedInputs = '';

  /** `diagnostics` is the list that the functions' files report to. */
  checkAll(app: AppScope, diagnostics: Diagnostic[]): CheckedFunction[] {
    const { functions, units } = app.symbols;
    const sharedInputs = sharedInputsOf(app);
    if (sharedInputs !== this.sharedInputs) this.entries = new WeakMap();
    this.sharedInputs = sharedInputs;
    const outlines = new Map([...units].map(([name, unit]) => [name, outlineOf(unit)]));

    return functions.map((symbol) => {
      const known = this.entries.get(symbol.body);
      if (known?.outlines.every(([unit, outline]) => outlines.get(unit) === outline)) {
        diagnostics.push(...known.warnings);
        return { symbol, locals: known.locals, body: known.body, summary: known.summary };
      }
      const reported = diagnostics.length;
      const checked = checkFunction(symbol, app);
      const { locals, body, summary } = checked;
      const warnings = diagnostics.slice(reported);
      if (warnings.every(({ severity }) => severity === 'warning')) {
        const seen = [...summary.units].map((unit) => [unit, outlines.get(unit)] as const);
        this.entries.set(symbol.body, { locals, body, summary, outlines: seen, warnings });
      }
      return checked;
    });
  }
}

/** What any function may depend on. */
function sharedInputsOf({ symbols, messageCatalogue, designs, portable }: AppScope): string {
  // The model leaves out triggers, and members whose declarations are broken.
  const members = [...symbols.objects.values()].map((each) => [
    ...each.members.keys(),
    ...each.triggers.keys(),
  ]);
  const messages = messageCatalogue.files.map(({ source }) => source);
  return JSON.stringify([portable, modelOf(symbols), members, messages, designs]);
}

/** What other units can see of a unit. */
function outlineOf({ variables, functions }: UnitSymbol): string {
  const outline = (symbol: FunctionSymbol) =>
    [functionSignature(symbol), symbol.hasSyntaxErrors, !findAnnotation(symbol, 'Test')].join();
  return [
    ...[...variables.values()].map(({ name, type }) => `${describeType(type)} ${name}`),
    ...[...functions.values()].map(outline),
  ].join(';');
}
