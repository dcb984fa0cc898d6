import fc from 'fast-check';
import { expect, it } from 'vitest';
import { internationalNumber, spellingsOf } from '../../src/services/phone-numbers/index.ts';

it.each([
  ['0505123456', '225', '2250505123456'],
  ['01 97 12 34 56', '229', '2290197123456'],
  ['712345678', '254', '254712345678'],
  ['0712 345 678', '254', '254712345678'],
  ['+27 (0)82 111 0033', undefined, '27821110033'],
  ['270821110033', '254', '27821110033'],
  ['0027 82 111 0033', '254', '27821110033'],
  ['27825550101', '254', '27825550101'],
  ['2250505123456', '225', '2250505123456'],
  ['27825550101', '49', '27825550101'],
  ['+687751234', '255', '687751234'],
  ['000254712000114', '254', '254712000114'],
  ['000 27 82 111 0115', '254', '27821110115'],
  ['009254712000114', '234', '254712000114'],
  ['0061412345678', '255', '61412345678'],
  ['000254712000114', '27', undefined],
  ['+712000123', '254', '712000123'],
  // Made-up numbers, and a made-up country.
  ['27820000000', undefined, '27820000000'],
  ['46733123450', '256', '46733123450'],
  ['+99912345', '254', '99912345'],
  ['012345', '254', '25412345'],
  ['0712345678', '999', '999712345678'],
  // No country, or two.
  ['0712345678', undefined, undefined],
  ['712345678', undefined, undefined],
  ['687751234', '255', undefined],
  ['12345', '27', undefined],
  ['soon', '254', undefined],
])('reads %s, with the country code %s, as %s', async (text, code, number) => {
  expect(await internationalNumber(text, code)).toBe(number);
});

it('reads each spelling of a mobile number as that number', async () => {
  const ranges = fc.constantFrom(
    ['254', '712'],
    ['27', '821'],
    ['256', '772'],
    ['225', '0505'],
    ['234', '8031'],
  );
  await fc.assert(
    fc.asyncProperty(ranges, fc.stringMatching(/^\d{6}$/), async ([code, start], end) => {
      const number = code + start + end;
      const national = (start.startsWith('0') ? '' : '0') + start + end;
      const spellings = await spellingsOf(number, code);
      expect(spellings).toEqual(
        expect.arrayContaining([number, national, start + end, `00${number}`]),
      );
      for (const each of spellings) expect(await internationalNumber(each, code)).toBe(number);
    }),
    { seed: 20 },
  );
});
