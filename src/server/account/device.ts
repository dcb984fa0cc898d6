import type { FastifyRequest } from 'fastify';
import type { Translator } from '../../model/index.ts';
import type { Device } from '../../services/identities/index.ts';
import type { AccountText } from './texts.ts';

export function deviceOf({ ip, headers }: FastifyRequest): Device {
  return { address: ip, userAgent: headers['user-agent'] ?? '' };
}

/** Each also claims to be some of those after it. */
const browsers = {
  Edge: /Edg(e|A|iOS)?\//,
  Opera: /OPR\/|Opera/,
  'Samsung Internet': /SamsungBrowser\//,
  Firefox: /Firefox\/|FxiOS\//,
  Chrome: /Chrome\/|CriOS\//,
  Safari: /Safari\//,
};

const systems = {
  Android: /Android/,
  iPhone: /iPhone/,
  iPad: /iPad/,
  Windows: /Windows/,
  ChromeOS: /CrOS/,
  macOS: /Macintosh/,
  Linux: /Linux/,
};

/** Enough for its owner to know it by, such as "Chrome on Android". */
export function deviceName({ userAgent }: Device, translate: Translator<AccountText>): string {
  const [browser, system] = [browsers, systems].map(
    (signs) => Object.entries(signs).find(([, sign]) => sign.test(userAgent))?.[0],
  );
  if (browser && system) return translate('sessions.device', { browser, system });
  return browser ?? system ?? translate('sessions.unknown_device');
}
