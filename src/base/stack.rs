//! Gives deep recursion a stack of a known size, whatever thread it is called on.
//!
//! The limits bound every recursion, but not to the 1 MB that Windows gives a program.

/// What the deepest rules that are allowed can take, several times over.
const NEEDED: usize = 6 << 20;

/// Works on this thread's stack if enough of it is left, and otherwise on a new one.
pub fn with_room<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(NEEDED, 2 * NEEDED, work)
}
