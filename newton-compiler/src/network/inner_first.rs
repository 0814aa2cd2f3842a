//! The order in which a lowering gives slots to atoms.

use super::algebra::AtomId;

/// A lowering that gives an atom its slot after its parts.
pub(super) trait InnerFirst {
    fn has_slot(&self, atom: AtomId) -> bool;

    /// The atoms that must have slots before this one can.
    fn parts(&mut self, atom: AtomId) -> Vec<AtomId>;

    /// Gives a slot to an atom whose parts have theirs.
    fn atom(&mut self, atom: AtomId);

    /// Gives slots to the atoms on a stack. Atoms nest deeply, so it does not recurse.
    fn atoms(&mut self, mut stack: Vec<AtomId>) {
        while let Some(&atom) = stack.last() {
            let mut missing = if self.has_slot(atom) { Vec::new() } else { self.parts(atom) };
            missing.retain(|&part| !self.has_slot(part));
            if missing.is_empty() {
                self.atom(atom);
                stack.pop();
            }
            stack.extend(missing);
        }
    }
}
