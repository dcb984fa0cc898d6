import { types } from '../bind/types.ts';
import type { Expression } from '../syntax/tree.ts';
import { checkIncrementValue } from './assignments.ts';
import { checkCall, checkMethodCall } from './calls.ts';
import type { Value } from './typed-tree.ts';
import type { Checker } from './checker.ts';
import { checkAs } from './conversions.ts';
import { checkEnumList, checkMember, checkReference } from './names.ts';
import { checkBinary, checkNegation } from './operators.ts';
import { constant, record, unknown } from './values.ts';

export function checkExpression(checker: Checker, syntax: Expression): Value {
  switch (syntax.kind) {
    case 'null':
      return constant(null, types.null);
    case 'bool':
    case 'int':
    case 'bigint':
    case 'decimal':
    case 'string':
      return constant(syntax.value, types[syntax.kind]);
    case 'reference':
      return checkReference(checker, syntax);
    case 'member':
      return checkMember(checker, syntax);
    case 'call':
      return checkCall(checker, syntax);
    case 'method':
      return checkMethodCall(checker, syntax);
    case 'binary':
      return checkBinary(checker, syntax);
    case 'negate':
      return checkNegation(checker, syntax.operand);
    case 'increment':
      return checkIncrementValue(checker, syntax);
    case 'enum-list':
      return checkEnumList(checker, syntax);
    case 'attachment': {
      const report = checkAs(checker, syntax.report, types.string);
      const fileName = checkAs(checker, syntax.fileName, types.string);
      return record({ report, fileName }, types.attachment);
    }
    case 'invalid':
      for (const part of syntax.parts) checker.check(part);
      return unknown;
  }
}
