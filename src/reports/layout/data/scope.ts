import { Failure } from '../../../model/index.ts';
import { type Expression, Unsupported } from '../../design/expression.ts';
import type { Position } from '../../design/outline.ts';
import {
  type Environment,
  isDate,
  isNumber,
  JavaException,
  type JavaValue,
  type Reference,
  toText,
} from '../../java/index.ts';

/** A value, or the reason why its expression cannot run. That is thrown at whoever reads it. */
export type Outcome = JavaValue | Unsupported;

export function outcomeOf(evaluate: () => JavaValue): Outcome {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof Unsupported) return error;
    throw error;
  }
}

export function valueOf(outcome: Outcome | undefined): JavaValue {
  if (outcome instanceof Unsupported) throw outcome;
  return outcome ?? null;
}

export function failureAt(
  file: string,
  { line, column }: Position,
  message: string,
  remedy?: string,
) {
  return new Failure(message, { place: { file, line, column }, remedy });
}

/** Whether a value is of a class whose text is fixed in form, and so cannot be SQL or a path. */
export function isInert(value: Outcome): boolean {
  if (value instanceof Unsupported || value === null || typeof value === 'boolean') return true;
  return isNumber(value) || isDate(value) || (typeof value === 'object' && value.type === 'UUID');
}

/** Evaluates one file's expressions with one set of fields and variables. */
export class Scope {
  constructor(
    readonly file: string,
    readonly environment: Environment,
    private readonly trustsParameter: (name: string) => boolean,
  ) {}

  /** As in JasperReports, an expression that follows a null reference gives null. */
  evaluate(expression: Expression | undefined): JavaValue {
    if (!expression) return null;
    try {
      return expression.evaluate(this.environment);
    } catch (error) {
      if (error instanceof JavaException && error.exception === 'NullPointerException') return null;
      throw this.placed(error, expression.at);
    }
  }

  /** A missing condition holds. */
  holds(condition: Expression | undefined): boolean {
    return !condition || this.evaluate(condition) === true;
  }

  /** For a value that no gap can stand for, such as a group's key. */
  require(expression: Expression | undefined): JavaValue {
    const outcome = outcomeOf(() => this.evaluate(expression));
    if (outcome instanceof Unsupported) throw this.cannotFill(outcome);
    return outcome;
  }

  cannotFill({ at, message }: Unsupported): Failure {
    return failureAt(
      this.file,
      at,
      `The report cannot be filled without this expression. ${message}`,
    );
  }

  /** Gives a Java exception the place of what caused it. */
  placed(error: unknown, at: Position): unknown {
    if (!(error instanceof JavaException)) return error;
    return failureAt(this.file, at, `The expression failed with ${error.message}`);
  }

  /** Whether `value`, which the expression gave, holds no text that a user could have typed. */
  trusts({ sources }: Expression, value: Outcome): boolean {
    return isInert(value) || sources.every((source) => this.trustsSource(source));
  }

  with(changes: Partial<Environment>): Scope {
    return new Scope(this.file, { ...this.environment, ...changes }, this.trustsParameter);
  }

  /** Users typed the text in the database too. An id that a field holds as a String is harmless. */
  private trustsSource({ kind, name }: Reference): boolean {
    if (kind === 'resource') return true;
    if (kind === 'parameter') return this.trustsParameter(name);
    const value = outcomeOf(() => this.environment[kind](name));
    if (isInert(value)) return true;
    const text = toText(valueOf(value), this.environment);
    return /^(\d+|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$/i.test(text);
  }
}
