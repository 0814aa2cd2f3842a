//! The bisector: which variable to split. No choice here can lose a solution.

use crate::arithmetic::{Arena, Intervals, Lanes, Mask, Slice, SliceMut};
use crate::context::{Batch, HAS_HEAP, Problem, Settings, Splitting, span};
use crate::search::stack::Header;
use crate::system::network::{Jacobian, Network, Operation, Slots, Step};

/// The score of a variable's relative width, beside a row's one unit of credit.
const WIDTH_SCORE: f64 = 1e-3;

/// How many times narrower than the widest a variable may be before its credit is cut: in a box without a
/// relaxation, and in one with. Less splits more evenly, and more trusts the credit.
const NARROWEST: [f64; 2] = [8.0, 256.0];

/// A variable of this relative width holds back no later block.
const CONVERGED: f64 = 1e-10;

/// Scores the variables of a batch.
pub struct Bisector<'a, L> {
    /// For each slot, how much of the rows' widths it accounts for; in the end, each variable's score.
    scores: SliceMut<'a, L>,
}

/// A width that is positive and finite.
#[inline(always)]
fn extent<L: Lanes>(x: Intervals<L>) -> L {
    (x.sup + x.neg_inf).max(L::splat(1e-100)).min(L::splat(1e100))
}

#[inline(always)]
fn size<L: Lanes>(x: Intervals<L>) -> L {
    x.magnitude().max(L::splat(1e-100)).min(L::splat(1e100))
}

