// A geodatabase's numbers. Most are little-endian. The rest have 7 bits in each byte, low bits first, and a high bit
// that says that more follow. A signed one keeps its sign in the next bit of its first byte.

/** Reads from start to end. Throws a RangeError at any attempt to pass the end. */
export class Cursor {
  constructor(
    readonly bytes: Buffer,
    public at = 0,
  ) {}

  /** Gives the place that it leaves. */
  skip(length: number): number {
    if (this.at + length > this.bytes.length) throw new RangeError("it ends too soon");
    this.at += length;
    return this.at - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  uint(length: 1 | 2 | 4): number {
    return this.bytes.readUIntLE(this.skip(length), length);
  }

  double(): number {
    return this.bytes.readDoubleLE(this.skip(8));
  }

  varUint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.skip(1)];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  varInt(): number {
    const first = this.uint(1);
    const size = (first & 63) + (first < 128 ? 0 : 64 * this.varUint());
    return first & 64 ? -size : size;
  }
}

export function varUint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...varUint(Math.floor(value / 128))];
}

export function varInt(value: number): number[] {
  const size = Math.abs(value);
  const low = (size % 64) + (value < 0 ? 64 : 0);
  return size < 64 ? [low] : [128 + low, ...varUint(Math.floor(size / 64))];
}

export function uint32(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}

export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
