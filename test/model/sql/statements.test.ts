import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeholderTokens, splitStatements } from '../../../src/model/index.ts';

const textsOf = (sql: string) =>
  splitStatements(sql).map(({ tokens }) => tokens.map(({ space, text }) => space + text).join(''));

test('statements are cut at semicolons, and lose their comments', () => {
  const sql = '/* a */ (SELECT ?, a$b$ ?? ?);; -- b\nDo $$;$$';
  expect(textsOf(sql)).toEqual(['  (SELECT ?, a$b$ ? ?)', '  \nDo $$;$$']);
  expect(
    splitStatements(sql).map((each) => [each.firstWord, placeholderTokens(each).length]),
  ).toEqual([
    ['select', 2],
    ['do', 0],
  ]);
});

test('the tokens of a statement spell it as it was written', () => {
  const unit = fc.constantFrom(...Array.from('ae1\'"\\$<>=:#@!. \n(é'), ' - ', '->');
  fc.assert(
    fc.property(fc.string({ unit }), (middle) => {
      expect(textsOf(`a${middle}z`)).toEqual([`a${middle}z`]);
    }),
    { seed: 4, numRuns: 1_000 },
  );
});

test('nothing inside quotes or comments is a placeholder or an end', () => {
  const inner = fc.string({ unit: fc.constantFrom('?', ';', 'a', "'", '"', '\\', '$', '-', ' ') });
  const hidden = fc.oneof(
    inner.map((text) => `'${text.replaceAll("'", "''")}'`),
    inner.map((text) => `E'${text.replace(/['\\]/g, '\\$&')}'`),
    inner.map((text) => `"${text.replaceAll('"', '""')}"`),
    inner.map((text) => `$q$${text} $q$`),
    inner.map((text) => `/* /* ${text} */ ? */`),
    inner.map((text) => `--${text}\n`),
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(hidden, fc.constant('?'))), (parts) => {
      const statements = splitStatements(`select ${parts.join(' ')}`);
      expect(statements.map((each) => placeholderTokens(each).length)).toEqual([
        parts.filter((part) => part === '?').length,
      ]);
    }),
    { seed: 4, numRuns: 500 },
  );
});
