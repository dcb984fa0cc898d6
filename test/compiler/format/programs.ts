/** Random programs as lists of tokens, and random white space and comments to put between them. */
import fc from 'fast-check';

type Tokens = fc.Arbitrary<string[]>;

const words = (part: string | Tokens): Tokens =>
  typeof part === 'string' ? fc.constant(part.split(' ')) : part;
const sequence = (...parts: (string | Tokens)[]): Tokens =>
  fc.tuple(...parts.map(words)).map((all) => all.flat());
const token = (...choices: string[]): Tokens => fc.constantFrom(...choices).map((each) => [each]);
const optional = (...parts: (string | Tokens)[]) => fc.oneof(fc.constant([]), sequence(...parts));
const several = (item: Tokens, separator?: string, maxLength = 4): Tokens =>
  fc
    .array(item, { maxLength })
    .map((all) => all.flatMap((each, i) => (i > 0 && separator ? [separator, ...each] : each)));

const name = token('a', 'total', 'concat', 'via', 'theNameOfSomethingThatIsRatherLongIndeed');
const variable = sequence(token('int', 'Plot'), optional('[ ]'), name);
const literal = token(
  ...['1', '2.5e3', '7L', 'null', 'true', '""', '"a  // b /* c"', '"\\" \t"'],
  ...[`"${'long '.repeat(12)}"`, '/% one %/', '/%\n\tselect 1  \n\n   -- x\n%/'],
);
const operator = token('+', '+', '-', '*', '/', '%', '<', '>=', '==', '!=', '&&', '||');

function expression(depth: number): Tokens {
  const simple = fc.oneof(literal, name, sequence('Unit :', name), sequence(name, '.', name));
  if (depth === 0) return simple;
  const inner = expression(depth - 1);
  const argument = fc.oneof(
    { weight: 9, arbitrary: inner },
    { weight: 1, arbitrary: sequence('{', inner, ',', inner, '}') },
  );
  const call = sequence(optional('Unit :'), name, '(', several(argument, ',', 5), ')');
  return fc.oneof(
    simple,
    call,
    sequence(call, '.', name, '( )'),
    sequence(inner, operator, inner, optional(operator, inner)),
    sequence('(', inner, ')'),
    sequence('-', inner),
    sequence(name, token('++', '--')),
    sequence('COLOUR {', several(name, ','), '}'),
  );
}

const value = expression(3);
const small = expression(1);
const simpleStatement = fc.oneof(
  sequence(variable, optional('=', value)),
  sequence(name, '=', value),
  sequence(name, token('++', '--')),
  sequence(name, '(', several(value, ','), ')'),
);

function statement(depth: number): Tokens {
  const simple = fc.oneof(
    sequence(simpleStatement, ';'),
    sequence('return', optional(value), ';'),
    sequence('throw', small, ';'),
    token(';'),
  );
  if (depth === 0) return simple;
  const inner = statement(depth - 1);
  const block = sequence('{', several(inner, undefined, 2), '}');
  const body = fc.oneof(block, inner);
  const header = [optional(simpleStatement), ';', optional(small), ';', optional(name, '++')];
  return fc.oneof(
    simple,
    block,
    sequence(
      'if (',
      value,
      ')',
      body,
      optional('else if (', small, ')', body),
      optional('else', body),
    ),
    sequence('for (', ...header, ')', body),
    sequence('foreach (', variable, ':', small, ')', body),
    sequence('try', block, optional('catch ( e )', block), optional('finally', block)),
  );
}

const block = sequence('{', several(statement(2), undefined, 3), '}');
const annotations = several(
  sequence('@', name, optional('(', several(small, ','), ')')),
  undefined,
  2,
);
const member = fc.oneof(
  sequence(annotations, variable, optional('via', name), ';'),
  sequence('beforeCreate', block),
);
const model = fc.oneof(
  sequence(
    annotations,
    optional('persistent'),
    'object Plot {',
    several(member),
    '}',
    optional(';'),
  ),
  sequence('enum COLOUR { Red', several(sequence(',', name)), optional(','), '}'),
  sequence('validator v {', several(sequence(name, '(', several(literal, ','), ') ;')), '}'),
);
const unitMember = fc.oneof(
  sequence(variable, ';'),
  sequence(annotations, variable, '(', several(variable, ','), ')', block),
);

export const program = sequence(
  several(model, undefined, 2),
  'unit U ;',
  several(unitMember, undefined, 3),
);

const space = fc.constantFrom(
  ' ',
  ' ',
  '\t',
  '\n',
  '\n\n\n',
  ' \n\t ',
  '\u00a0',
  `\n${' '.repeat(60)}`,
);
const comment = fc.constantFrom(
  ...['// line\n', '//\n', '// "a" /* b  \n', '/* block */', '/**/', '/* a\n\tb\n\n   c */'],
  `/* ${'wide '.repeat(10)}*/`,
);

/** What may stand between two tokens: with one chance in `rarity`, more than a space. */
export function trivia(rarity: number) {
  const comments = fc.array(fc.tuple(comment, fc.oneof(fc.constant(''), space)), { maxLength: 3 });
  return fc.oneof(
    { weight: rarity - 1, arbitrary: fc.constant({ text: ' ', comments: [] as string[] }) },
    {
      weight: 1,
      arbitrary: fc.tuple(space, comments).map(([first, rest]) => ({
        text: first + rest.flat().join(''),
        comments: rest.map(([text]) => text),
      })),
    },
  );
}
