import type { FastifyRequest } from 'fastify';
import type { Translator } from '../../model/index.ts';
import type { Device } from '../../services/identities/index.ts';
import type { AccountText } from './texts.ts';

export function deviceOf({ ip, headers }: FastifyRequest): Device {
  return { address: ip, userAgent: headers['user-agent'] ?? '' };
}

/** The order matters, because each browser's user agent also names some of those after it. */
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

/** A name by which its owner can recognise it, such as "Chrome on Android". */
export function deviceName({ userAgent }: Device, translate: Translator<AccountText>): string {
  const [browser, system] = [browsers, systems].map(
    (patterns) => Object.entries(patterns).find(([, pattern]) => pattern.test(userAgent))?.[0],
  );
  if (browser && system) return translate('sessions.device', { browser, system });
  return browser ?? system ?? translate('sessions.unknown_device');
}
