const QUOTE = 0x22;
const MINUS = 0x2d;
const ZERO = 0x30;
const BACKSLASH = 0x5c;
const LETTER_T = 0x74;

/** Reads JSON without copying it. It assumes that the arena sends valid JSON. */
export class Scanner {
  private textStart: usize = 0;
  private textEnd: usize = 0;

  constructor(
    private at: usize,
    private end: usize,
  ) {}

  /** Steps into an object or a list. */
  enter(): void {
    assert(opens(this.peek()), "the request is not a turn of the grid game");
    this.at++;
  }

  /** Whether the list has another entry. If not, it steps out of the list. */
  more(): bool {
    if (!closes(this.peek())) return true;
    this.at++;
    return false;
  }

  /** Moves to the object's next value, whose key `is` can then test. If there is none, it steps out of the object. */
  field(): bool {
    if (!this.more()) return false;
    this.passText();
    return true;
  }

  is(key: string): bool {
    if (i32(this.textEnd - this.textStart) !== key.length) return false;
    for (let i = 0; i < key.length; i++) if (i32(load<u8>(this.textStart + i)) !== key.charCodeAt(i)) return false;
    return true;
  }

  /** A string, with any escapes left as they are. */
  text(): string {
    this.passText();
    return String.UTF8.decodeUnsafe(this.textStart, this.textEnd - this.textStart);
  }

  integer(): i32 {
    const sign = this.peek() === MINUS ? -1 : 1;
    if (sign < 0) this.at++;
    let value = 0;
    for (; this.byte() >= ZERO && this.byte() <= ZERO + 9; this.at++) value = 10 * value + this.byte() - ZERO;
    return sign * value;
  }

  flag(): bool {
    const set = this.peek() === LETTER_T;
    this.skip();
    return set;
  }

  skip(): void {
    if (this.peek() === QUOTE) {
      this.passText();
    } else if (opens(this.byte())) {
      this.enter();
      while (this.more()) this.skip();
    } else {
      while (!separates(this.byte()) && !closes(this.byte())) this.at++;
    }
  }

  private byte(): i32 {
    assert(this.at < this.end, "the request is truncated");
    return load<u8>(this.at);
  }

  private peek(): i32 {
    while (separates(this.byte())) this.at++;
    return this.byte();
  }

  private passText(): void {
    this.peek();
    this.at++;
    this.textStart = this.at;
    while (this.byte() !== QUOTE) this.at += this.byte() === BACKSLASH ? 2 : 1;
    this.textEnd = this.at;
    this.at++;
  }
}

/** [ or { */
function opens(byte: i32): bool {
  return byte === 0x5b || byte === 0x7b;
}

/** ] or } */
function closes(byte: i32): bool {
  return byte === 0x5d || byte === 0x7d;
}

/** White space, a comma or a colon. */
function separates(byte: i32): bool {
  return byte <= 0x20 || byte === 0x2c || byte === 0x3a;
}
