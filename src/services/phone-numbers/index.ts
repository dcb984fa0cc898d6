/**
 * Reads phone numbers, for SMS, payments, invitations and sign-in. The world's numbering plans are
 * large, so they are loaded when a number first has to be read.
 */
import type { PhoneNumber } from 'libphonenumber-js/max';

/** The digits of a number as people write it, or nothing if it cannot be one. */
export function parseMobile(text: string): string | undefined {
  const compact = text.normalize('NFKC').replace(/[\s\p{Format}\p{Dash}().]/gu, '');
  return /^\+?(\d{5,15})$/.exec(compact)?.[1];
}

type Parse = (text: string, countryCode?: string) => PhoneNumber | undefined;

let loading: Promise<Parse> | undefined;

function parser(): Promise<Parse> {
  return (loading ??= import('libphonenumber-js/max').then(
    ({ parsePhoneNumberFromString, getCountries, getCountryCallingCode }) => {
      const known = new Set<string>(getCountries().map((each) => getCountryCallingCode(each)));
      return (text, defaultCallingCode) => {
        if (defaultCallingCode !== undefined && !known.has(defaultCallingCode)) return undefined;
        const number = parsePhoneNumberFromString(text, { defaultCallingCode });
        return number?.isPossible() ? number : undefined;
      };
    },
  ));
}

const digitsOf = (number: PhoneNumber | undefined) => number?.number.slice(1);

/** With this many digits, a number that is valid with its own country code is taken to have one. */
const fullLength = 11;

/**
 * The digits of a number with its country code. Undefined if that cannot be told: it is a national
 * number and no `countryCode` is given, or it could as well be of another country.
 */
export async function internationalNumber(
  text: string,
  countryCode: string | undefined,
): Promise<string | undefined> {
  const digits = parseMobile(text);
  return digits && read(await parser(), /[+＋]/.test(text) ? `+${digits}` : digits, countryCode);
}

/** A number that says where it is, by a plus or a 0, is read even if no plan has it, as when it is made up. */
function read(parse: Parse, number: string, countryCode: string | undefined): string | undefined {
  const [, full] = /^(?:\+?00|\+(?!0))(\d+)$/.exec(number) ?? [];
  if (full !== undefined) return digitsOf(parse(`+${full}`)) ?? full;
  const digits = number.replace('+', '');
  const national = countryCode === undefined ? undefined : parse(digits, countryCode);
  if (digits.startsWith('0'))
    return digitsOf(national) ?? (countryCode && countryCode + digits.slice(1));

  const international = parse(`+${digits}`);
  const isLong = digits.length >= fullLength;
  if (international?.isValid()) {
    const isAlsoLocal = national?.getType()?.includes('MOBILE') && !national.isEqual(international);
    return isAlsoLocal && !isLong ? undefined : digitsOf(international);
  }
  if (national?.isValid()) return digitsOf(national);
  // A range of numbers may be newer than the plans that we have.
  return isLong ? digitsOf(international) : undefined;
}

/** The digits with which people write an international number, starting with the number itself. */
export async function spellingsOf(
  number: string,
  countryCode: string | undefined,
): Promise<string[]> {
  const parse = await parser();
  const parsed = parse(`+${number}`);
  const code = parsed?.countryCallingCode ?? countryCode ?? '';
  const rest = number.slice(code.length);
  const others = [`00${number}`, `${code}0${rest}`, `00${code}0${rest}`, `0${rest}`, rest];
  return [
    number,
    ...others.filter((each) => parseMobile(each) && read(parse, each, countryCode) === number),
  ];
}
