import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitStatements } from '../../../src/runtime/sql/text.ts';

test('statements are cut at semicolons and placeholders', () => {
  expect(splitStatements('/* a */ (SELECT ?, a$b$ ?? ?);; -- b\nDo $$;$$')).toEqual([
    { firstWord: 'select', pieces: ['  (SELECT ', ', a$b$ ? ', ')'] },
    { firstWord: 'do', pieces: ['  \nDo $$;$$'] },
  ]);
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
      expect(statements.map(({ pieces }) => pieces.length - 1)).toEqual([
        parts.filter((part) => part === '?').length,
      ]);
    }),
    { seed: 4, numRuns: 500 },
  );
});
