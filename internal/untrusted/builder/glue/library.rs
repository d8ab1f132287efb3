//! The kit alone, so that it is compiled once.

pub mod kit;
