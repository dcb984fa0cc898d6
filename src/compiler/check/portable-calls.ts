/** For `--portable`: Helium's grammar has a rule for each built-in, which is stricter than a signature. */
import { type BuiltInParameter, builtIns, withoutOverload } from '../../model/index.ts';
import type { Span } from '../source.ts';
import type { Checker } from './checker.ts';
import type { Operand } from './operators.ts';
import type { CallSite, Resolution } from './overload-resolution.ts';
import type { Overload } from './overloads.ts';
import type { Value } from './typed-tree.ts';

export function checkPortableCall(site: CallSite, { overload, targets }: Resolution): void {
  const { checker, name, operands } = site;
  const isTooShort =
    overload.key === 'String:concat'
      ? operands.length < 2
      : name.text === 'emailAttach' && !targets.some(({ variadic }) => variadic);
  if (overload.ours === true || isTooShort) {
    checker.report(name, 'not-portable', 'signature');
    return;
  }
  for (const [position, operand] of operands.entries()) {
    const parameter = targets[position];
    if (parameter && mustBeWrittenOut(overload, parameter) && !isWrittenOut(checker, operand))
      checker.report(operand.span, 'not-portable', 'computed argument');
  }
}

function mustBeWrittenOut({ key }: Overload, { type, name, nullable }: BuiltInParameter): boolean {
  if (key.startsWith('Assert:')) return name === 'message';
  if (key === 'Date:extract' || key === 'Mez:log#key') return type === 'string';
  // A key that may be null is the message of a log entry, which can be any expression.
  return (
    (type === 'key' && !nullable) ||
    type === 'attribute' ||
    type === 'EMAIL_TEMPLATES' ||
    name === 'reports'
  );
}

function isWrittenOut({ function: { file } }: Checker, { value, span }: Operand): boolean {
  if (value.type.kind === 'unknown') return true;
  if (value.type.kind === 'string')
    return value.kind === 'constant' && file.source.text[span.start] === '"';
  return value.kind === 'list' || (value.kind === 'constant' && value.type.kind === 'enum');
}

/** These give a value, but may also stand alone. */
const alsoStatements = ['Mez:sms', 'MezSms:send'];

export function checkPortableStatement(checker: Checker, value: Value, span: Span): void {
  const isExpression =
    value.kind === 'built-in'
      ? builtIns[value.key].returns !== 'void' &&
        !alsoStatements.includes(withoutOverload(value.key))
      : value.kind === 'select' || value.kind === 'prepare';
  if (isExpression) checker.report(span, 'not-portable', 'statement');
}
