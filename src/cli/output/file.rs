//! Files that are written whole or not at all, and never over an input.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use same_file::Handle;

use super::{failed, interrupt, is_standard};
use crate::cli::Failure;

/// Where the bytes end up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    File,
    /// A pipe or a device, behind which there may be a terminal.
    Stream,
    Terminal,
}

impl Medium {
    fn of(file: &File) -> Self {
        if file.is_terminal() {
            Self::Terminal
        } else if file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            Self::File
        } else {
            Self::Stream
        }
    }

    pub fn of_standard_output() -> Self {
        Handle::stdout().map_or(Self::Stream, |handle| Self::of(handle.as_file()))
    }
}

/// Whether a path is an ordinary file that is open as this handle. No pipe is opened to find out.
fn is_open_as(path: &Path, handle: io::Result<Handle>) -> bool {
    path.is_file() && Handle::from_path(path).is_ok_and(|own| handle.is_ok_and(|handle| own == handle))
}

pub fn check_apart(output: &Path, input: &Path) -> Result<(), Failure> {
    // Standard input may be the file too, by redirection.
    let is_same = if is_standard(input) {
        is_open_as(output, Handle::stdin())
    } else {
        input.is_file() && is_open_as(output, Handle::from_path(input))
    };
    if is_same {
        let output = output.display();
        return Err(Failure::Usage(format!(
            "{output} is the input, and is not written over; choose another name"
        )));
    }
    Ok(())
}

/// Whether writing one of these would replace the other, though neither may exist yet.
pub fn are_one_file(one: &Path, other: &Path) -> bool {
    let is_replaced = !is_stream(one) && !is_stream(other);
    is_replaced && (resolved(one) == resolved(other) || is_open_as(one, Handle::from_path(other)))
}

/// A path with its links followed, even if the file at their end does not exist yet.
fn resolved(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { break };
        path = folder_of(&path).join(target);
    }
    match (fs::canonicalize(folder_of(&path)), path.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => path,
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether a path cannot be replaced: a device, a pipe, or a name for something that the shell opened.
fn is_stream(path: &Path) -> bool {
    let is_descriptor =
        ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"].iter().any(|name| path.starts_with(name));
    is_descriptor || fs::metadata(path).is_ok_and(|metadata| !metadata.is_file())
}

/// Writes to a temporary file beside the path and renames it, so that a failure, a full disk, an
/// interrupt or a loss of power leaves an earlier file whole. A stream is appended to.
pub fn write_whole<T>(
    path: &Path,
    write: impl FnOnce(&mut (dyn Write + Send), Medium) -> Result<T, Failure>,
) -> Result<T, Failure> {
    let unwritable = |error: io::Error| failed("write", path, &error);
    // These two are written through the shell's own handle, so that its next output comes after ours.
    if path == Path::new("/dev/stdout") || is_open_as(path, Handle::stdout()) {
        return write(&mut io::stdout(), Medium::of_standard_output());
    }
    if is_open_as(path, Handle::stderr()) {
        return write(&mut io::stderr(), Medium::File);
    }
    if is_stream(path) {
        let mut stream = File::options().append(true).open(path).map_err(unwritable)?;
        let medium = Medium::of(&stream);
        return write(&mut stream, medium);
    }
    let target = resolved(path);
    let permissions = fs::metadata(&target).ok().map(|earlier| earlier.permissions());
    if let Some(permissions) = &permissions {
        // A rename asks only the folder for leave, and not the file.
        let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
        if permissions.readonly() || File::options().append(true).open(&target).is_err_and(is_denied) {
            return Err(Failure::File(format!(
                "{} is write-protected, and is left as it is",
                path.display()
            )));
        }
    }
    let temporary = tempfile::Builder::new()
        .prefix(".acquis-")
        .suffix(".part")
        .make_in(folder_of(&target), |path| File::create_new(path))
        .map_err(unwritable)?;
    let _unfinished = interrupt::Unfinished::new(temporary.path());
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions).map_err(unwritable)?;
    }
    let (outcome, synced) =
        while_syncing(temporary.as_file(), &target, |mut file| write(&mut file, Medium::File));
    let value = outcome?;
    synced.and_then(|()| temporary.as_file().sync_all()).map_err(unwritable)?;
    temporary.persist(&target).map_err(|error| unwritable(error.error))?;
    Ok(value)
}

/// Has the disk take a long file while it is being written, so that the last sync has little to wait for.
fn while_syncing<T>(file: &File, replaced: &Path, write: impl FnOnce(&File) -> T) -> (T, io::Result<()>) {
    const PAUSE: Duration = Duration::from_millis(40);
    let (writing, written) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let syncer = scope.spawn(move || {
            uncache(replaced);
            while written.recv_timeout(PAUSE) == Err(mpsc::RecvTimeoutError::Timeout) {
                file.sync_data()?;
            }
            Ok(())
        });
        let value = write(file);
        drop(writing);
        (value, syncer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// The rename would wait while the system empties its cache of the file that is replaced. This has that done
/// meanwhile. It is only advice, and changes nothing in the file.
#[cfg(target_os = "linux")]
fn uncache(path: &Path) {
    if let Ok(file) = File::open(path) {
        let _ = rustix::fs::fadvise(file, 0, None, rustix::fs::Advice::DontNeed);
    }
}

#[cfg(not(target_os = "linux"))]
fn uncache(_: &Path) {}

pub fn write_text(path: &Path, text: &str) -> Result<(), Failure> {
    write_whole(path, |out, _| {
        out.write_all(text.as_bytes())
            .and_then(|()| out.flush())
            .map_err(|error| failed("write", path, &error))
    })
}
