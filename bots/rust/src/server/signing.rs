use std::{env, io};

const DEV_SECRET: &str = "dev"; // The secret that acb uses by default. It is public.

/// The secrets to accept: `$ACB_SECRET`, and in dev mode "dev".
pub fn secrets(dev: bool) -> io::Result<Vec<String>> {
    let mut accepted = vec![env::var("ACB_SECRET").unwrap_or_default().trim().to_owned()];
    accepted.retain(|secret| !secret.is_empty() && secret != DEV_SECRET);
    if dev {
        accepted.push(DEV_SECRET.to_owned());
    }
    if accepted.is_empty() {
        return Err(super::failure("no secret: set ACB_SECRET, or for local play pass --dev or --stdio"));
    }
    Ok(accepted)
}

/// Signs the fields and the body's digest, joined by dots. The key is the secret's text.
pub fn sign(secret: &str, body: &[u8], fields: &[&str]) -> String {
    let text = format!("{}.{}", fields.join("."), hex(&sha256(body)));
    let mut key = if secret.len() > 64 { sha256(secret.as_bytes()) } else { secret.into() };
    key.resize(64, 0);
    let keyed = |pad: u8, data: &[u8]| sha256(&[&key.iter().map(|byte| byte ^ pad).collect::<Vec<_>>(), data].concat());
    hex(&keyed(0x5c, &keyed(0x36, text.as_bytes())))
}

/// Compares a received signature, in either letter case, with ours in constant time.
pub fn equal(received: &str, ours: &str) -> bool {
    let pairs = received.bytes().map(|byte| byte.to_ascii_lowercase()).zip(ours.bytes());
    received.len() == ours.len() && pairs.fold(0, |difference, (a, b)| difference | (a ^ b)) == 0
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |text, byte| text + &format!("{byte:02x}"))
}

/// SHA-256, as FIPS 180-4 specifies it.
fn sha256(data: &[u8]) -> Vec<u8> {
    let mut padded = [data, &[0x80]].concat();
    padded.resize((data.len() + 72) & !63, 0);
    let end = padded.len() - 8;
    padded[end..].copy_from_slice(&(8 * data.len() as u64).to_be_bytes());
    let mut state = INITIAL;
    for block in padded.chunks(64) {
        let mut w: Vec<u32> = block.chunks(4).map(|b| u32::from_be_bytes([b[0], b[1], b[2], b[3]])).collect();
        for i in 16..64 {
            let (x, y) = (w[i - 15], w[i - 2]);
            let low = x.rotate_right(7) ^ x.rotate_right(18) ^ (x >> 3);
            let high = y.rotate_right(17) ^ y.rotate_right(19) ^ (y >> 10);
            w.push(sum(&[w[i - 16], low, w[i - 7], high]));
        }
        let mut v = state;
        for (word, constant) in w.into_iter().zip(ROUNDS) {
            let [a, b, c, d, e, f, g, h] = v;
            let mixed = e.rotate_right(6) ^ e.rotate_right(11) ^ e.rotate_right(25);
            let t1 = sum(&[h, mixed, (e & f) ^ (!e & g), constant, word]);
            let t2 = sum(&[a.rotate_right(2) ^ a.rotate_right(13) ^ a.rotate_right(22), (a & b) ^ (a & c) ^ (b & c)]);
            v = [sum(&[t1, t2]), a, b, c, sum(&[d, t1]), e, f, g];
        }
        state.iter_mut().zip(v).for_each(|(total, word)| *total = total.wrapping_add(word));
    }
    state.iter().flat_map(|word| word.to_be_bytes()).collect()
}

fn sum(words: &[u32]) -> u32 {
    words.iter().fold(0, |total, &word| total.wrapping_add(word))
}

const INITIAL: [u32; 8] =
    [0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19];

const ROUNDS: [u32; 64] = [
    0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5, 0xd807aa98,
    0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786,
    0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8,
    0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
    0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819,
    0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a,
    0x5b9cca4f, 0x682e6ff3, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
    0xc67178f2,
];
