//! The tables of a network while they are being built, and the shapes of its kernels.

use std::ops::Deref;

use newton_core::system::network::{self, Network, Operation, Pairs, Step, Sum};

use super::program::ProgramTables;

/// What a kernel does with one run of its segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Narrows steps by their operands.
    Forward(Operation),
    /// Evaluates steps that only a branch of an `if` uses.
    Guarded(Operation),
    /// Narrows the terms of rows.
    Rows,
    /// Narrows the operands of steps.
    Backward(Operation),
}

/// Lists of indices, stored end to end.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    /// Where each list begins, and where the last one ends.
    pub starts: Vec<u32>,
    /// The items of all lists.
    pub items: Vec<u32>,
}

impl Lists {
    pub(super) fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        if self.starts.is_empty() {
            self.starts.push(0);
        }
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    pub(super) fn list(&self, list: usize) -> &[u32] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    /// For each item below `count`, the lists that hold it.
    pub(super) fn transposed(&self, count: usize) -> Self {
        let mut holders = vec![Vec::new(); count];
        for list in 0..self.starts.len().saturating_sub(1) {
            self.list(list)
                .iter()
                .filter(|&&item| (item as usize) < count)
                .for_each(|&item| holders[item as usize].push(list as u32));
        }
        let mut transposed = Self::default();
        holders.into_iter().for_each(|list| transposed.push(list));
        transposed
    }

    pub(super) fn borrowed(&self) -> network::Lists<'_> {
        network::Lists { starts: &self.starts, items: &self.items }
    }
}

/// The tables of [`Pairs`], which explains them.
#[derive(Clone, Debug)]
pub(super) struct PairTables {
    pub supports: Vec<u16>,
    pub numbers: Vec<u8>,
    pub rows: Lists,
    pub work: u64,
}

impl PairTables {
    fn borrowed(&self) -> Pairs<'_> {
        Pairs {
            supports: &self.supports,
            numbers: &self.numbers,
            rows: self.rows.borrowed(),
            work: self.work,
        }
    }
}

/// The tables of a [`Network`], which explains them, and the shapes of its generated code.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub(super) program: ProgramTables,
    pub(super) equations: usize,
    pub(super) rows: usize,
    pub(super) coefficient_error: f64,
    pub(super) longest_sum: usize,
    pub(super) sweep: Vec<u32>,
    pub(super) segments: Lists,
    pub(super) segment_work: u64,
    pub(super) refresh: Vec<u32>,
    pub(super) sweep_work: u64,
    pub(super) evaluation_work: u64,
    pub(super) users: Lists,
    pub(super) used: Lists,
    pub(super) reach: Lists,
    pub(super) places: Vec<u32>,
    pub(super) columns: Lists,
    pub(super) longest_reach: usize,
    pub(super) outline: Vec<[u32; 2]>,
    pub(super) is_deep: bool,
    pub(super) pairs: Option<PairTables>,
    pub(super) relaxation_work: u64,
    pub(super) blocks: Vec<u32>,
    pub(super) alternatives: Lists,
    pub(super) cases_hash: u32,
    pub(super) exact_inequalities: Vec<u32>,
    pub(super) edges: Vec<[u32; 2]>,
    pub(super) diagonals: Vec<[u32; 3]>,
    /// How many rows were derived from the equations, so that a test can see that it reaches them.
    pub derived_rows: usize,
    /// The stages of each kernel of propagation.
    pub kernels: Vec<Vec<Stage>>,
}

impl Deref for Plan {
    type Target = ProgramTables;

    fn deref(&self) -> &ProgramTables {
        &self.program
    }
}

