import { randomFillSync } from 'node:crypto';

const randomBytesEach = 8;

/**
 * Version 7 UUIDs in rising order, so that each goes at the end of the primary key's index. That
 * is what makes bulk import quick. 62 bits of each are random, so one does not give away the next.
 */
export class OrderedIds {
  private millisecond = Date.now();
  private counter = 0;
  private readonly random = new DataView(new ArrayBuffer(randomBytesEach * 4096));
  private used = this.random.byteLength;

  next(): string {
    const bytes = Buffer.alloc(16);
    this.write(new DataView(bytes.buffer, bytes.byteOffset), 0);
    return bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  }

  /** Writes the next one's sixteen bytes. */
  write(target: DataView, at: number): void {
    if (this.used === this.random.byteLength) {
      randomFillSync(this.random);
      this.used = 0;
    }
    if (++this.counter === 0x1000) {
      this.millisecond = Math.max(this.millisecond + 1, Date.now());
      this.counter = 0;
    }
    const { millisecond, random, used } = this;
    target.setUint32(at, Math.floor(millisecond / 0x10000));
    target.setUint16(at + 4, millisecond % 0x10000);
    target.setUint16(at + 6, 0x7000 | this.counter);
    target.setInt32(at + 8, (random.getInt32(used) & 0x3fffffff) | 0x80000000);
    target.setInt32(at + 12, random.getInt32(used + 4));
    this.used += randomBytesEach;
  }
}
