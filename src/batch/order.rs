//! Computes the chunks on several threads, and writes them in their order.
//!
//! A chunk that is early is set aside, so that a fast thread does not keep step with a slow one.
//! It was computed as if the chunks before it changed nothing about how the table is read. In the
//! rare file where one did, it is computed again when its turn comes.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::plan::Plan;
use super::summary::Tally;
use super::worker::{Part, Worker};
use super::write_fault;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::read::table::{Chunks, Drift};

/// The most chunks that are set aside. This bounds the memory.
const EARLY: usize = 8;
const MOST_THREADS: usize = 64;

/// Writes every row. It gives their counts, and the drift that the last one left.
pub fn run(
    plan: &Plan<'_>,
    chunks: Chunks<'_>,
    out: &mut (dyn Write + Send),
) -> Result<(Tally, Drift), Diagnostic> {
    let threads = match plan.job.batch.threads {
        0 => std::thread::available_parallelism().map_or(1, usize::from),
        threads => threads,
    };
    let output = Output {
        turn: 0,
        early: BTreeMap::new(),
        out,
        tally: Tally::new(plan),
        drift: Drift::default(),
        fault: None,
    };
    let queue = Queue { input: Mutex::new((0, chunks)), output: Mutex::new(output), turned: Condvar::new() };
    // Among several, this thread does no work, as a precaution: what it allocated could share
    // cache lines with the plan, which the others read.
    if threads == 1 {
        queue.work(plan);
    } else {
        std::thread::scope(|scope| {
            (0..threads.min(MOST_THREADS)).for_each(|_| _ = scope.spawn(|| queue.work(plan)))
        });
    }
    let Output { out, tally, drift, fault, .. } =
        queue.output.into_inner().unwrap_or_else(PoisonError::into_inner);
    match fault {
        Some(fault) => Err(fault),
        None => out.flush().map(|()| (tally, drift)).map_err(write_fault),
    }
}

struct Queue<'r, 'w> {
    /// The number of the next chunk, and those to come.
    input: Mutex<(usize, Chunks<'r>)>,
    output: Mutex<Output<'w>>,
    turned: Condvar,
}

struct Output<'w> {
    /// The number of the chunk that is to be written next.
    turn: usize,
    early: BTreeMap<usize, Result<Part, Diagnostic>>,
    out: &'w mut (dyn Write + Send),
    tally: Tally,
    /// What the rows written so far have left.
    drift: Drift,
    /// The first fault, after which nothing is written.
    fault: Option<Diagnostic>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Queue<'_, '_> {
    fn work(&self, plan: &Plan<'_>) {
        let _watch = PanicWatch(self);
        let (mut worker, mut drift) = (Worker::new(plan), Drift::default());
        loop {
            let (turn, chunk) = {
                let (next, chunks) = &mut *lock(&self.input);
                *next += 1;
                (*next - 1, plan.request.circumstances.deadline.check().and_then(|()| chunks.next()))
            };
            let Some(chunk) = chunk.transpose() else { return };
            let part = chunk.and_then(|chunk| worker.compute(chunk, drift));
            match self.hand_in(turn, part, &mut worker) {
                Some(latest) => drift = latest,
                None => return,
            }
        }
    }

    /// Takes a part, and writes all whose turn has come. It gives the drift so far, if the batch goes on.
    fn hand_in(&self, turn: usize, part: Result<Part, Diagnostic>, worker: &mut Worker<'_>) -> Option<Drift> {
        let is_full = |output: &mut Output<'_>| {
            output.turn != turn && output.early.len() >= EARLY && output.fault.is_none()
        };
        let output =
            &mut *self.turned.wait_while(lock(&self.output), is_full).unwrap_or_else(PoisonError::into_inner);
        let is_sound = part.is_ok();
        output.early.insert(turn, part);
        while output.fault.is_none()
            && let Some(part) = output.early.remove(&output.turn)
        {
            output.fault = part.and_then(|part| output.write(part, worker)).err();
            output.turn += 1;
        }
        self.turned.notify_all();
        (is_sound && output.fault.is_none()).then_some(output.drift)
    }
}

impl Output<'_> {
    fn write(&mut self, mut part: Part, worker: &mut Worker<'_>) -> Result<(), Diagnostic> {
        if part.before != self.drift {
            part = worker.compute(part.chunk, self.drift)?;
        }
        self.drift = part.after;
        self.tally.absorb(part.tally);
        self.out.write_all(part.text.as_bytes()).map_err(write_fault)?;
        worker.reuse(part.text);
        Ok(())
    }
}

/// Stops the other threads if this one panics, as a caller's writer may: they would wait for its chunk for ever.
struct PanicWatch<'q, 'r, 'w>(&'q Queue<'r, 'w>);

impl Drop for PanicWatch<'_, '_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.output)
                .fault
                .get_or_insert(Diagnostic::new(Code::File, "a thread of the batch has failed"));
            self.0.turned.notify_all();
        }
    }
}
