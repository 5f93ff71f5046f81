//! One input tried on one target, and made as small as it can be if it fails.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use fastrand::Rng;

use super::Target;

const MOST_SHRINKS: usize = 300;

#[derive(Clone, Default)]
pub(super) struct Case {
    pub bytes: Vec<u8>,
    /// Seeds the choice of flags.
    pub choice: u64,
}

pub(super) struct Panic {
    /// Empty where it happened on another thread, which has printed it.
    pub place: String,
    pub message: String,
}

thread_local! {
    static IS_TRYING: Cell<bool> = const { Cell::new(false) };
    static PLACE: RefCell<String> = const { RefCell::new(String::new()) };
}

fn note_places_of_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |panic| match panic.location() {
        Some(place) if IS_TRYING.get() => PLACE.set(place.to_string()),
        _ => usual(panic),
    }));
}

impl Case {
    pub fn try_on(&self, target: &Target) -> Result<String, Panic> {
        static HOOK: Once = Once::new();
        HOOK.call_once(note_places_of_panics);
        let exercise = || (target.exercise)(&self.bytes, &mut Rng::with_seed(self.choice));
        IS_TRYING.set(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(exercise));
        IS_TRYING.set(false);
        let place = PLACE.take();
        // The picture loaders survive a panic, which only their dependencies are forgiven.
        if outcome.is_ok() && place.starts_with("src") {
            return Err(Panic { place, message: "it was caught".into() });
        }
        outcome.map_err(|payload| {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
            Panic { place, message: text.unwrap_or_default().chars().take(600).collect() }
        })
    }

    /// Cuts out ever shorter stretches, so long as the panic stays where it was.
    pub fn shrunk(mut self, target: &Target, mut panic: Panic) -> (Self, Panic) {
        let (mut length, mut at) = (self.bytes.len().div_ceil(2), 0);
        for _ in 0..MOST_SHRINKS {
            if at >= self.bytes.len() {
                (length, at) = (length / 2, 0);
            }
            if length == 0 || panic.place.is_empty() {
                break;
            }
            let mut shorter = self.clone();
            shorter.bytes.drain(at..self.bytes.len().min(at + length));
            match shorter.try_on(target) {
                Err(again) if again.place == panic.place => (self, panic) = (shorter, again),
                _ => at += length,
            }
        }
        (self, panic)
    }
}
