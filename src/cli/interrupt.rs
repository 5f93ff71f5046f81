//! Ctrl-C, or a request to end: what is half written goes, and what a run has printed stays.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, mpsc};
use std::time::Duration;

use super::printed;
use crate::workflow::unfinished;

/// A flag that is looked at now and then is the one way that works on every system.
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// The reader of standard output may have stopped reading.
const TO_FLUSH: Duration = Duration::from_secs(1);

/// The number of the signal, once one has come.
static CAUGHT: OnceLock<Arc<AtomicUsize>> = OnceLock::new();

/// To be called before there is anything to clear up. Until then a signal just ends the process,
/// as it also does on a system that refuses any of this.
pub(super) fn watch() {
    CAUGHT.get_or_init(|| {
        let caught = Arc::default();
        let look = || {
            loop {
                std::thread::sleep(BETWEEN_LOOKS);
                end_if_caught();
            }
        };
        if std::thread::Builder::new().spawn(look).is_ok() {
            system::catch(&caught);
        }
        caught
    });
}

pub(super) fn end_if_caught() {
    let Some(signal @ 1..) = CAUGHT.get().map(|caught| caught.load(Ordering::SeqCst)) else {
        return;
    };
    let mut hold = unfinished::hold();
    hold.remove_all();
    let (flushed, wait) = mpsc::channel();
    let _ = std::thread::Builder::new().spawn(move || flushed.send(printed::close()));
    let _ = wait.recv_timeout(TO_FLUSH);
    system::die_of(signal as i32);
}

#[cfg(unix)]
mod system {
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
    use signal_hook::flag;

    use super::{Arc, AtomicUsize};

    pub fn catch(caught: &Arc<AtomicUsize>) {
        for signal in [SIGINT, SIGTERM] {
            let _ = flag::register_usize(signal, Arc::clone(caught), signal as usize);
        }
        // A limit on the size of files then fails the write, as a full disk does.
        let _ = flag::register(SIGXFSZ, Arc::default());
    }

    /// The process dies of the signal itself, so that a shell's loop ends too.
    pub fn die_of(signal: i32) -> ! {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        // As a shell reports a death by that signal.
        std::process::exit(128 + signal);
    }
}

#[cfg(windows)]
mod system {
    use super::{Arc, AtomicUsize, Ordering};

    /// Ctrl-C and Ctrl-Break are events of the console, and are not told apart.
    pub fn catch(caught: &Arc<AtomicUsize>) {
        let caught = Arc::clone(caught);
        let _ = ctrlc::set_handler(move || caught.store(1, Ordering::SeqCst));
    }

    pub fn die_of(_: i32) -> ! {
        const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
        std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed());
    }
}
