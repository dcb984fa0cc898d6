/** Stands in for a phone's authenticator app, and shares no code with the server's. */
import { createHmac } from 'node:crypto';
import type { visitor } from '../../support/users.ts';

export const keyed = { environment: { HELIUM_CREDENTIALS_KEY: '1f'.repeat(32) } };

/** The code that the app shows now, or some periods of 30 seconds from now. */
export function codeOf(secret: string, periods = 0): string {
  const bits = [...secret]
    .map((letter) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter))
    .map((value) => value.toString(2).padStart(5, '0'))
    .join('');
  const key = Buffer.from(bits.match(/.{8}/g)!.map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigInt64BE(BigInt(Math.floor(Date.now() / 30_000) + periods));
  const mac = createHmac('sha1', key).update(counter).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fff_ffff) % 1e6).padStart(6, '0');
}

type Browser = ReturnType<typeof visitor>;

export async function shownSecret(browser: Browser) {
  return /secret=(\w+)/.exec((await browser.get('/account/authenticator')).html)![1];
}

/** Gives the app's present code, on the page that shows the QR code. */
export async function confirmApp(browser: Browser) {
  const secret = await shownSecret(browser);
  const code = codeOf(secret);
  const { html } = await browser.post('/account/authenticator', { code });
  const recovery = [...html.matchAll(/<li>([\w-]+)<\/li>/g)].map(([, each]) => each);
  await browser.get('/account/profile');
  return { secret, code, recovery };
}

/** For a browser that is signed in. */
export async function enrol(browser: Browser, proof: { present: string; code?: string }) {
  await browser.get('/account/profile');
  await browser.post('/account/second-factor', proof);
  return confirmApp(browser);
}
