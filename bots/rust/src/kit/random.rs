/// xorshift32. Every kit uses the same generator.
pub struct Random(u32);

impl Random {
    /// Seeds it with the 32-bit FNV-1a hash of `{match_id}:{turn}`.
    pub fn new(match_id: &str, turn: i32) -> Random {
        let mix = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(16_777_619);
        Random(format!("{match_id}:{turn}").bytes().fold(2_166_136_261, mix).max(1))
    }

    /// A number from 0 to `n - 1`.
    pub fn below(&mut self, n: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 as usize % n
    }
}
