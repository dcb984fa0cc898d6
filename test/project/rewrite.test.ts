import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStoredFile, rewrite } from '../../src/project/index.ts';
import { tempProject } from '../support/project.ts';

const before = 'a\u00a0=\t"é\u00a0";\n// ü é\n\n\n';
const after = 'a = "é\u00a0";\n// ü é\n';

test.each<[string, (text: string) => Buffer]>([
  ['UTF-8', (text) => Buffer.from(`${text}😀`)],
  ['UTF-8 with a mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}😀`, 'utf16le')],
  ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252', (text) => Buffer.from(`${text}\x80\x81\x93`, 'latin1')],
  ['two encodings', (text) => Buffer.concat([Buffer.from(text, 'latin1'), Buffer.from('é’')])],
])('a file in %s stays so', (_, encode) => {
  const project = tempProject({ 'a.mez': encode(before) });
  const file = readStoredFile(project.root, 'a.mez')!;
  rewrite(file, file.text.replace(before, after));
  expect(readFileSync(project.path('a.mez'))).toEqual(encode(after));
});

test('a link stays a link, and its file keeps its permissions', () => {
  const project = tempProject({ 'real.txt': 'a  b' });
  chmodSync(project.path('real.txt'), 0o766);
  symlinkSync('real.txt', project.path('a.mez'));
  rewrite(readStoredFile(project.root, 'a.mez')!, 'a b');
  expect(lstatSync(project.path('a.mez')).isSymbolicLink()).toBe(true);
  expect(statSync(project.path('real.txt')).mode & 0o777).toBe(0o766);
  expect(project.read('real.txt')).toBe('a b');
});

test('an edit that was saved after the file was read is not lost', () => {
  const project = tempProject({ 'a.mez': 'a  b' });
  const file = readStoredFile(project.root, 'a.mez')!;
  project.write({ 'a.mez': 'newer' });
  expect(() => rewrite(file, 'a b')).toThrow('changed by another program');
  expect(project.read('a.mez')).toBe('newer');
  expect(readdirSync(project.root)).toEqual(['a.mez']);
});
