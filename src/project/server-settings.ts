import { isIP } from 'node:net';
import { group, list, oneOf, text, wholeNumber, withDefault, yesOrNo } from './setting-types.ts';

export function serverSettings() {
  const proxy = text('"loopback", an IP address, or a range such as "10.0.0.0/8"', isNetwork);
  return group({
    trustedProxies: withDefault([], list(proxy)),
    hstsSubdomains: withDefault(false, yesOrNo()),
    requestLog: withDefault('errors', oneOf('all', 'errors')),
    slowRequestMilliseconds: withDefault(1000, wholeNumber(1, 3_600_000)),
    drainSeconds: withDefault(0, wholeNumber(0, 300)),
  });
}

export function databaseSettings() {
  return group({
    connections: withDefault(10, wholeNumber(2, 1000)),
    maxWaiting: withDefault(500, wholeNumber(1, 100_000)),
    waitSeconds: withDefault(10, wholeNumber(1, 3600)),
    preparedStatements: withDefault(true, yesOrNo()),
    derivedIndexes: withDefault(true, yesOrNo()),
  });
}

/** An app's code can read these rows, so by default they are kept for ever. */
export function retentionSettings() {
  return group({ logDays: wholeNumber(1, 36_500), resultDays: wholeNumber(1, 36_500) });
}

/** A prefix of 0 would trust everyone. */
function isNetwork(written: string): boolean {
  const [, address = '', prefix = '1'] = /^([\da-f.:]+)(?:\/([1-9]\d*))?$/i.exec(written) ?? [];
  const bits = { 4: 32, 6: 128 }[isIP(address)] ?? 0;
  return written === 'loopback' || Number(prefix) <= bits;
}
