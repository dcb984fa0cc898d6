/**
 * The Java of reports: its values, its formats, and an interpreter of its expressions, which can
 * reach nothing but the members in `library/`. It does no I/O.
 */
export { type ArithmeticOperator, calculate } from './arithmetic.ts';
export type { Caution, Scope } from './check/checker.ts';
export { compileExpression, type Expression } from './compile.ts';
export { Decimal } from './decimal.ts';
export type { Environment } from './environment.ts';
export { ExpressionProblem, JavaException } from './errors.ts';
export { datePattern, formatValue } from './formats/field-format.ts';
export { convertNumber, decimalValue, doubleValue, intValue } from './numbers.ts';
export { areEqual, compareValues, convertValue, toText } from './objects.ts';
export type { Language, Reference } from './syntax/tree.ts';
export { type ClassName, isSubtype, javaType, qualifiedName } from './types.ts';
export {
  classOf,
  is,
  isDate,
  isNumber,
  type JavaDate,
  type JavaNumber,
  type JavaObject,
  type JavaValue,
  type Region,
} from './values.ts';
