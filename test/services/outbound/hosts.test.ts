import { expect, it } from 'vitest';
import { parseSettings } from '../../../src/project/settings-file.ts';
import { isAllowed } from '../../../src/services/outbound/hosts.ts';

const allowing = (entry: string) =>
  parseSettings(JSON.stringify({ outbound: { allowedHosts: [entry] } }), 'app').outbound
    .allowedHosts;

it.each([
  ['Rain.example', 'https://rain.EXAMPLE/today', true],
  ['rain.example', 'http://rain.example:80', true],
  ['rain.example', 'https://rain.example:8443', false],
  ['rain.example', 'https://a.rain.example', false],
  ['rain.example', 'https://rain.example.test', false],
  ['rain.example:443', 'https://rain.example', true],
  ['rain.example:443', 'http://rain.example', false],
  ['*.rain.example', 'https://a.b.rain.example', true],
  ['*.rain.example', 'https://rain.example', false],
  ['*.rain.example', 'https://brain.example', false],
  ['*.rain.example', 'https://a.rain.example:8443', false],
  ['*.rain.example:8443', 'https://a.rain.example:8443', true],
  ['météo.example', 'https://xn--mto-bmab.example', true],
  ['[::1]:9000', 'http://[0:0:0:0:0:0:0:1]:9000', true],
])('%s, given %s, answers %s', (entry, url, answer) => {
  expect(isAllowed(new URL(url), allowing(entry))).toBe(answer);
});

it.each([
  '',
  '*',
  '*.',
  'a.*.example',
  'https://a.example',
  'a.example/x',
  'me@a.example',
  'a.example:x',
])('refuses the entry %j', (entry) =>
  expect(() => allowing(entry)).toThrow('"outbound.allowedHosts[0]" must be a host'),
);
