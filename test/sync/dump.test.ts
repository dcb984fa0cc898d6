import { describe, expect, it } from 'vitest';
import { dumpedEntries } from '../../src/sync/inbound/dump.ts';
import { tempProject } from '../support/project.ts';

const line = (sequence: number, name = 'Café') =>
  JSON.stringify({ sequence, operation: 'create', object: { id: 'a', type: 'plot', name } });

async function read(content: string | Buffer) {
  const names = [];
  for await (const { object } of dumpedEntries(tempProject({ dump: content }).path('dump'))) {
    names.push(object.name);
  }
  return names;
}

describe('an oplog file', () => {
  const text = `${line(1)}\n\n${line(2)}\n`;

  it.each([
    ['UTF-8', text],
    ['UTF-8 with a mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text, 'latin1')],
  ])('may be in %s', async (_, content) => {
    expect(await read(content)).toEqual(['Café', 'Café']);
  });

  it('may have lines that cross from one read to the next', async () => {
    const names = ['é'.repeat(700_001), 'é'.repeat(700_000)];
    expect(await read(names.map((name, i) => line(i, name)).join('\n'))).toEqual(names);
  });

  it.each([
    ['{ "sequence": 3', 'is not JSON'],
    ['{ "sequence": 3, "operation": "create" }', 'is not an entry (object:'],
    [line(0), 'is out of order'],
  ])('is refused at the line that reads %s', async (wrong, reason) => {
    await expect(read(text + wrong)).rejects.toMatchObject({
      message: expect.stringContaining(reason),
      place: { line: 4 },
    });
  });
});
