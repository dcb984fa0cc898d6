import { type FileHandle, mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { expected } from '../../model/index.ts';
import type { Look } from './look.ts';
import type { Late, Mark, Sheet } from './marks.ts';

/** In the file, a number stands for an object that stays in memory because its identity matters. */
type StoredMark = [
  x: number,
  y: number,
  width: number,
  height: number,
  section: Mark['section'],
  look: number,
  content: Mark['content'] | number,
];

interface Held {
  readonly waitsFor: readonly Late[];
  readonly read: () => Sheet | Promise<Sheet>;
}

const marksInMemory = 5000;

/**
 * The queue of pages that wait for a late value. "Page X of Y" makes every page wait until the end,
 * so all but the first few go to a temporary file.
 */
export class HeldSheets {
  private readonly queue: Held[] = [];
  private marks = 0;
  private file: { readonly folder: string; readonly handle: FileHandle; size: number } | undefined;

  async add(sheet: Sheet): Promise<void> {
    const contents = sheet.marks.map(({ content }) => content);
    const waitsFor = [...new Set(contents.filter((content) => content.kind === 'late'))];
    const { length } = sheet.marks;
    if (this.queue.length > 0 && this.marks + length > marksInMemory) {
      this.queue.push({ waitsFor, read: await this.store(sheet) });
    } else {
      this.marks += length;
      this.queue.push({ waitsFor, read: this.keep(sheet) });
    }
  }

  /** The first page, if it waits for nothing more, or if the fill has ended. */
  async take(hasEnded: boolean): Promise<Sheet | undefined> {
    const isKnown = ({ content, needsTotal }: Late) => content && !needsTotal;
    const isReady = hasEnded || this.queue[0]?.waitsFor.every(isKnown);
    return isReady ? this.queue.shift()?.read() : undefined;
  }

  async close(): Promise<void> {
    if (!this.file) return;
    await this.file.handle.close();
    await rm(this.file.folder, { recursive: true, force: true });
  }

  private keep(sheet: Sheet): Held['read'] {
    return () => {
      this.marks -= sheet.marks.length;
      return sheet;
    };
  }

  private async store({ marks, height }: Sheet): Promise<Held['read']> {
    const looks = new Map<Look, number>();
    const kept: Mark['content'][] = [];
    const stored: StoredMark[] = [];
    for (const { x, y, width, height: own, section, look, content } of marks) {
      if (!looks.has(look)) looks.set(look, looks.size);
      const stays = content.kind === 'late' || (content.kind === 'image' && content.shared);
      const reference = stays ? kept.push(content) - 1 : content;
      stored.push([x, y, width, own, section, looks.get(look) ?? 0, reference]);
    }
    const file = (this.file ??= await createFile());
    const bytes = serialize(stored);
    const position = file.size;
    await file.handle.appendFile(bytes);
    file.size += bytes.length;
    return reader(file.handle, position, bytes.length, height, [...looks.keys()], kept);
  }
}

/** It is a function of its own, so that its closure does not keep the marks alive. */
function reader(
  handle: FileHandle,
  position: number,
  length: number,
  sheetHeight: number,
  looks: readonly Look[],
  kept: readonly Mark['content'][],
): Held['read'] {
  return async () => {
    const { buffer } = await handle.read(Buffer.alloc(length), 0, length, position);
    const stored = deserialize(buffer) as StoredMark[];
    const marks = stored.map(([x, y, width, height, section, look, content]) => ({
      x,
      y,
      section,
      width,
      height,
      look: expected(looks[look], 'a look'),
      content: typeof content === 'number' ? expected(kept[content], 'a content') : content,
    }));
    return { marks, height: sheetHeight };
  };
}

/** Where the system allows, it is deleted while open, so that not even a crash leaves data behind. */
async function createFile() {
  const folder = await mkdtemp(join(tmpdir(), 'helium-report-'));
  const handle = await open(join(folder, 'pages'), 'a+', 0o600);
  if (process.platform !== 'win32') await rm(folder, { recursive: true });
  return { folder, handle, size: 0 };
}
