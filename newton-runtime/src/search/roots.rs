//! What becomes of a root once a Newton step has proved it: it is narrowed further, and held against the bounds and
//! the inequalities.

use super::call::Work;
use super::state::{Fates, Search};
use crate::arithmetic::{Decorated, Interval, Intervals, Lanes, Mask, Slice};
use crate::context::{Context, HAS_HEAP, Interrupted, Problem, Status, lanes_in};
use crate::contract::{Contractor, hc4};
use crate::prove::feasibility::{self, Holds};
use crate::system::network::Network;
use crate::system::{Bounds, Relations, Sense, Signature};

/// A coordinate that is wider than this share of itself lacks its leading digits.
const LEADING_DIGITS: f64 = 1e-6;
/// How often the recipe runs on the box of a root that a Newton step leaves wide.
const ROUNDS: usize = 3;

/// The relations at a root: those that the network shows to be exactly zero there say so.
struct AtRoot<'a> {
    relations: &'a dyn Relations,
    is_zero: &'a (dyn Fn(usize) -> bool + Sync),
}

impl Relations for AtRoot<'_> {
    fn signature(&self) -> &Signature<'_> {
        self.relations.signature()
    }

    fn parameter(&self, index: usize) -> Interval {
        self.relations.parameter(index)
    }

    fn bounds(&self, variable: usize) -> Bounds {
        self.relations.bounds(variable)
    }

    fn value(&self, relation: usize, x: &[Interval]) -> Decorated {
        if (self.is_zero)(relation) {
            Decorated::new(Interval::ZERO)
        } else {
            self.relations.value(relation, x)
        }
    }

    fn slopes(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.relations.slopes(relation, x, entries);
    }
}

/// The slot of which a relation's row is a multiple, if it is such an inequality.
fn inequality_slot(network: &Network<'_>, senses: &[Sense], relation: usize) -> Option<usize> {
    let earlier = Slice(senses).at(..relation).iter().filter(|&&sense| sense != Sense::Equal).count();
    let row = (Slice(senses)[relation] != Sense::Equal).then_some(network.equations + earlier)?;
    network
        .exact_inequalities
        .contains(&(row as u32))
        .then(|| network.sum(row).0.first().map(|term| term.slot()))?
}

/// Whether all rows of the network, but its inequalities, hold at each root of the equations in a box.
fn rows_hold_on<L: Copy>(problem: Problem<'_, L>, cell: &[Interval]) -> bool {
    let Problem { relations, network, settings, .. } = problem;
    let inequalities = relations.signature().senses.iter().filter(|&&sense| sense != Sense::Equal).count();
    let is_near = |(variable, x): (usize, &Interval)| {
        let Bounds { lower, upper } = settings.bounds(relations, variable);
        let (inf, sup) = (lower.inf(), upper.sup());
        let margin = Network::margin(inf, sup);
        inf - margin <= x.inf() && x.sup() <= sup + margin
    };
    (network.rows == network.equations + inequalities || cell.iter().enumerate().all(is_near))
        && feasibility::are_defined(relations, network.edges, cell)
}

/// Narrows the batch of a search.
type Narrowing<'a, S, L> = dyn FnMut(&mut S, &mut Context<'_, L>) -> Result<(), Interrupted> + 'a;

