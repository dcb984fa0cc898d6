import { roundingModeNamed, roundingModes } from '../../model/index.ts';
import { ProgramError } from '../program-error.ts';
import {
  decimalToBigint,
  parseDecimal,
  parseInt32,
  parseInt64,
  roundToPlaces,
} from '../values/numbers.ts';
import { parseUuid, quoted } from '../values/text.ts';

function fromString<Value>(parse: (text: string) => Value | null) {
  return (_: unknown, text: string | null) => (text === null ? null : parse(text));
}

function roundInMode(_: unknown, x: number, places: number, name: string): number {
  const mode = roundingModeNamed(name);
  if (!mode) {
    throw new ProgramError(
      `Math:round has no mode ${quoted(name)}. Use one of ${roundingModes.join(', ')}.`,
    );
  }
  const rounded = roundToPlaces(x, places, mode);
  if (mode === 'UNNECESSARY' && rounded !== x)
    throw new ProgramError(`${x} has more than ${places} decimal places, so it needs rounding.`);
  return rounded;
}

export const numbers = {
  'Math:pow': (_: unknown, base: number, exponent: number) => base ** exponent,
  'Math:sqrt': (_: unknown, x: number) => Math.sqrt(x),
  'Math:random': (_: unknown) => Math.random(),
  'Math:floor': (_: unknown, x: number) => Math.floor(x),
  'Math:ceil': (_: unknown, x: number) => Math.ceil(x),
  'Math:round': (_: unknown, x: number) => decimalToBigint(Math.sign(x) * Math.round(Math.abs(x))),
  'Math:round#places': (_: unknown, x: number, places: number) => roundToPlaces(x, places),
  'Math:round#mode': roundInMode,
  'Integer:fromString': fromString(parseInt32),
  'Long:fromString': fromString(parseInt64),
  'Decimal:fromString': fromString(parseDecimal),
  'Uuid:fromString': fromString(parseUuid),
};
