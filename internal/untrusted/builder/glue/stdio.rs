//! Plays the strategy over standard input and output.

pub use library::kit;
mod strategy;

use std::fs::File;
use std::io::{stdin, BufRead, Result, Write};
use std::os::unix::io::FromRawFd;
use std::panic::{catch_unwind, AssertUnwindSafe};

extern "C" {
    fn dup(from: i32) -> i32;
    fn dup2(from: i32, to: i32) -> i32;
}

fn main() -> Result<()> {
    // What the strategy prints is no reply.
    let mut replies = unsafe { File::from_raw_fd(dup(1)) };
    unsafe { dup2(2, 1) };
    let mut bot = kit::Bot::new(strategy::play);
    for line in stdin().lock().split(b'\n') {
        let line = line?;
        let reply = catch_unwind(AssertUnwindSafe(|| bot.turn("", &line).expect("the request is refused").body));
        replies.write_all((reply.unwrap_or_else(|_| "{}".to_owned()) + "\n").as_bytes())?;
    }
    Ok(())
}