impl<L: Lanes> Search<'_, L> {
    /// Narrows proved roots by contractors, where that is worth it. Returns the lanes whose further slots then
    /// hold at their root.
    ///
    /// The projections of the equations keep a root, and can show that a variable or a factor is exactly zero, or
    /// give a tiny coordinate its digits. The whole recipe keeps a root that is a solution, and its further rows
    /// can be far better conditioned than the equations.
    pub(super) fn sharpen_roots(
        &mut self,
        proved: u32,
        recipe: &mut dyn Contractor<L>,
        context: &mut Context<'_, L>,
    ) -> Result<u32, Interrupted> {
        let (Problem { relations, network, settings, .. }, mut doubtful, mut wide) = (context.problem, 0, 0);
        for lane in lanes_in(proved) {
            self.newton.root.copy_lane(lane, &mut self.cell);
            let feasible = feasibility::is_feasible(relations, settings, &self.cell);
            let lacks_digits =
                |x: &Interval| x.mignitude() > 0.0 && x.sup() - x.inf() > LEADING_DIGITS * x.magnitude();
            let is_wide =
                |(variable, &x): (usize, &Interval)| x.sup() - x.inf() > settings.enough_for(variable, x);
            let is_solution =
                || feasible == Holds::Everywhere && feasibility::are_defined(relations, &[], &self.cell);
            let may_gain =
                HAS_HEAP && network.rows > relations.signature().senses.len() && !self.has_wide_parameters;
            wide |= u32::from(may_gain && self.cell.iter().enumerate().any(is_wide) && is_solution()) << lane;
            let is_wanted = self.has_wide_parameters
                || feasible == Holds::Undecided
                || (HAS_HEAP && (!network.edges.is_empty() || self.cell.iter().any(lacks_digits)));
            // A projection also drops the points where a row is undefined, and the root may be one.
            doubtful |= u32::from(is_wanted && rows_hold_on(context.problem, &self.cell)) << lane;
        }
        if HAS_HEAP && wide != 0 {
            context.seeks_proofs = false;
            self.on_roots(wide, context, &mut |search, context| {
                (0..ROUNDS).try_for_each(|_| {
                    (search.batch.promising, search.batch.shrinking) = (0, 0);
                    recipe.contract(&mut search.batch, context)
                })
            })?;
            context.seeks_proofs = true;
        }
        if doubtful == 0 {
            return Ok(0);
        }
        self.on_roots(doubtful, context, &mut |search, context| {
            hc4::sweep_equations(&mut search.batch, context)
        })
    }

    /// Runs a contractor on the roots of some lanes, in place of their boxes. Returns the lanes that it left alive;
    /// the others keep their roots as they were.
    #[cfg_attr(target_os = "none", inline(always))]
    fn on_roots(
        &mut self,
        lanes: u32,
        context: &mut Context<'_, L>,
        contract: &mut Narrowing<'_, Self, L>,
    ) -> Result<u32, Interrupted> {
        let (alive, network) = (core::mem::replace(&mut self.batch.alive, lanes), context.problem.network);
        L::enter(
            #[inline(always)]
            || {
                for variable in 0..network.variables {
                    core::mem::swap(&mut self.batch.slots.0[variable], &mut self.newton.root.0[variable]);
                    self.newton.jacobian.slots.set(variable, self.batch.slots.get(variable));
                }
                self.forget(network);
                contract(self, context)?;
                let left = core::mem::replace(&mut self.batch.alive, alive);
                for variable in 0..network.variables {
                    let (narrowed, before) =
                        (self.batch.slots.get(variable), self.newton.jacobian.slots.get(variable));
                    self.batch.slots.set(variable, self.newton.root.get(variable));
                    self.newton
                        .root
                        .set(variable, Intervals::select(L::Mask::from_bits(left), narrowed, before));
                }
                // The other lanes have lost their further slots, and will be pruned again.
                self.batch.shrinking = !0;
                Ok(left)
            },
        )
    }

    /// Hands over the proved roots, each with its status.
    pub(super) fn take_roots(&mut self, fates: Fates, context: &mut Context<'_, L>, work: &mut Work<'_>) {
        for lane in lanes_in(fates.proved) {
            context.counters.stats.proofs += 1;
            self.take_root(lane, fates, context.problem, work);
        }
    }

    fn take_root(&mut self, lane: usize, fates: Fates, problem: Problem<'_, L>, work: &mut Work<'_>) {
        let Problem { relations, network, settings, .. } = problem;
        self.newton.root.copy_lane(lane, &mut self.cell);
        let (slots, root) = (&self.batch.slots, &self.newton.root);
        let value = |slot: usize| if slot < network.variables { root } else { slots }.lane(slot, lane);
        let is_exactly_zero = |slot: usize| fates.sharpened & 1 << lane != 0 && value(slot) == Interval::ZERO;
        let is_zero = |relation: usize| {
            inequality_slot(network, relations.signature().senses, relation).is_some_and(is_exactly_zero)
        };
        let at_root = AtRoot { relations, is_zero: &is_zero };
        let known: &dyn Relations = if HAS_HEAP && network.cases_hash != 0 { &at_root } else { relations };
        let mut status = feasibility::root_status(known, settings, &mut self.cell, &mut self.point);
        self.newton.region.copy_lane(lane, &mut self.point);
        if status == Some(Status::Borderline) {
            status = self.storage.root_status(
                Problem { relations: known, ..problem },
                &mut self.cell,
                &self.point,
            );
        }
        // The Newton step did not ask whether these equations are defined.
        for edges in if HAS_HEAP { network.edges } else { &[] }.chunk_by(|a, b| a[0] == b[0]) {
            match relations.value(Slice(edges)[0][0] as usize, &self.cell) {
                value if value.defined || edges.iter().any(|edge| is_exactly_zero(edge[1] as usize)) => {}
                value if value.range.is_empty() => status = None,
                _ => status = status.and(Some(Status::Borderline)),
            }
        }
        work.findings.root(status, &self.cell, &self.point);
    }
}
