import { describe, expect, test } from 'vitest';
import { format } from '../../../src/compiler/format/index.ts';
import { limits } from '../../../src/compiler/limits.ts';

function expectFormatted(path: string, written: string, expected: string) {
  expect(format({ path, text: written })).toEqual({ ok: true, text: expected });
  expect(format({ path, text: expected })).toEqual({ ok: true, text: expected });
}

const lines = (...all: string[]) => `${all.join('\n')}\n`;
const inFunction = (body: string[]) =>
  lines('unit U;', '', 'void f() {', ...body.map((line) => line && `    ${line}`), '}');
const long = (letter: string) => letter.repeat(50);
const [a, b, c] = ['a', 'b', 'c'].map(long);

describe('statements', () => {
  test.each<[string, string, string[]]>([
    ['operators', 'x=-a*( b+-1 )- -c++ -d;', ['x = -a * (b + -1) - -c++ - d;']],
    ['two signs', 'return- - 1;', ['return - -1;']],
    ['names', 'Plot [ ]all=Plot : all ( ) . select(a) ;', ['Plot[] all = Plot:all().select(a);']],
    ['an enum list', 'x=COLOUR { Red,Blue };', ['x = COLOUR{Red, Blue};']],
    ['an attachment', 'send(a,{ "r",name() });', ['send(a, {"r", name()});']],
    ['for', 'for(int i=0;i<n;i ++){f();}', ['for (int i = 0; i < n; i++) {', '    f();', '}']],
    ['an empty header', 'for( ; more ; );', ['for (; more;);']],
    ['foreach', 'foreach(Plot p : U : all){}', ['foreach (Plot p: U:all) {', '}']],
    [
      'else',
      'if(a){f();}\nelse\nif(b){}\nelse{}',
      ['if (a) {', '    f();', '} else if (b) {', '} else {', '}'],
    ],
    ['no braces', 'if(a)\nreturn;else f();', ['if (a) return;', 'else f();']],
    [
      'try',
      'try{}catch(e){}finally{}try{}',
      ['try {', '} catch (e) {', '} finally {', '}', 'try {', '}'],
    ],
    ['paragraphs', '\n\nf();\n\n\n\ng();h();\n\n', ['f();', '', 'g();', 'h();']],
    ['a short list', 'f(a,\nb);', ['f(a, b);']],
    [
      'a list begun on a new line',
      'x = Plot:and(\nequals(a,1),\nequals(b,2));',
      ['x = Plot:and(', '    equals(a, 1),', '    equals(b, 2)', ');'],
    ],
    [
      'a long call',
      `someResult = someFunction(${a},${b});`,
      ['someResult = someFunction(', `    ${a}, ${b}`, ');'],
    ],
    ['a longer call', `f(${a},${b},${c});`, ['f(', `    ${a},`, `    ${b},`, `    ${c}`, ');']],
    [
      'concat',
      `String:concat(${a},${b},${c},1);`,
      ['String:concat(', `    ${a}, ${b},`, `    ${c}, 1`, ');'],
    ],
    ['a long sum', `x=${a}+${b}+${c}*2;`, [`x = ${a} + ${b}`, `    + ${c} * 2;`]],
    [
      'a long condition',
      `if(${a}==1&&${b}||${c}){f();}`,
      [`if (${a} == 1 && ${b}`, `        || ${c}) {`, '    f();', '}'],
    ],
    ['a long comment', `f(a,b); // ${a}${b}${c}\n`, [`f(a, b); // ${a}${b}${c}`]],
    [
      'comments in a list',
      'f(a,// one\nb// two\n);',
      ['f(', '    a, // one', '    b // two', ');'],
    ],
    ['a comment inside a line', 'f(/* a */1,2/* b */);', ['f(/* a */ 1, 2 /* b */);']],
    ['a comment after an operator', 'x=a&&// why\nb;', ['x = a && // why', '    b;']],
    [
      'comments around else',
      'if(a){// yes\n}\n// otherwise\nelse{\n// no\n}',
      ['if (a) { // yes', '}', '// otherwise', 'else {', '    // no', '}'],
    ],
    [
      'a comment that goes on under itself',
      '\n\tx=1; // one\n\t\t\t// two\n// three\nf();',
      ['x = 1; // one', '       // two', '// three', 'f();'],
    ],
    [
      'a comment of several lines',
      '\n\t\t/*\n\t\t * one\n\t\t */\nf();',
      ['/*', ' * one', ' */', 'f();'],
    ],
  ])('%s', (_, written, expected) => {
    expectFormatted('U.mez', `unit U;void f(){${written}}`, inFunction(expected));
  });

  test('a multi-line string keeps every character, and stays beside its call', () => {
    const sql = '/%\n\tselect 1  \n\n\n  -- // x\n%/';
    expectFormatted(
      'U.mez',
      `unit U;void f(){x=sql:query(${sql},a);}`,
      inFunction([`x = sql:query(${sql}, a);`]),
    );
  });
});

