/** xorshift32, seeded with the 32-bit FNV-1a hash of "{matchId}:{turn}". Every kit uses the same generator. */
export class Random {
  private state = 2166136261;

  constructor(matchId: string, turn: number) {
    for (const byte of new TextEncoder().encode(`${matchId}:${turn}`)) {
      this.state = Math.imul(this.state ^ byte, 16777619);
    }
    this.state ||= 1;
  }

  /** A number from 0 to n - 1. */
  below(n: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % n;
  }
}
