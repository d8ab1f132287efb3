#!/bin/sh
# Builds bot.wasm, with the first compiler that has a WebAssembly target. Only the WASI targets can print.
set -eu
cd "$(dirname "$0")"
for target in wasm32-wasip1 wasm32-wasi wasm32-unknown-unknown; do
  for rustc in "${RUSTC:-rustc}" /usr/bin/rustc; do
    if [ -d "$("$rustc" --print target-libdir --target "$target" 2>/dev/null)" ]; then
      exec "$rustc" --edition 2021 --crate-type cdylib --target "$target" -O -C strip=symbols -o bot.wasm src/lib.rs
    fi
  done
done
echo "No rustc here can build WebAssembly. Run: rustup target add wasm32-wasip1" >&2
echo "or, on Debian: apt install rustc libstd-rust-dev-wasm32 lld-14" >&2
exit 1
