//! The bot as a WebAssembly module, for the sandbox and for `acb play bot.wasm`.

use std::cell::RefCell;

use crate::kit::Bot;

// The host makes one call at a time, so one buffer for requests and one for replies is enough.
thread_local! {
    static BOT: RefCell<Bot> = RefCell::new(Bot::new(crate::strategy::play));
    static REQUEST: RefCell<Vec<u8>> = RefCell::default();
    static REPLY: RefCell<Vec<u8>> = RefCell::default();
}

#[no_mangle]
pub extern "C" fn alloc(len: usize) -> *mut u8 {
    REQUEST.with(|request| {
        let mut request = request.borrow_mut();
        request.resize(len, 0);
        request.as_mut_ptr()
    })
}

/// Ignores the config, because every request contains it too.
#[no_mangle]
pub extern "C" fn init(_config: *const u8, _len: usize) {}

#[no_mangle]
pub extern "C" fn compute_moves(_request: *const u8, _len: usize) -> *const u8 {
    let outcome = BOT.with(|bot| REQUEST.with(|request| bot.borrow_mut().turn("", &request.borrow())));
    let body = outcome.expect("the request is refused").body;
    REPLY.with(|reply| {
        reply.replace([&(body.len() as u32).to_le_bytes(), body.as_bytes()].concat());
        reply.borrow().as_ptr()
    })
}

#[no_mangle]
pub extern "C" fn free_result(_reply: *const u8) {}
