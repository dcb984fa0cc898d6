import { checkUnpackedSize, memorySpool } from '../../spool.ts';
import { unescapeText } from '../escapes.ts';
import type { Archive } from './archive.ts';
import { parsePart } from './xml.ts';

/** Joins the runs of a text, each of which may have a font. Hints for pronouncing it are left out. */
export class RichText {
  private joined = '';
  private isInText = false;
  private isInHint = false;

  open(name: string): void {
    if (name === 't') this.isInText = !this.isInHint;
    else if (name === 'rPh') this.isInHint = true;
  }

  text(text: string): void {
    if (this.isInText) this.joined += text;
  }

  close(name: string): void {
    if (name === 't') this.isInText = false;
    else if (name === 'rPh') this.isInHint = false;
  }

  /** Gives the text so far, and starts the next. */
  take(): string {
    const { joined } = this;
    this.joined = '';
    return unescapeText(joined);
  }
}

/** The text that cells refer to by this number. */
export type SharedStrings = (index: number) => string | undefined;

/** This part alone has to be held in memory. */
const maxPartSize = 500e6;

/** They are kept as bytes, which take a fraction of the memory of as many strings. */
export async function readSharedStrings(archive: Archive, path: string): Promise<SharedStrings> {
  checkUnpackedSize(archive.sizeOf(path), maxPartSize, "The workbook's text");
  const bytes = memorySpool();
  let [starts, count] = [new Uint32Array(1024), 0];
  const item = new RichText();
  await parsePart(archive, path, {
    open: (name) => item.open(name),
    text: (text) => item.text(text),
    close(name) {
      item.close(name);
      if (name !== 'si') return;
      bytes.append(Buffer.from(item.take()));
      if (++count === starts.length) {
        const larger = new Uint32Array(count * 2);
        larger.set(starts);
        starts = larger;
      }
      starts[count] = bytes.size;
    },
  });
  return (index) => {
    const [start, end] = [starts[index], starts[index + 1]];
    if (start === undefined || end === undefined || index >= count) return undefined;
    return bytes.read(start, end - start).toString();
  };
}
