/** Two-colour Life on bitboards, the same as in engine/life/board. */
export const SIZE = 1024;

/** Each row has an empty word at both ends, and each colour has an empty row above and below. Bit 0 is leftmost. */
const ROW = SIZE / 32 + 2;
const PLANE = ROW * (SIZE + 2);

const indexOf = (colour: number, x: number, y: number): number => colour * PLANE + (y + 1) * ROW + (x >> 5) + 1;

/** For each word: the cells with three in their 3×3 block, and those with any. */
const three = new Int32Array(2 * PLANE);
const any = new Int32Array(2 * PLANE);
const survivors = new Int32Array(2 * PLANE);
/** The two binary digits of the sum of each cell and those beside it. */
const ones = new Int32Array(2 * PLANE);
const twos = new Int32Array(2 * PLANE);

export class Board {
  constructor(private readonly words = new Int32Array(2 * PLANE)) {}

  copy(): Board {
    return new Board(this.words.slice());
  }

  plant(colour: number, x: number, y: number): void {
    this.words[indexOf(colour, x, y)] |= 1 << (x & 31);
  }

  ownerOf(x: number, y: number): number | undefined {
    return [0, 1].find((colour) => (this.words[indexOf(colour, x, y)] >>> (x & 31)) & 1);
  }

  /** Visits a colour's cells in the rows from `top` to before `bottom`. */
  each(colour: number, top: number, bottom: number, visit: (x: number, y: number) => void): void {
    for (let y = Math.max(top, 0); y < Math.min(bottom, SIZE); y++) {
      for (let left = 0, i = indexOf(colour, 0, y); left < SIZE; left += 32, i++) {
        for (let word = this.words[i]; word !== 0; word &= word - 1) visit(left + 31 - Math.clz32(word & -word), y);
      }
    }
  }

  step(): void {
    const { words } = this;
    for (let i = 1; i < 2 * PLANE - 1; i++) {
      const own = words[i];
      const left = (own << 1) | (words[i - 1] >>> 31);
      const right = (own >>> 1) | (words[i + 1] << 31);
      ones[i] = left ^ own ^ right;
      twos[i] = (left & own) | ((left ^ own) & right);
    }
    for (let i = ROW; i < 2 * PLANE - ROW; i++) {
      const odd = ones[i - ROW] ^ ones[i];
      const sum = odd ^ ones[i + ROW];
      const carry = (ones[i - ROW] & ones[i]) | (odd & ones[i + ROW]);
      const oddTwos = twos[i - ROW] ^ twos[i];
      const sumTwos = oddTwos ^ twos[i + ROW];
      const carryTwos = (twos[i - ROW] & twos[i]) | (oddTwos & twos[i + ROW]);
      const second = sumTwos ^ carry;
      const third = carryTwos ^ (sumTwos & carry);
      any[i] = sum | carry | sumTwos | carryTwos;
      three[i] = sum & second & ~third;
      survivors[i] = words[i] & (three[i] | (third & ~(sum | second)));
    }
    for (let y = 0; y < SIZE; y++) {
      for (let i = indexOf(0, 0, y), end = i + SIZE / 32; i < end; i++) {
        words[i] = survivors[i] | (three[i] & ~any[i + PLANE]);
        words[i + PLANE] = survivors[i + PLANE] | (three[i + PLANE] & ~any[i]);
      }
    }
  }
}
