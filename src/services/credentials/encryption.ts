/** AES-256-GCM. A sealed text is `v1.<nonce>.<ciphertext>.<tag>`, each part in base64url. */
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { Failure } from '../../model/index.ts';

const version = 'v1';
const algorithm = 'aes-256-gcm';
const options = { authTagLength: 16 };

/**
 * The `label` is authenticated with the secret, so the ciphertext cannot be moved to another entry.
 */
export function seal(secret: string, label: string, key: Buffer): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv(algorithm, key, nonce, options).setAAD(Buffer.from(label));
  const ciphertext = Buffer.concat([cipher.update(secret), cipher.final()]);
  const parts = [nonce, ciphertext, cipher.getAuthTag()].map((part) => part.toString('base64url'));
  return [version, ...parts].join('.');
}

/** Undefined if none of the keys fits, or if the text or its label has been altered. */
export function unseal(sealed: string, label: string, keys: readonly Buffer[]): string | undefined {
  const [given, ...parts] = sealed.split('.');
  if (given !== version) {
    throw new Failure('The credentials were stored by a later release of helium.', {
      remedy: 'Upgrade, or set them again.',
    });
  }
  const [nonce, ciphertext, tag] = parts.map((part) => Buffer.from(part, 'base64url'));
  if (!nonce || !ciphertext || !tag) return undefined;
  for (const key of keys) {
    try {
      const decipher = createDecipheriv(algorithm, key, nonce, options);
      decipher.setAAD(Buffer.from(label)).setAuthTag(tag);
      return Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString();
    } catch {
      continue;
    }
  }
  return undefined;
}
