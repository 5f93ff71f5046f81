//! What is said of a file that cannot be decoded.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::error::{Error, Result};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The decoders are others' work. One that panics on a file must not end a bulk job, nor print.
pub(super) fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_GUARDED.get() {
                usual(panic);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(decode));
    IS_GUARDED.set(was_guarded);
    outcome.unwrap_or_else(|_| {
        Err(Error::new("the decoder failed on this picture; if it opens elsewhere, save it as PNG"))
    })
}

pub(super) fn damaged(cause: impl Display) -> Error {
    Error::new(format!("the picture is damaged or truncated: {}", cause.to_string().trim()))
}

/// For a file that may be perfectly sound.
pub(super) fn unsupported(what: impl Display) -> Error {
    Error::new(format!("{what} is not supported; save the picture as PNG, TIFF or ordinary JPEG"))
}
