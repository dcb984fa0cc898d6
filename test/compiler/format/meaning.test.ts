import { expect, test } from 'vitest';
import { meaningOfCode } from '../../../src/compiler/format/code/meaning.ts';
import { meaningOfMarkup } from '../../../src/compiler/format/markup/meaning.ts';

// These differ in white space alone, as the output of a faulty formatter would from its input.
test.each([
  ['x = "a b";', 'x = "a  b";'],
  ['x = /%a\n b%/;', 'x = /%a\nb%/;'],
  ['x = a++ + b;', 'x = a + ++b;'],
  ['// a\nf();', '// a f();'],
  ['/* a b */', '/* ab */'],
])('the check of output tells %j from %j', (one, other) => {
  const meaningOf = (body: string) =>
    meaningOfCode({ path: '', text: `unit U; void f() {${body}\n}` });
  expect(meaningOf(one)).not.toBe(meaningOf(other));
});

test.each([
  ['<a b="c d"/>', '<a b="c  d"/>'],
  ['<a>b</a>', '<a>b </a>'],
  ['<a>b<c/></a>', '<a>b<c/> </a>'],
  ['<a><![CDATA[ ]]></a>', '<a><![CDATA[]]></a>'],
  ['<a><!-- b c --></a>', '<a><!-- bc --></a>'],
])('the check of output tells %j from %j', (one, other) => {
  expect(meaningOfMarkup({ path: '', text: one })).not.toBe(
    meaningOfMarkup({ path: '', text: other }),
  );
});
