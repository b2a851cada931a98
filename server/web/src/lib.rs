//! The checker as a WebAssembly module. Its other side is `editors/web/src/checker/worker.ts`.
//!
//! The host writes its input at [`harrop_bytes`], into the room that [`harrop_reserve`] makes. It calls [`harrop_answer`]
//! or [`harrop_decode`], which gives the length of the reply, and reads that at [`harrop_bytes`]. No pointer comes in.
//!
//! Those bytes are JSON, so the build needs no wasm-bindgen. Wherever the checker looks for cancellation, the module now and
//! then asks its host for the time. That limits the list of actions, and is the pulse that tells long work from a hang.
#![allow(unsafe_code, reason = "to name the exports and the import")]

mod session;

use harrop_protocol::encoding::Decoded;
use serde_json::{Value, json};
use session::Session;
use std::cell::{Cell, RefCell};

/// The host is asked once for this many looks at a flag, since a call out costs far more than a look.
const ASK_EVERY: u32 = 1024;

thread_local! {
    static BYTES: RefCell<Vec<u8>> = RefCell::default();
    static SESSION: RefCell<Session> = RefCell::new(Session::new(is_overdue));
    static LOOKS: Cell<u32> = const { Cell::new(0) };
}

#[cfg(target_family = "wasm")]
#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Says that the work goes on, and gives the milliseconds since it began.
    safe fn pulse() -> u32;
}

/// The linters read this crate for the machine that they run on.
#[cfg(not(target_family = "wasm"))]
fn pulse() -> u32 {
    unreachable!("only a browser runs this")
}

fn is_overdue(limit: std::time::Duration) -> bool {
    LOOKS.set(LOOKS.get().wrapping_add(1));
    LOOKS.get().is_multiple_of(ASK_EVERY) && u128::from(pulse()) > limit.as_millis()
}

#[unsafe(no_mangle)]
pub extern "C" fn harrop_reserve(length: usize) {
    BYTES.set(vec![0; length]);
}

#[unsafe(no_mangle)]
pub extern "C" fn harrop_bytes() -> *mut u8 {
    BYTES.with_borrow_mut(|bytes| bytes.as_mut_ptr())
}

/// The input is a request, as JSON.
#[unsafe(no_mangle)]
pub extern "C" fn harrop_answer() -> usize {
    reply(SESSION.with_borrow_mut(|session| session.answer(&BYTES.take())))
}

/// The input is a file, and the result its text.
#[unsafe(no_mangle)]
pub extern "C" fn harrop_decode() -> usize {
    reply(Decoded::new(BYTES.take()).map(|decoded| json!(*decoded.text)))
}

/// A reply has a `result`, or an `error` that is for the user.
fn reply(outcome: Result<Value, String>) -> usize {
    let reply = match outcome {
        Ok(result) => format!(r#"{{"result":{result}}}"#),
        Err(error) => json!({ "error": error }).to_string(),
    };
    BYTES.set(reply.into_bytes());
    BYTES.with_borrow(Vec::len)
}