impl Plan {
    /// The tables, as the runtime reads them.
    pub fn network(&self) -> Network<'_> {
        Network {
            program: self.program.borrowed(),
            equations: self.equations,
            rows: self.rows,
            coefficient_error: self.coefficient_error,
            padding: Network::padding_for(self.longest_sum, self.coefficient_error),
            longest_sum: self.longest_sum,
            segments: self.segments.borrowed(),
            sweep: &self.sweep,
            segment_work: self.segment_work,
            refresh: &self.refresh,
            sweep_work: self.sweep_work,
            evaluation_work: self.evaluation_work,
            users: self.users.borrowed(),
            used: self.used.borrowed(),
            reach: self.reach.borrowed(),
            places: &self.places,
            columns: self.columns.borrowed(),
            longest_reach: self.longest_reach,
            outline: &self.outline,
            is_deep: self.is_deep,
            pairs: self.pairs.as_ref().map(PairTables::borrowed),
            relaxation_work: self.relaxation_work,
            blocks: &self.blocks,
            alternatives: self.alternatives.borrowed(),
            cases_hash: self.cases_hash,
            exact_inequalities: &self.exact_inequalities,
            edges: &self.edges,
            diagonals: &self.diagonals,
        }
    }

    /// A hash of what the alternatives mean. It is never zero.
    pub(super) fn hash(&self) -> u32 {
        let meaning = format!(
            "{:?}",
            (&self.alternatives, &self.constants, &self.steps, &self.sums, &self.terms, &self.coefficients)
        );
        meaning
            .bytes()
            .fold(0x811c_9dc5, |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
            | 1
    }

    pub(super) fn first_step(&self) -> usize {
        self.variables + self.parameters + self.constants.len()
    }

    pub(super) fn slots(&self) -> usize {
        self.first_step() + self.steps.len()
    }

    /// The slots of a sum's terms.
    pub(super) fn terms_of(&self, sum: u32) -> impl ExactSizeIterator<Item = u32> {
        let Sum { first, end, .. } = self.sums[sum as usize];
        self.terms[first as usize..end as usize].iter().map(|term| term.slot() as u32)
    }

    pub(super) fn operands(&self, step: usize) -> Vec<u32> {
        match self.steps[step] {
            Step { operation: Operation::Sum, operands: [sum, ..] } => self.terms_of(sum).collect(),
            Step { operation, operands } => operands[..operation.arity()].to_vec(),
        }
    }

    /// The slots that a row depends on, down to those that are the same for every box, except those that
    /// have `mark` in `seen`. They get it. The tests of `if`s count only `with_tests`.
    pub(super) fn reach_of(&self, row: u32, seen: &mut [u32], mark: u32, with_tests: bool) -> Vec<u32> {
        let (mut found, mut stack): (Vec<u32>, Vec<u32>) = (Vec::new(), self.terms_of(row).collect());
        while let Some(slot) = stack.pop() {
            if std::mem::replace(&mut seen[slot as usize], mark) != mark {
                found.push(slot);
                if slot as usize >= self.first_step() + self.fixed_steps {
                    let step = slot as usize - self.first_step();
                    stack.extend(self.operands(step));
                    if !with_tests && self.steps[step].operation.arity() == 3 {
                        stack.pop();
                    }
                }
            }
        }
        found
    }

    /// The steps among some slots that depend on a variable.
    pub(super) fn steps_in(&self, slots: &[u32]) -> Vec<u32> {
        let first = self.first_step() as u32;
        slots
            .iter()
            .filter(|&&slot| slot >= first + self.fixed_steps as u32)
            .map(|slot| slot - first)
            .collect()
    }

    /// What narrowing the ranges of some steps by affine arithmetic costs.
    pub(super) fn ranges_work(&self, steps: impl Iterator<Item = usize>) -> u64 {
        let operands = steps.map(|step| 1 + self.operands(step).len());
        operands.map(|count| 4 + count * (self.variables + 2) / 4).sum::<usize>() as u64
    }

    /// What evaluating a step costs, and what projecting it does, in units of counted work.
    pub(super) fn cost(&self, step: usize) -> (u64, u64) {
        self.steps[step].operation.work(self.operands(step).len() as u64).into()
    }
}
