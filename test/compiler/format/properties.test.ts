import fc from 'fast-check';
import { expect, test } from 'vitest';
import { format } from '../../../src/compiler/format/index.ts';
import { parseFile } from '../../../src/compiler/syntax/index.ts';
import { parseXml } from '../../../src/compiler/views/xml.ts';
import { program, trivia } from './programs.ts';

const runs = {
  seed: Number(process.env.HELIUM_TEST_SEED ?? 1),
  numRuns: Number(process.env.HELIUM_TEST_CASES ?? 100),
};

function formatted(path: string, text: string): string {
  const result = format({ path, text });
  if (!result.ok) throw new Error(`${result.reason} ${result.errors[0]?.message}\n${text}`);
  return result.text;
}

const withoutPlaces = (tree: unknown) =>
  JSON.stringify(tree, (key, value) => {
    if (['start', 'end', 'startsLine', 'source', 'diagnostics'].includes(key)) return undefined;
    return value instanceof Map ? [...value] : typeof value === 'bigint' ? `${value}` : value;
  });

/** Matches the pieces in their order, with nothing but white space between them. */
function expectPieces(text: string, pieces: string[]) {
  let rest = text;
  for (const piece of pieces) {
    rest = rest.trimStart();
    if (!rest.startsWith(piece)) expect(rest.slice(0, piece.length)).toBe(piece);
    rest = rest.slice(piece.length);
  }
  expect(rest).toBe('\n');
}

const linesOf = (comment: string) => comment.split('\n').flatMap((line) => line.trim() || []);

test.each([1, 4, 30])(
  'code keeps its tree, tokens and comments, and is then stable, with trivia in 1 gap of %i',
  (rarity) => {
    fc.assert(
      fc.property(program, fc.infiniteStream(trivia(rarity)), (tokens, stream) => {
        const spaced = [...tokens, ''].map((token) => ({ token, ...stream.next().value }));
        const text = spaced.map((each) => each.text + each.token).join('');
        const once = formatted('a.mez', text);

        const treeOf = (text: string) => withoutPlaces(parseFile({ path: 'a.mez', text }));
        expect(treeOf(once)).toBe(treeOf(text));
        const pieces = spaced.flatMap(({ comments, token }) => [
          ...comments.flatMap(linesOf),
          token,
        ]);
        expectPieces(once, pieces.filter(Boolean));
        expect(formatted('a.mez', once)).toBe(once);
        expect(once.replaceAll('select 1  ', 'x')).not.toMatch(/[ \t]\n|\n\n\n|^\s/);
      }),
      runs,
    );
  },
);

const space = fc.constantFrom('', '', ' ', '\t', '\n', '\n\n\n  ', ' \n\t\t');
const comment = fc.constantFrom('<!-- a > b -->', '<!---->', '<!-- <a>\n\t  <b/>\n\n</a> -->');
const attributes = fc.uniqueArray(
  fc.tuple(
    fc.constantFrom('label', 'xsi:type', 'cols-md', 'action'),
    fc.constantFrom('""', `' a="b" />'`, '"&lt;&#10; \n\t x "', `"${'long '.repeat(12)}"`),
    space,
  ),
  { selector: ([name]) => name },
);
const text = fc.constantFrom(
  ...['name', ' two  words\n\t', '&amp;&#32;', '\u00a0', '<![CDATA[ <a>\n  ]]>'],
  ...['a <b  x = "1" /> c', '\n a <!-- b --> \n'],
);

/** An element as it is written, and the pieces that formatting must keep as they are. */
function element(depth: number): fc.Arbitrary<{ written: string; pieces: string[] }> {
  const note = comment.map((written) => ({ written, pieces: linesOf(written) }));
  const children = fc
    .array(fc.tuple(depth > 0 ? fc.oneof(element(depth - 1), note) : note, space), { maxLength: 4 })
    .map((all) => ({
      written: all.map(([{ written }, after]) => written + after).join(''),
      pieces: ['>', ...all.flatMap(([{ pieces }]) => pieces), '</view>'],
    }));
  const words = text.map((written) => ({ written, pieces: [`>${written}</view>`] }));
  return fc
    .tuple(attributes, space, fc.option(fc.oneof(children, children, words), { freq: 4 }))
    .map(([pairs, gap, content]) => {
      const inTag = pairs.map(
        ([name, value, around]) => ` ${around}${name}${around}=${around}${value}`,
      );
      const rest = content ? `>${content.written}</view${gap}>` : '/>';
      const kept = pairs.map(([name, value]) => `${name}=${value}`);
      return {
        written: `<view${inTag.join('')}${gap}${rest}`,
        pieces: ['<view', ...kept, ...(content?.pieces ?? ['/>'])],
      };
    });
}

test('a view keeps its tree, text, values and comments, and is then stable', () => {
  const prologue = fc.subarray([
    '<?xml version="1.0" ?>',
    '<!DOCTYPE ui [ <!-- > --> ]>',
    '<?a  b?>',
  ]);
  fc.assert(
    fc.property(prologue, element(3), space, comment, (first, root, gap, last) => {
      const text = [...first, root.written, last, ''].join(gap);
      const once = formatted('a.vxml', text);

      const treeOf = (text: string) => withoutPlaces(parseXml({ path: 'a.vxml', text }, () => {}));
      expect(treeOf(once)).toBe(treeOf(text));
      expectPieces(once, [...first, ...root.pieces, ...linesOf(last)]);
      expect(formatted('a.vxml', once)).toBe(once);
    }),
    runs,
  );
});
