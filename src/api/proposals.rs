//! Proposals made and kept without writing YAML. These give the new texts of files, and write none.

use super::error::Error;
use super::rules::Rules;
use crate::edit::blanks::Blank;
use crate::edit::change::{self, Change};
use crate::edit::proposal::{self, FileEdit, Proposal};

/// A [`Change`] as a form, with its answers put in.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ChangeForm {
    /// The name of the proposal that holds it.
    pub proposal: String,
    /// The provision's blanks, and then the proposal's own.
    pub blanks: Vec<Blank>,
    /// The proposal's file, or why the answers give none. The rules are not yet checked with it.
    pub edit: Result<FileEdit, Error>,
}

impl Rules {
    /// The form for a change to one provision.
    ///
    /// ```
    /// use acquis::{Change, RuleFolder};
    ///
    /// let mut change = Change::default();
    /// (change.version, change.provision) = ("1999/100".into(), "reference_density".into());
    /// change.answers = vec![("/by_fuel/lpg/value".into(), "0.55".into())];
    ///
    /// let folder = RuleFolder::built_in();
    /// let form = folder.rules()?.change(&change)?;
    /// assert_eq!(folder.with_edits(&[form.edit?]).rules()?.proposals(), [form.proposal]);
    /// # Ok::<(), acquis::Error>(())
    /// ```
    pub fn change(&self, change: &Change) -> Result<ChangeForm, Error> {
        let filled = change::fill(&self.book().law, change)?;
        Ok(ChangeForm {
            proposal: filled.name,
            blanks: filled.blanks,
            edit: filled.edit.map_err(Error::from),
        })
    }

    /// One of [`Rules::proposals`].
    pub fn proposal(&self, name: &str) -> Result<Proposal, Error> {
        Ok(proposal::describe(&self.book().law, name)?)
    }

    /// The edits that give a proposal another name.
    pub fn edits_to_rename(&self, proposal: &str, name: &str) -> Result<Vec<FileEdit>, Error> {
        Ok(proposal::rename(&self.book().law, proposal, name)?)
    }

    /// The edits that make a proposal law.
    pub fn edits_to_adopt(&self, proposal: &str) -> Result<Vec<FileEdit>, Error> {
        Ok(proposal::adopt(self.book(), proposal)?)
    }

    /// The edits that remove a proposal.
    pub fn edits_to_delete(&self, proposal: &str) -> Result<Vec<FileEdit>, Error> {
        Ok(proposal::delete(&self.book().law, proposal)?)
    }
}
