/** xorshift32, seeded with the 32-bit FNV-1a hash of "{matchId}:{turn}". Every kit uses the same generator. */
export class Random {
  private state: u32 = 2166136261;

  constructor(matchId: string, turn: i32) {
    const seed = Uint8Array.wrap(String.UTF8.encode(`${matchId}:${turn}`));
    for (let i = 0; i < seed.length; i++) this.state = (this.state ^ u32(seed[i])) * 16777619;
    if (this.state === 0) this.state = 1;
  }

  /** A number from 0 to n - 1. */
  below(n: i32): i32 {
    this.state ^= this.state << 13;
    this.state ^= this.state >> 17;
    this.state ^= this.state << 5;
    return i32(this.state % u32(n));
  }
}
