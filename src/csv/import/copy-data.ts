/** Rows in COPY's binary format, which spares the server all parsing. */
import type { ScalarType } from '../../model/index.ts';
import { encode, type Value } from '../../runtime/index.ts';
import type { OrderedIds } from './ordered-ids.ts';

/** PostgreSQL counts time from here. */
const year2000 = Date.UTC(2000, 0, 1);
const dayLength = 86_400_000;
const jsonbVersion = '\x01';

export class CopyData {
  rows = 0;
  private bytes: Buffer;
  private view: DataView;
  private length = 0;

  constructor(expectedSize: number) {
    this.bytes = Buffer.allocUnsafeSlow(expectedSize);
    this.view = new DataView(this.bytes.buffer);
  }

  startRow(fields: number): void {
    const at = this.take(2);
    this.view.setInt16(at, fields);
    this.rows++;
  }

  value(value: Value, type: ScalarType): void {
    if (value === null) {
      const at = this.take(4);
      this.view.setInt32(at, -1);
      return;
    }
    switch (type.kind) {
      case 'string':
      case 'enum':
        this.text(value as string);
        break;
      case 'int':
        this.int32(value as number);
        break;
      case 'date':
        this.int32(((value as number) - year2000) / dayLength);
        break;
      case 'datetime':
        this.timestamp(value as number, 0);
        break;
      case 'json':
      case 'jsonarray':
        this.text(jsonbVersion + (encode(value, type) as string));
        break;
      default:
        this.fixed(value, type);
    }
  }

  /** The microseconds do not fit a double, so they are multiplied out in two halves. */
  timestamp(millisecond: number, microseconds: number): void {
    const at = this.field(8);
    const since = millisecond - year2000;
    const high = Math.floor(since / 2 ** 32);
    const low = (since - high * 2 ** 32) * 1000 + microseconds;
    this.view.setInt32(at, high * 1000 + Math.floor(low / 2 ** 32));
    this.view.setUint32(at + 4, low >>> 0);
  }

  /** Writes the given id, or else a new one, and tells where it is. */
  id(given: string | undefined, ids: OrderedIds): number {
    if (given === undefined) {
      const at = this.field(16);
      ids.write(this.view, at);
    } else this.fixed(given, { kind: 'uuid' });
    return this.length - 16;
  }

  /** Writes the id that another table's row was given. */
  idFrom(other: CopyData, place: number): void {
    const at = this.field(16);
    other.bytes.copy(this.bytes, at, place, place + 16);
  }

  get written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private fixed(value: Value, { kind }: ScalarType): void {
    const at = this.field(kind === 'bool' ? 1 : kind === 'uuid' ? 16 : 8);
    if (kind === 'bool') this.view.setUint8(at, value ? 1 : 0);
    else if (kind === 'uuid') this.bytes.write((value as string).replaceAll('-', ''), at, 'hex');
    else if (kind === 'bigint') this.view.setBigInt64(at, value as bigint);
    else this.view.setFloat64(at, value as number);
  }

  private int32(value: number): void {
    const at = this.field(4);
    this.view.setInt32(at, value);
  }

  /** Short ASCII is copied here, since calling Node's encoder costs more than that. */
  private text(text: string): void {
    const at = this.field(text.length * 3);
    const { bytes } = this;
    let size = 0;
    for (; size < text.length && size < 64; size++) {
      const code = text.charCodeAt(size);
      if (code > 0x7f) break;
      bytes[at + size] = code;
    }
    if (size < text.length) size = bytes.write(text, at);
    this.view.setInt32(at - 4, size);
    this.length = at + size;
  }

  private field(size: number): number {
    const at = this.take(4 + size);
    this.view.setInt32(at, size);
    return at + 4;
  }

  /** Gives the position of that many more bytes. It may replace `bytes` and `view`. */
  private take(size: number): number {
    const at = this.length;
    this.length += size;
    if (this.length > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(this.length, this.bytes.length * 2));
      this.bytes.copy(larger, 0, 0, at);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    return at;
  }
}
