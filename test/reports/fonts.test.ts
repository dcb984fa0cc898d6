import { expect, test } from 'vitest';
import { faceFor, familyOf } from '../../src/reports/fonts/index.ts';

const face = (family, bold = false, italic = false) => faceFor({ family, bold, italic });

test('a name chooses the family with its metrics', () => {
  const names = ['SansSerif', 'Serif', 'Times-Roman', 'Monospaced', 'DejaVu Sans Mono', 'Calibri'];
  expect(names.map(familyOf)).toEqual(['sans', 'serif', 'serif', 'monospace', 'monospace', 'sans']);
});

test('text is as wide as in Arial, Times and Courier, without kerning', () => {
  expect(face('Arial').widthOf('AVA', 1000)).toBeCloseTo(3 * 667, 0);
  expect(face('Arial', true).widthOf('A', 1000)).toBeCloseTo(722, 0);
  expect(face('Times New Roman', false, true).widthOf('A', 1000)).toBeCloseTo(611, 0);
  expect(face('Courier').widthOf('iW', 1000)).toBeCloseTo(1200, 0);
  const { ascent, descent, leading } = face('Arial');
  expect(ascent + descent + leading).toBeCloseTo(1.15, 2);
});

test('every face has Latin, Greek and Cyrillic letters', () => {
  for (const family of ['Arial', 'Times', 'Courier']) {
    for (const style of [0, 1, 2, 3]) {
      const each = face(family, style > 1, style % 2 === 1);
      const lacking = [...'Łőṱẹɛŋ€Ωώжї'].filter((it) => each.glyph(it.codePointAt(0)).id === 0);
      expect(lacking).toEqual([]);
    }
  }
});

test('a missing character takes room, and an invisible one does not', () => {
  expect(face('Arial').widthOf('漢', 10)).toBeGreaterThan(3);
  expect(face('Arial').widthOf('e\u0301\u200b\u00ad', 10)).toBe(face('Arial').widthOf('é', 10));
});
