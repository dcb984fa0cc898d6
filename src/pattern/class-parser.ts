/** Reads whatever stands for one character: a literal, an escape, or a class in brackets. */
import {
  complement,
  foldedRange,
  intersection,
  lastPoint,
  pointOf,
  union,
  type CharacterSet,
} from './character-set.ts';
import { propertySet, shorthandSet } from './named-sets.ts';
import type { Scanner } from './scanner.ts';

const controls = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));

export function parseCharacter(scanner: Scanner): CharacterSet {
  if (scanner.take('[')) return parseClass(scanner);
  const member = parseMember(scanner);
  return typeof member === 'number' ? foldedRange(member, member, scanner.folding) : member;
}

/** `^` negates the whole class, and `&&` binds more loosely than anything else in it. */
function parseClass(scanner: Scanner): CharacterSet {
  const start = scanner.at - 1;
  return scanner.nested(() => {
    const negated = scanner.match(/\^/y) !== null;
    let members: CharacterSet[] = [];
    const operands = [members];
    // A "]" that comes first is an ordinary character.
    do {
      if (scanner.atEnd()) throw scanner.problem('this "[" has no closing "]"', start);
      if (scanner.take('&&')) operands.push((members = []));
      else members.push(scanner.take('[') ? parseClass(scanner) : parseRange(scanner));
    } while (!scanner.take(']'));
    const sets = operands.filter((operand) => operand.length > 0).map(union);
    if (sets.length === 0) throw scanner.problem('"&&" has nothing on either side', start);
    return negated ? complement(intersection(sets)) : intersection(sets);
  });
}

function parseRange(scanner: Scanner): CharacterSet {
  const start = scanner.at;
  const first = parseMember(scanner);
  if (typeof first !== 'number') return first;
  const isRange = !scanner.lookingAt('-]') && !scanner.lookingAt('-[') && scanner.take('-');
  const last = isRange && !scanner.atEnd() ? parseMember(scanner) : first;
  if (typeof last !== 'number' || last < first) {
    throw scanner.problem('this range does not run upwards; put a plain "-" last', start);
  }
  return foldedRange(first, last, scanner.folding);
}

function parseMember(scanner: Scanner): number | CharacterSet {
  if (!scanner.take('\\')) return scanner.next();
  const start = scanner.at - 1;
  const point = scanner.next();
  const letter = String.fromCodePoint(point);
  if (!/[a-zA-Z\d]/.test(letter)) return point;
  const member =
    controls.get(letter) ?? shorthandSet(letter, scanner.flags) ?? parseEscape(scanner, letter);
  if (member !== undefined) return member;
  throw scanner.problem(`"\\${letter}" is not a supported escape here`, start);
}

function parseEscape(scanner: Scanner, letter: string): number | CharacterSet | undefined {
  const start = scanner.at - 2;
  const code = (token: RegExp, radix: number, example: string): number => {
    const point = parseInt(scanner.match(token)?.[0].replace('{', '') ?? '', radix);
    if (point <= lastPoint) return point;
    throw scanner.problem(`"\\${letter}" needs a character's code, as in "${example}"`, start);
  };
  switch (letter) {
    case '0':
      return code(/[0-3][0-7]{2}|[0-7]{1,2}/y, 8, '\\0101');
    case 'x':
      return code(/[\da-f]{2}|\{[\da-f]+\}/iy, 16, '\\x41');
    case 'u': {
      const unit = code(/[\da-f]{4}/iy, 16, '\\u0041');
      const low = unit >> 10 === 0x36 && scanner.match(/\\u([dD][c-fC-F][\da-fA-F]{2})/y)?.[1];
      return low ? pointOf(String.fromCharCode(unit, parseInt(low, 16))) : unit;
    }
    case 'c':
      return scanner.next() ^ 0x40;
    case 'p':
    case 'P': {
      const [written = '', name = written] = scanner.match(/\{([^}]*)\}|[A-Za-z]/y) ?? [];
      const set = propertySet(name, scanner.flags);
      if (!set) throw scanner.problem(`"\\${letter}${written}" is not a known class`, start);
      return letter === 'p' ? set : complement(set);
    }
    default:
      return undefined;
  }
}
