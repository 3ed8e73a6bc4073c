//! The last few things of a kind, in memory, each under a name that cannot be guessed.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, PoisonError};

pub struct Kept<T> {
    most: usize,
    things: Mutex<VecDeque<(String, Arc<T>)>>,
}

impl<T> Kept<T> {
    pub fn new(most: usize) -> Self {
        Self { most, things: Mutex::default() }
    }

    pub fn keep(&self, thing: T) -> String {
        let id = format!("{:016x}{:016x}", RandomState::new().hash_one(0), RandomState::new().hash_one(1));
        let mut things = self.things.lock().unwrap_or_else(PoisonError::into_inner);
        things.push_front((id.clone(), Arc::new(thing)));
        things.truncate(self.most);
        id
    }

    /// What is asked for counts as new again.
    pub fn get(&self, id: &str) -> Option<Arc<T>> {
        let mut things = self.things.lock().unwrap_or_else(PoisonError::into_inner);
        let at = things.iter().position(|(own, _)| own == id)?;
        let (id, thing) = things.remove(at)?;
        things.push_front((id, Arc::clone(&thing)));
        Some(thing)
    }
}