test('declarations with a body stand apart, and annotations have a line each', () => {
  expectFormatted(
    'U.mez',
    `\n// Colours.\nenum COLOUR{Red,Blue};validator v{notnull();minlen(1);}
    @Role("A") persistent object A{\n\n@v("k") string name;int age;\n\n@ManyToOne\n\nA b via c;
    beforeCreate{f();}}unit U;int x;int y;\n// Says why.\n@Test void f(){}// The end.`,
    lines(
      ...['// Colours.', 'enum COLOUR {', '    Red,', '    Blue', '};', ''],
      ...['validator v {', '    notnull();', '    minlen(1);', '}', ''],
      ...['@Role("A")', 'persistent object A {', '    @v("k")', '    string name;', '    int age;'],
      ...[
        '',
        '    @ManyToOne',
        '    A b via c;',
        '',
        '    beforeCreate {',
        '        f();',
        '    }',
      ],
      ...['}', '', 'unit U;', '', 'int x;', 'int y;', '', '// Says why.', '@Test', 'void f() {'],
      '} // The end.',
    ),
  );
});

test('a file without code stays so', () => {
  expectFormatted('U.mez', ' \n\n', '');
  expectFormatted('U.mez', '\n  // Later.', '// Later.\n');
});

test('a view has an element on each line, and its text and values as they were', () => {
  expectFormatted(
    'V.vxml',
    `<?xml version="1.0"?><ui>\n\n<view  label = 'a &amp;  b'\n><!-- why --><info label="${a}" value="${b}" cols="1" />
    \n\n\t<!-- one\n\t     two -->\n<column><attributeName> a\n</attributeName></column >
    <raw>\n<![CDATA[ <b> ]]>\n</raw><p xml:space="preserve"> <b/> </p><submit>\n</submit>\n\n</view></ui>`,
    lines(
      ...['<?xml version="1.0"?>', '<ui>', `    <view label='a &amp;  b'> <!-- why -->`],
      ...[
        `        <info label="${a}"`,
        `              value="${b}"`,
        '              cols="1"/>',
        '',
      ],
      ...['        <!-- one', '             two -->', '        <column>'],
      ...['            <attributeName> a\n</attributeName>', '        </column>'],
      ...['        <raw>\n<![CDATA[ <b> ]]>\n</raw>', '        <p xml:space="preserve"> <b/> </p>'],
      ...['        <submit></submit>', '    </view>', '</ui>'],
    ),
  );
});

test.each([
  ['U.mez', 'unit U; void f() { x = ; }', 'unexpected-token'],
  ['U.mez', 'unit U; /* open', 'unterminated'],
  ['U.mez', `unit U; void f() { x = ${'('.repeat(100_000)}`, 'nested-too-deeply'],
  ['U.mez', ' '.repeat(limits.sourceLength + 1), 'source-too-large'],
  ['V.vxml', '<ui><view></ui>', 'invalid-xml'],
  ['V.vxml', '<a>'.repeat(100_000), 'invalid-xml'],
])('%s is refused for what the compiler refuses: case %#', (path, text, code) => {
  expect(format({ path, text })).toMatchObject({ ok: false, errors: [{ code }] });
});

test('the deepest nesting and the longest chain of else that compile are formatted', () => {
  const depth = limits.nesting - 5;
  for (const body of [
    `x = ${'f('.repeat(depth)}${')'.repeat(depth)};`,
    '{'.repeat(depth) + '}'.repeat(depth),
    `${'if (a) {} else '.repeat(5000)}{}`,
  ]) {
    expect(format({ path: 'U.mez', text: `unit U; void f() { ${body} }` }).ok).toBe(true);
  }
});

test('a file that its indentation would make too large to compile is refused', () => {
  const text = `unit U; void f() ${'{'.repeat(390)}${'f();'.repeat(4000)}${'}'.repeat(390)}`;
  expect(format({ path: 'U.mez', text })).toMatchObject({
    reason: expect.stringContaining('more than 5 million'),
    ok: false,
  });
});
