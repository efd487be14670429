import { ByteOutput } from '../output.ts';
import { packSevenBit } from './packing.ts';

const floatView = new DataView(new ArrayBuffer(8));

/** The writers for the parts of a token. */
export class SmileOutput extends ByteOutput {
  /** An unsigned integer in groups of seven bits, ended by a marked group of six. */
  varint(value: number): void {
    const high = Math.floor(value / 0x40);
    let unit = 1;
    while (unit * 0x80 <= high) unit *= 0x80;
    for (; high > 0 && unit >= 1; unit /= 0x80) this.byte(Math.floor(high / unit) % 0x80);
    this.byte(0x80 | (value % 0x40));
  }

  bigVarint(value: bigint): void {
    const high = value >> 6n;
    this.#groups(high, Math.ceil(high.toString(2).length / 7));
    this.byte(0x80 | Number(value & 0x3fn));
  }

  double(value: number): void {
    floatView.setFloat64(0, value);
    this.#groups(floatView.getBigUint64(0), Math.ceil(64 / 7));
  }

  sevenBitBytes(values: Uint8Array): void {
    this.varint(values.length);
    this.bytes(packSevenBit(values));
  }

  #groups(bits: bigint, count: number): void {
    for (let group = count - 1; group >= 0; group--) this.byte(Number((bits >> BigInt(group * 7)) & 0x7fn));
  }
}
