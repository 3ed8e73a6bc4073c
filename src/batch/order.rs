//! Writes the chunks in their order, whichever thread finishes first.
//!
//! A chunk that is early is set aside, so that a fast thread does not keep step with a slow one.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, PoisonError};

use super::summary::{Summary, Tally};
use super::write_fault;
use crate::base::diagnostic::Diagnostic;

/// The most chunks that are set aside. This bounds the memory.
const EARLY: usize = 8;

type Done<Text> = Result<(Text, Tally), Diagnostic>;

pub struct InOrder<'w> {
    state: Mutex<State<'w>>,
    turned: Condvar,
}

struct State<'w> {
    /// The number of the chunk that is to be written next.
    turn: usize,
    early: BTreeMap<usize, Done<String>>,
    out: &'w mut (dyn Write + Send),
    summary: Summary,
    /// The first fault, after which nothing is written.
    fault: Option<Diagnostic>,
}

impl State<'_> {
    fn write(&mut self, done: Done<impl AsRef<str>>) {
        let written = done.and_then(|(text, tally)| {
            self.summary.absorb(tally);
            self.out.write_all(text.as_ref().as_bytes()).map_err(write_fault)
        });
        (self.fault, self.turn) = (written.err(), self.turn + 1);
    }
}

impl<'w> InOrder<'w> {
    pub fn new(out: &'w mut (dyn Write + Send), summary: Summary) -> Self {
        let state = State { turn: 0, early: BTreeMap::new(), out, summary, fault: None };
        Self { state: Mutex::new(state), turned: Condvar::new() }
    }

    /// Takes a chunk's output, and says whether the batch goes on.
    pub fn hand_in(&self, turn: usize, done: Done<&str>) -> bool {
        let is_full =
            |state: &mut State<'_>| state.turn != turn && state.early.len() >= EARLY && state.fault.is_none();
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let state = &mut *self.turned.wait_while(state, is_full).unwrap_or_else(PoisonError::into_inner);
        if state.fault.is_some() {
            return false;
        }
        if state.turn != turn {
            let is_sound = done.is_ok();
            state.early.insert(turn, done.map(|(text, tally)| (text.to_owned(), tally)));
            return is_sound;
        }
        state.write(done);
        while state.fault.is_none()
            && let Some(done) = state.early.remove(&state.turn)
        {
            state.write(done);
        }
        self.turned.notify_all();
        state.fault.is_none()
    }

    pub fn finish(self) -> Result<Summary, Diagnostic> {
        let State { out, summary, fault, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        fault.map_or_else(|| out.flush().map(|()| summary).map_err(write_fault), Err)
    }
}
