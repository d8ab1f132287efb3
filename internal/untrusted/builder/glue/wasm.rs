//! The strategy as a WebAssembly module, on the kit that is already compiled.

pub use library::kit;
mod module;
mod strategy;
