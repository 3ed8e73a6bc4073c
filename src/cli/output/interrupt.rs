//! Removes unfinished files when the program is interrupted.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file to remove on an interrupt, for as long as this value lives.
pub struct Unfinished(PathBuf);

impl Unfinished {
    pub fn new(path: &Path) -> Self {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(listen);
        unfinished().push(path.to_owned());
        Self(path.to_owned())
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn clean_up_and_exit() {
    const INTERRUPTED: i32 = 130;
    let unfinished = unfinished();
    unfinished.iter().for_each(|path| _ = fs::remove_file(path));
    std::process::exit(INTERRUPTED);
}

/// Without a handler, an interrupt only leaves the temporary file behind. So failures are let pass.
fn listen() {
    // This declines if a signal is being ignored, as under `nohup`, and so leaves it ignored.
    if ctrlc::try_set_handler(clean_up_and_exit).is_err() {
        #[cfg(unix)]
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGTERM]) {
            std::thread::spawn(move || signals.forever().for_each(|_| clean_up_and_exit()));
        }
    }
}
