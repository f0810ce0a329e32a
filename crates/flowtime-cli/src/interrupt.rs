//! Ctrl-C. Once a solver runs, the first asks it to stop and lets its result be written. Any other exits at once.

use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::console::complain;
use crate::exit::Exit;

static IS_DEFERRED: AtomicBool = AtomicBool::new(false);
static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// Takes over Ctrl-C, and forgets any earlier one.
pub(crate) fn install() {
    static INSTALLED: Once = Once::new();
    IS_DEFERRED.store(false, Ordering::SeqCst);
    IS_REQUESTED.store(false, Ordering::SeqCst);
    // Without a handler, Ctrl-C still ends the process in the usual way.
    INSTALLED.call_once(|| drop(ctrlc::set_handler(handle)));
}

/// From now on the first Ctrl-C only makes [`is_requested`] true.
pub(crate) fn defer() {
    IS_DEFERRED.store(true, Ordering::SeqCst);
}

pub(crate) fn is_requested() -> bool {
    IS_REQUESTED.load(Ordering::Relaxed)
}

fn handle() {
    let exit = if IS_REQUESTED.swap(true, Ordering::SeqCst) {
        Exit::Interrupted
    } else if IS_DEFERRED.load(Ordering::SeqCst) {
        return complain("\nStopping with the best result so far. Press Ctrl-C again to quit at once.");
    } else {
        Exit::Stopped
    };
    flowtime_formats::discard_unfinished_files();
    std::process::exit(exit as i32);
}
