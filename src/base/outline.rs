//! Where the nodes of a YAML file begin.

use std::collections::HashMap;

/// Each node is known by its parent's number and its own key or index.
#[derive(Debug, Default)]
pub struct Outline(HashMap<(usize, String), Entry>);

/// Positions are in bytes.
#[derive(Debug)]
pub struct Entry {
    number: usize,
    pub key: usize,
    /// The second key of this name.
    pub repeated_key: Option<usize>,
    pub value: usize,
}

impl Outline {
    pub const ROOT: usize = 0;
    /// The number of a node that no path leads to.
    pub const NOWHERE: usize = usize::MAX;

    /// Notes a node, and gives its number.
    pub fn add(&mut self, parent: usize, name: String, key: usize, value: usize) -> usize {
        let number = self.0.len() + 1;
        let entry = self.0.entry((parent, name)).or_insert(Entry { number, key, repeated_key: None, value });
        if entry.number != number {
            entry.repeated_key.get_or_insert(key);
        }
        entry.number
    }

    /// The last node on a path that the file has, and how many of the path's keys lead to it.
    pub fn nearest(&self, path: &[String]) -> Option<(usize, &Entry)> {
        let (mut parent, mut found) = (Self::ROOT, None);
        for (depth, name) in (1..).zip(path) {
            let Some(entry) = self.0.get(&(parent, name.clone())) else { break };
            (parent, found) = (entry.number, Some((depth, entry)));
        }
        found
    }
}
