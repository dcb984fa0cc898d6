import type * as Lists from '@zxcvbn-ts/language-common';
import { randomInt } from 'node:crypto';
import { createRequire } from 'node:module';

export const passwordLengths = { least: 8, most: 128 } as const;

/** The same password may reach us composed differently from another keyboard. */
const normalised = (secret: string) => secret.normalize('NFKC');

/** Argon2id, at the cost that OWASP recommends. Each hash records its own, so this may be raised. */
export async function hashSecret(secret: string): Promise<string> {
  const { hash } = await import('@node-rs/argon2');
  return hash(normalised(secret), { memoryCost: 19_456, timeCost: 2, parallelism: 1 });
}

/** Takes as long with no hash to compare, so that its time does not tell which numbers are known. */
export async function matchesSecret(
  hash: string | null | undefined,
  secret: string,
): Promise<boolean> {
  if (!hash) return hashSecret(secret).then(() => false);
  const { verify } = await import('@node-rs/argon2');
  return verify(hash, normalised(secret));
}

function randomText(alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet.charAt(randomInt(alphabet.length))).join('');
}

/** 51 bits that are easy to type on a phone, and with no vowels spell no word. */
export function temporaryPassword(): string {
  return randomText('bcdfghjkmnpqrstvwxyz', 12);
}

export function resetCode(): string {
  return randomText('0123456789', 8);
}

/** 117 bits, in groups of four, and with no two characters that look alike. */
export function recoveryCode(): string {
  return Array.from({ length: 6 }, () => randomText('abcdefghjkmnpqrstvwxyz23456789', 4)).join('-');
}

type Weakness = 'short' | 'long' | 'guessable';

const runs = [
  '01234567890123456789',
  '9876543210',
  'abcdefghijklmnopqrstuvwxyz',
  'qwertyuiop',
  'asdfghjkl',
];
const commonWords =
  /^(p[a@]ssw[o0]rd|qwerty|welcome|letmein|iloveyou|admin|abcd?|changeme)[\d\W]*$/;
const repetition = /^(.{1,4})\1+$/su;

/** Some 49,000 that are often found in leaks. They are loaded when a password is first chosen. */
function isCommon(plain: string): boolean {
  const lists = createRequire(import.meta.url)('@zxcvbn-ts/language-common') as typeof Lists;
  return lists.dictionary['passwords-common'].includes(plain);
}

const lettersOf = (text: string) => text.toLowerCase().replace(/\P{Letter}/gu, '');

/** Length, and the first things that anyone would try. There are no rules about kinds of character. */
export function weaknessOf(
  password: string,
  mobile: string,
  appName: string,
): Weakness | undefined {
  const plain = normalised(password).toLowerCase();
  const { length } = Array.from(plain);
  if (length < passwordLengths.least) return 'short';
  if (length > passwordLengths.most) return 'long';
  const guessable =
    runs.some((run) => run.includes(plain)) ||
    commonWords.test(plain) ||
    repetition.test(plain) ||
    mobile.endsWith(plain.replace(/^[+0]/, '')) ||
    (lettersOf(plain) !== '' && lettersOf(plain) === lettersOf(appName)) ||
    isCommon(plain);
  return guessable ? 'guessable' : undefined;
}
