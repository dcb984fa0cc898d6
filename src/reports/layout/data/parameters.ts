import type { Parameter } from '../../design/dataset.ts';
import { Unsupported } from '../../design/expression.ts';
import { type Environment, JavaException, type JavaValue } from '../../java/index.ts';
import { coerce, coerceArgument } from '../../query/conversion.ts';
import { failureAt, isInert, type Outcome, outcomeOf, Scope, valueOf } from './scope.ts';

export interface Given {
  readonly value: Outcome;
  /** Whether it holds no text that a user could have typed. */
  readonly trusted: boolean;
}

export type Arguments = ReadonlyMap<string, Given>;

/** What every expression of a fill shares. */
export type Surroundings = Pick<Environment, 'locale' | 'timeZone' | 'now'>;

export interface Parameters {
  /** With those that were given but not declared, which a subreport may inherit. */
  readonly values: Arguments;
  /** It has no fields and no variables. */
  readonly scope: Scope;
}

/** Gives each parameter its class, and evaluates the defaults of those left out, in their order. */
export function resolveParameters(
  file: string,
  declared: readonly Parameter[],
  given: Arguments,
  surroundings: Surroundings,
): Parameters {
  const values = new Map(given);
  const builtIn = (name: string): JavaValue => {
    if (name === 'REPORT_LOCALE') return { type: 'Locale', value: surroundings.locale };
    if (name === 'REPORT_TIME_ZONE') return { type: 'TimeZone', value: surroundings.timeZone };
    if (name !== 'REPORT_PARAMETERS_MAP') return null;
    const known = [...values].flatMap(([key, { value }]) =>
      value instanceof Unsupported ? [] : [[key, value] as const],
    );
    return { type: 'Map', value: new Map(known) };
  };
  const environment: Environment = {
    field: () => null,
    variable: () => null,
    parameter: (name) => (values.has(name) ? valueOf(values.get(name)?.value) : builtIn(name)),
    ...surroundings,
  };
  const scope = new Scope(file, environment, (name) =>
    name === 'REPORT_PARAMETERS_MAP'
      ? [...values.values()].every(({ trusted }) => trusted)
      : (values.get(name)?.trusted ?? true),
  );

  for (const { name, type, at, defaultValue } of declared) {
    const argument = given.get(name);
    if (!argument && !defaultValue) continue;
    try {
      const value = outcomeOf(() =>
        argument
          ? coerceArgument(valueOf(argument.value), type, surroundings)
          : coerce(scope.evaluate(defaultValue), type, surroundings),
      );
      const trusted = argument
        ? argument.trusted
        : defaultValue && scope.trusts(defaultValue, value);
      values.set(name, { value, trusted: trusted === true || isInert(value) });
    } catch (error) {
      if (!(error instanceof JavaException)) throw error;
      throw failureAt(file, at, `The parameter "${name}" failed: ${error.message}`);
    }
  }
  return { values, scope };
}
