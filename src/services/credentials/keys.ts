/** Where the keys come from: the environment or, in development, a file made for the purpose. */
import { randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from '../../database/index.ts';
import { expected, Failure } from '../../model/index.ts';
import type { Environment } from '../providers/index.ts';

export const keyVariable = 'HELIUM_CREDENTIALS_KEY';
export const localKeyFile = join('.helium', 'credentials.key');

export interface KeySource {
  /** The project's folder. */
  readonly root: string;
  readonly environment: Environment;
  readonly production: boolean;
}

const keyBytes = 32;
const howToMakeOne = `Make one with "openssl rand -hex ${keyBytes}".`;

export function usesLocalKey({ environment, production }: KeySource): boolean {
  return !production && !environment[keyVariable]?.trim();
}

export function hasKeys({ environment, production }: KeySource): boolean {
  return !production || Boolean(environment[keyVariable]?.trim());
}

/** The key to encrypt with. In development it is made if need be. */
export function sealingKey(source: KeySource): Buffer {
  if (usesLocalKey(source)) ensureLocalKey(source.root);
  return expected(readKeys(source)[0], 'a key');
}

/** The first is the one to encrypt with. The others are older ones, which can still decrypt. */
export function readKeys(source: KeySource): Buffer[] {
  if (usesLocalKey(source)) {
    const file = join(source.root, localKeyFile);
    return existsSync(file) ? parseKeys(readFileSync(file, 'utf8'), localKeyFile) : [];
  }
  const text = source.environment[keyVariable]?.trim();
  if (text) return parseKeys(text, keyVariable);
  throw new Failure(`Credentials cannot be read in production without ${keyVariable}.`, {
    remedy: 'Set it to the key with which "helium credentials set" was run.',
  });
}

function parseKeys(text: string, origin: string): Buffer[] {
  return text.split(',').map((part) => {
    const written = part.trim();
    if (/^[\da-f]{64}$/i.test(written)) return Buffer.from(written, 'hex');
    if (/^[\w+/-]{43}=?$/.test(written)) return Buffer.from(written, 'base64');
    throw new Failure(`${origin} must hold ${keyBytes} bytes, in hexadecimal or base64.`, {
      remedy: howToMakeOne,
    });
  });
}

/** The file is created atomically, so two commands that make it at once both use the same key. */
function ensureLocalKey(root: string): void {
  const file = join(root, localKeyFile);
  if (existsSync(file)) return;
  const draft = `${file}.${process.pid}`;
  const ignoreFile = join(dirname(file), '.gitignore');
  try {
    mkdirSync(dirname(file), { recursive: true });
    if (!existsSync(ignoreFile)) writeFileSync(ignoreFile, '*\n');
    writeFileSync(draft, `${randomBytes(keyBytes).toString('hex')}\n`, { mode: 0o600 });
    try {
      linkSync(draft, file);
    } finally {
      rmSync(draft);
    }
  } catch (error) {
    if (existsSync(file)) return;
    throw new Failure(`${localKeyFile} could not be written (${errorCode(error) ?? 'unknown'}).`, {
      remedy: `Set ${keyVariable} to a key instead. ${howToMakeOne}`,
      cause: error,
    });
  }
}
