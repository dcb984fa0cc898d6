/** The world's numbering plans. They are large, so they are loaded when they are first needed. */
import type { CountryCode, PhoneNumber } from 'libphonenumber-js/max';

export interface Plans {
  has(countryCode: string): boolean;
  /** Nothing, if no number of that country has such a length. */
  parse(text: string, countryCode?: string): PhoneNumber | undefined;
  /** What follows the prefix with which that country dials abroad, if the digits start with it. */
  afterExitCode(digits: string, countryCode: string | undefined): string | undefined;
}

let loading: Promise<Plans> | undefined;

export const loadPlans = (): Promise<Plans> => (loading ??= load());

async function load(): Promise<Plans> {
  const { parsePhoneNumberFromString, getCountries, getCountryCallingCode, Metadata } =
    await import('libphonenumber-js/max');
  const countries = new Map<string, CountryCode>(
    getCountries().map((each) => [getCountryCallingCode(each), each]),
  );
  return {
    has: (countryCode) => countries.has(countryCode),
    parse(text, defaultCallingCode) {
      if (defaultCallingCode !== undefined && !countries.has(defaultCallingCode)) return undefined;
      const number = parsePhoneNumberFromString(text, { defaultCallingCode });
      return number?.isPossible() ? number : undefined;
    },
    afterExitCode(digits, countryCode) {
      const country = countries.get(countryCode ?? '');
      if (!country) return undefined;
      const metadata = new Metadata();
      metadata.selectNumberingPlan(country);
      const prefix = metadata.numberingPlan?.IDDPrefix();
      return prefix && new RegExp(`^(?:${prefix})(?<rest>[1-9]\\d*)$`).exec(digits)?.groups?.rest;
    },
  };
}

export const isCountryCode = async (digits: string) => (await loadPlans()).has(digits);

/**
 * Whether a phone can have this international number. A country's lengths include those of its
 * services, so a number in a range that is newer than the plans must be as long as a mobile's.
 */
export async function hasPossibleLength(digits: string): Promise<boolean> {
  const number = (await loadPlans()).parse(`+${digits}`);
  if (!number) return false;
  if (number.isValid()) return true;
  const { default: examples } = await import('libphonenumber-js/mobile/examples');
  const { length } = number.nationalNumber;
  return number.getPossibleCountries().some((country) => examples[country].length === length);
}
