//! Computes the chunks on several threads, and hands on what comes of them in their order.
//!
//! A chunk that is early is set aside, so that a fast thread does not keep step with a slow one.
//! It was computed as if the chunks before it changed nothing about how the table is read. In the
//! rare file where one did, it is computed again when its turn comes.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::plan::Plan;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::read::table::{Chunk, Chunks, Drift};

/// The most chunks that are set aside. This bounds the memory.
const EARLY: usize = 8;

/// What one thread does with its chunks.
pub trait Task {
    type Done: Send;

    /// `drift` is what the rows above have left, and becomes what these leave.
    fn compute(&mut self, chunk: &Chunk, drift: &mut Drift) -> Result<Self::Done, Diagnostic>;
}

/// A chunk, computed.
struct Part<Done> {
    chunk: Chunk,
    before: Drift,
    after: Drift,
    done: Done,
}

type Take<'t, T> = dyn FnMut(<T as Task>::Done, &mut T) -> Result<(), Diagnostic> + Send + 't;

/// `begin` makes each thread's task, and `take` gets what it has done. It gives the drift that the last row left.
pub fn run<T: Task>(
    plan: &Plan<'_>,
    chunks: Chunks<'_>,
    begin: impl Fn() -> T + Sync,
    mut take: impl FnMut(T::Done, &mut T) -> Result<(), Diagnostic> + Send,
) -> Result<Drift, Diagnostic> {
    let output =
        Output { turn: 0, early: BTreeMap::new(), take: &mut take, drift: Drift::default(), fault: None };
    let queue = Queue { input: Mutex::new((0, chunks)), output: Mutex::new(output), turned: Condvar::new() };
    // Among several, this thread does no work, as a precaution: what it allocated could share
    // cache lines with the plan, which the others read.
    match plan.threads() {
        1 => queue.work(plan, begin()),
        threads => std::thread::scope(|scope| {
            (0..threads).for_each(|_| _ = scope.spawn(|| queue.work(plan, begin())))
        }),
    }
    let Output { drift, fault, .. } = queue.output.into_inner().unwrap_or_else(PoisonError::into_inner);
    fault.map_or(Ok(drift), Err)
}

/// Does each of some jobs that are known in advance, and gives what comes of them in their order.
/// `begin` makes what each thread works with.
pub fn map<J: Sync, T, D: Send>(
    threads: usize,
    jobs: &[J],
    begin: impl Fn() -> T + Sync,
    work: impl Fn(&mut T, &J) -> D + Sync,
) -> Vec<D> {
    let (pending, done) = (Mutex::new(jobs.iter().enumerate()), Mutex::new(BTreeMap::new()));
    let next = || lock(&pending).next();
    let take_turns = || {
        let mut tool = begin();
        while let Some((index, job)) = next() {
            let outcome = work(&mut tool, job);
            lock(&done).insert(index, outcome);
        }
    };
    std::thread::scope(|scope| {
        (1..threads.min(jobs.len())).for_each(|_| _ = scope.spawn(take_turns));
        take_turns();
    });
    std::mem::take(&mut *lock(&done)).into_values().collect()
}

struct Queue<'r, 't, T: Task> {
    /// The number of the next chunk, and those to come.
    input: Mutex<(usize, Chunks<'r>)>,
    output: Mutex<Output<'t, T>>,
    turned: Condvar,
}

struct Output<'t, T: Task> {
    /// The number of the chunk that is to be handed on next.
    turn: usize,
    early: BTreeMap<usize, Result<Part<T::Done>, Diagnostic>>,
    take: &'t mut Take<'t, T>,
    /// What the rows so far have left.
    drift: Drift,
    /// The first fault, after which nothing is handed on.
    fault: Option<Diagnostic>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn compute<T: Task>(task: &mut T, chunk: Chunk, before: Drift) -> Result<Part<T::Done>, Diagnostic> {
    let mut after = before;
    let done = task.compute(&chunk, &mut after)?;
    Ok(Part { chunk, before, after, done })
}

impl<T: Task> Queue<'_, '_, T> {
    fn work(&self, plan: &Plan<'_>, mut task: T) {
        let _watch = PanicWatch(self);
        let mut drift = Drift::default();
        loop {
            let (turn, chunk) = {
                let (next, chunks) = &mut *lock(&self.input);
                *next += 1;
                (*next - 1, plan.request.circumstances.deadline.check().and_then(|()| chunks.next()))
            };
            let Some(chunk) = chunk.transpose() else { return };
            let part = chunk.and_then(|chunk| compute(&mut task, chunk, drift));
            match self.hand_in(turn, part, &mut task) {
                Some(latest) => drift = latest,
                None => return,
            }
        }
    }

    /// Takes a part, and hands on all whose turn has come. It gives the drift so far, if the batch goes on.
    fn hand_in(&self, turn: usize, part: Result<Part<T::Done>, Diagnostic>, task: &mut T) -> Option<Drift> {
        let is_full = |output: &mut Output<'_, T>| {
            output.turn != turn && output.early.len() >= EARLY && output.fault.is_none()
        };
        let output =
            &mut *self.turned.wait_while(lock(&self.output), is_full).unwrap_or_else(PoisonError::into_inner);
        let is_sound = part.is_ok();
        output.early.insert(turn, part);
        while output.fault.is_none()
            && let Some(part) = output.early.remove(&output.turn)
        {
            output.fault = part.and_then(|part| output.hand_on(part, task)).err();
            output.turn += 1;
        }
        self.turned.notify_all();
        (is_sound && output.fault.is_none()).then_some(output.drift)
    }
}

impl<T: Task> Output<'_, T> {
    fn hand_on(&mut self, mut part: Part<T::Done>, task: &mut T) -> Result<(), Diagnostic> {
        if part.before != self.drift {
            part = compute(task, part.chunk, self.drift)?;
        }
        self.drift = part.after;
        (self.take)(part.done, task)
    }
}

/// Stops the other threads if this one panics, as a caller's writer may: they would wait for its chunk for ever.
struct PanicWatch<'q, 'r, 't, T: Task>(&'q Queue<'r, 't, T>);

impl<T: Task> Drop for PanicWatch<'_, '_, '_, T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.output)
                .fault
                .get_or_insert(Diagnostic::new(Code::File, "a thread of the batch has failed"));
            self.0.turned.notify_all();
        }
    }
}
