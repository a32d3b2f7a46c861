//! Sequences of calls through the C ABI, with good and bad arguments. `ffi-tests/calls.c` makes
//! them, and aborts when one breaks a rule of the header or comes back as a panic.

#![no_main]

use zernex as _;

#[link(name = "calls", kind = "static")]
unsafe extern "C" {
    fn play_calls(bytes: *const u8, count: usize);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // SAFETY: it only reads the bytes.
    unsafe { play_calls(bytes.as_ptr(), bytes.len()) }
});
