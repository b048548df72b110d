//! Ctrl-C, which is noted when it comes and acted on by whoever asks next.

use signal_hook::consts::SIGINT;
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

/// What a shell shows for a command that SIGINT ended: 128 plus the signal's number.
const STATUS: u8 = 130;

static PENDING: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// From now on, Ctrl-C is noted and does not end the process. If it is ignored, it stays so: that is
/// how a shell shields a script's background jobs.
pub fn listen() {
    if is_ignored() {
        return;
    }
    // Without a handler, Ctrl-C ends the process, which is the next best thing.
    let _ = signal_hook::flag::register(SIGINT, Arc::clone(&PENDING));
}

/// Whether the parent has left SIGINT ignored. Without `unsafe`, only `/proc` tells.
fn is_ignored() -> bool {
    let Ok(status) = std::fs::read("/proc/self/status") else { return false };
    let status = String::from_utf8_lossy(&status);
    // The mask is hexadecimal, and its lowest bit is for signal 1.
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let mask = mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (SIGINT - 1) & 1 == 1)
}

/// Whether Ctrl-C has come since the last call.
pub fn take() -> bool {
    PENDING.swap(false, Ordering::Relaxed)
}

/// Ends the process by SIGINT, or gives the status to exit with where that cannot be done.
///
/// A shell stops its loop or script only if the command died by the signal. An exit with the same
/// status tells it that the command has dealt with Ctrl-C.
pub fn die() -> ExitCode {
    // Process 1, as in a container, cannot be ended by its own signal.
    if cfg!(unix) && std::process::id() != 1 {
        let _ = signal_hook::low_level::emulate_default_handler(SIGINT);
    }
    ExitCode::from(STATUS)
}