impl<'a, L: Lanes> Bisector<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        Some(Self { scores: SliceMut(arena.take(network.first_step() + network.primary_steps)?) })
    }

    /// Shares `credit` among the terms of a sum by their widths.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn share(&mut self, network: &Network<'_>, slots: &Slots<'_, L>, sum: usize, credit: L) {
        let (terms, mut total) = (network.sum(sum).0, L::splat(0.0));
        let coefficients = Slice(network.coefficients);
        for &term in terms {
            total = extent(slots.get(term.slot()))
                .mul_add(L::splat(coefficients[term.coefficient as usize].lower), total);
        }
        let scale = credit / total;
        for &term in terms {
            let slot = term.slot();
            let part = extent(slots.get(slot)) * L::splat(coefficients[term.coefficient as usize].lower);
            self.scores[slot] = part.mul_add(scale, self.scores[slot]);
        }
    }

    /// Passes credit down to the variables, in proportion to the widths that they cause. It starts at the
    /// steps that held the relaxation back, or else with one unit for each row. It needs no derivative, so
    /// it serves on any box.
    #[inline(always)]
    fn by_influence(&mut self, network: &Network<'_>, batch: &Batch<'_, L>) {
        let (slots, zero) = (&batch.slots, L::splat(0.0));
        self.scores.fill(zero);
        let is_relaxed = L::Mask::from_bits(batch.relaxed);
        for row in 0..if batch.alive & !batch.relaxed == 0 { 0 } else { network.rows } {
            self.share(network, slots, row, L::select(is_relaxed, zero, L::splat(1.0)));
        }
        for step in (network.fixed_steps..network.primary_steps).rev() {
            let (slot, Step { operation, operands }) =
                (network.first_step() + step, Slice(network.steps)[step]);
            let (credit, [a, b, c]) = (self.scores[slot], operands.map(|slot| slot as usize));
            let own = L::select(is_relaxed, batch.nonlinearity[slot], zero);
            match operation.arity() {
                0 => self.share(network, slots, a, credit),
                1 => self.scores[a] = self.scores[a] + own + credit,
                arity => {
                    let mut part = zero;
                    if zero.less(credit).any() {
                        let (x, y) = (slots.get(a), slots.get(b));
                        let (first, second) = match operation {
                            Operation::Product | Operation::Quotient => {
                                (extent(x) * size(y), extent(y) * size(x))
                            }
                            _ => (extent(x), extent(y)),
                        };
                        part = credit * (first / (first + second));
                    }
                    // Halving either operand halves what a plane leaves out of their product.
                    self.scores[a] = self.scores[a] + (own + part);
                    self.scores[b] = self.scores[b] + (own + credit - part);
                    if arity == 3 {
                        let is_open = zero.less_equal(slots.get(c).neg_inf.min(slots.get(c).sup));
                        self.scores[c] = self.scores[c] + L::select(is_open, own + own + credit, zero);
                    }
                }
            }
        }
        // A variable with no credit still has its turn, once the others are far narrower.
        let mut widest = zero;
        for variable in 0..network.variables {
            let x = slots.get(variable);
            let relative = extent(x) / (size(x) + L::splat(1.0));
            self.scores[variable] = relative.mul_add(L::splat(WIDTH_SCORE), self.scores[variable]);
            widest = widest.max(relative);
        }
        // Propagation narrows a slot to what its rows allow, which hides how wide its operands make it. So the
        // credit of a variable that is far narrower than another is cut.
        let scale = L::select(is_relaxed, L::splat(NARROWEST[1]), L::splat(NARROWEST[0])) / widest;
        if !HAS_HEAP {
            return;
        }
        for variable in 0..network.variables {
            let x = slots.get(variable);
            self.scores[variable] = self.scores[variable] * (extent(x) / size(x) * scale).min(L::splat(1.0));
        }
    }

    #[inline(always)]
    fn by_smear(&mut self, problem: Problem<'_, L>, slots: &Slots<'_, L>, jacobian: &mut Jacobian<'_, L>) {
        let network = problem.network;
        for variable in 0..network.variables {
            jacobian.slots.set(variable, slots.get(variable));
            self.scores[variable] = L::splat(0.0);
        }
        jacobian.differentiate(network, problem.kernels, network.rows);
        for row in 0..network.rows {
            let places = Slice(network.places).at(network.reach.span(row));
            let entries = network
                .reach
                .list(row)
                .iter()
                .zip(places)
                .filter(|entry| (*entry.0 as usize) < network.variables);
            let mut total = L::splat(0.0);
            for (&variable, &place) in entries.clone() {
                total = size(jacobian.entries[place as usize])
                    .mul_add(extent(slots.get(variable as usize)), total);
            }
            for (&variable, &place) in entries {
                let smear = size(jacobian.entries[place as usize]) * extent(slots.get(variable as usize));
                self.scores[variable as usize] = self.scores[variable as usize] + smear / total;
            }
        }
    }

    /// Scores the variables. Those that may not be split get -1; in the lanes of `fine`, only those that
    /// hold too few floats may not.
    #[inline(always)]
    pub fn score(
        &mut self,
        problem: Problem<'_, L>,
        batch: &Batch<'_, L>,
        jacobian: &mut Jacobian<'_, L>,
        headers: &[Header],
        fine: u32,
    ) {
        let (network, settings, slots) = (problem.network, problem.settings, &batch.slots);
        let rule =
            settings.splitting.or((network.equations < network.variables).then_some(Splitting::Widest));
        match rule {
            None => self.by_influence(network, batch),
            Some(Splitting::Smear) if HAS_HEAP => self.by_smear(problem, slots, jacobian),
            Some(Splitting::RoundRobin) => {
                let (mut turns, count) = (L::splat(0.0), L::splat(network.variables as f64));
                for (turn, header) in turns.lanes_mut().iter_mut().zip(headers) {
                    *turn = f64::from(header.turn);
                }
                for variable in 0..network.variables {
                    let wait = L::splat(variable as f64) - turns;
                    self.scores[variable] = L::select(wait.less(L::splat(0.0)), -wait, count - wait);
                }
            }
            Some(_) => {
                for variable in 0..network.variables {
                    self.scores[variable] =
                        slots.get(variable).width() / L::splat(settings.tolerance_of(variable));
                }
            }
        }

        let (barred, mut first_block) = (L::splat(-1.0), L::splat(f64::INFINITY));
        let blocks = if rule.is_none() { network.blocks } else { &[] };
        for variable in 0..network.variables {
            let x = slots.get(variable);
            let finest = x.mignitude().mul_add(L::splat(Settings::FINEST), L::splat(1e-306));
            let enough = L::select(L::Mask::from_bits(fine), finest, settings.enough(variable, x));
            let may_split = enough.less(span(x));
            self.scores[variable] = L::select(may_split, self.scores[variable].max(L::splat(0.0)), barred);
            if let Some(&block) = blocks.get(variable) {
                // Splitting what only rounding keeps wide would repeat the search of the later blocks for each part.
                let is_open =
                    if HAS_HEAP { (x.mignitude() * L::splat(CONVERGED)).less(span(x)) } else { may_split };
                first_block = L::select(
                    may_split & is_open & !L::Mask::from_bits(fine),
                    first_block.min(L::splat(f64::from(block))),
                    first_block,
                );
            }
        }
        // The equations of an earlier block do not involve later ones, so it is solved first.
        for (score, &block) in self.scores.iter_mut().zip(blocks) {
            *score = L::select(first_block.less(L::splat(f64::from(block))), barred, *score);
        }
    }

    /// The best variable in each lane, or -1 where there is none. Its score is halved, like its width.
    #[inline(always)]
    pub fn choose(&mut self, variables: usize, again: bool) -> L {
        let (mut best, mut chosen) = (L::splat(-0.25), L::splat(-1.0));
        for (variable, &score) in self.scores[..variables].iter().enumerate() {
            chosen = L::select(best.less(score), L::splat(variable as f64), chosen);
            best = score.max(best);
        }
        if again {
            for (variable, score) in self.scores[..variables].iter_mut().enumerate() {
                *score = L::select(chosen.equal(L::splat(variable as f64)), *score * L::splat(0.5), *score);
            }
        }
        chosen
    }
}
