//! The ways in which one text is expanded: as it stands, with slack, and as a stored file knows it.

use super::Expander;

/// How to expand a system.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The elements that are integers though they are declared real, in ascending order.
    pub integers: Vec<u32>,
    /// The parameter by which an equation may be missed, if any may.
    pub slack: Option<u32>,
    /// Whether to leave out every [`Revision`]. That model is never solved: only its fingerprint is taken, which
    /// is the one in the files that were stored before the revisions.
    pub is_former: bool,
}

/// What has changed in the way that a construct is restated, since files of it could first be stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Revision {
    /// Only its form, so a stored search can go on.
    Form,
    /// Its solutions or its domain, so a stored search may have discarded what now counts.
    Solutions,
}

impl Expander<'_, '_> {
    /// Whether to follow a revision. It is asked only where the two restatements differ.
    pub(super) fn is_revised(&mut self, revision: Revision) -> bool {
        self.output.revision = self.output.revision.max(Some(revision));
        !self.reading.is_former
    }
}
