import {
  classOf,
  compileExpression,
  Decimal,
  ExpressionProblem,
  JavaException,
  toText,
} from '../../../src/reports/java/index.ts';

export const region = { locale: 'en-US', timeZone: 'Africa/Johannesburg' };

/** Each field's declared class and its value. */
const fields = {
  name: ['String', 'Thandi'],
  noName: ['String', null],
  count: ['Integer', 1000],
  noCount: ['Integer', null],
  big: ['Long', 5_000_000_000n],
  rate: ['Double', { type: 'Double', value: 2.5 }],
  price: ['BigDecimal', { type: 'BigDecimal', value: Decimal.parse('1234.50') }],
  at: ['Timestamp', { type: 'Timestamp', value: Date.UTC(2024, 1, 29, 22, 5, 9, 120) }],
  anything: ['Object', 7],
};

export function compile(source, language = 'java') {
  return compileExpression(source, { language, typeOf: ({ name }) => fields[name]?.[0] });
}

/** The value's class and text, the exception's name, or the kind of the problem. */
export function outcome(source, language = 'java') {
  const expression = compile(source, language);
  if (expression instanceof ExpressionProblem) return expression.kind;
  const read = (name) => fields[name][1];
  const now = Date.UTC(2025, 5, 15, 10);
  try {
    const value = expression.evaluate({
      ...region,
      now,
      field: read,
      parameter: read,
      variable: read,
    });
    return value === null ? 'null' : `${classOf(value)} ${toText(value, region)}`;
  } catch (error) {
    if (error instanceof JavaException) return error.exception;
    throw error;
  }
}
