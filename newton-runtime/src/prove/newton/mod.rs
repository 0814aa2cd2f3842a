//! The interval Newton step on a square system: it narrows boxes, proves roots unique, and refines them.
//!
//! Let the relations be continuous on a bounded box `Y`, with a point `m` in it. Every root in `Y` lies in
//! the *image* of `Y`, which the module `image` computes from the values at `m` and the Jacobian on all of
//! `Y`. If the image lies strictly inside `Y`, then `Y` holds exactly one root, for each value of the
//! parameters (Krawczyk's and Moore's theorem; for elimination, that of the interval Newton operator).

mod image;
#[cfg(feature = "alloc")]
mod sparse;

use image::{NewtonOperator, radius};
#[cfg(feature = "alloc")]
pub use sparse::SparseNewton;

use super::feasibility;
use crate::arithmetic::{Arena, Interval, Intervals, Lanes, Mask, SliceMut};
use crate::context::{Batch, Context, Interrupted, lanes_in};
use crate::system::network::{Jacobian, Network, Slots};

/// How often a box that has no other hope is inflated.
const MOST_INFLATIONS: usize = 8;
/// A root is refined at most this often: quadratic convergence needs far fewer steps.
const MOST_REFINEMENTS: usize = 48;
/// Beyond the tolerance, a root is refined to this relative width where that is possible, so that a tiny
/// one keeps its leading digits.
const LEADING_DIGITS: f64 = 1e-6;
/// That takes at most this many steps more.
const MOST_SPARE_STEPS: usize = 6;
/// A step that leaves more than this share of a width calls for a new Jacobian.
const SLOW: f64 = 0.05;
/// What an inflation adds on each side: a share of the radius, a share of the magnitude, and a least amount.
/// More proves a root on the box's edge sooner, and less keeps the Jacobian narrower.
const INFLATION: [f64; 3] = [0.2, 1e-13, 1e-305];
/// A variable that is already thin is inflated by this share of the widest one's radius too.
const THIN_INFLATION: f64 = 1e-9;

/// The lanes on which to try a proof.
#[derive(Clone, Copy)]
pub struct Attempt {
    pub lanes: u32,
    /// Those that cannot be split any further.
    pub last_chance: u32,
    /// Whether some parameter or constant is a wide interval, so that each root is a path.
    pub has_wide_parameters: bool,
}

/// What came of an attempt.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// The lanes in which `region` holds exactly one root, which lies in `root`.
    pub proved: u32,
    /// The unproved lanes whose box is far narrower than the paths of the roots: splitting is of no use.
    pub blurred: u32,
    /// The lanes in which the width of the values alone keeps the image wider than the tolerance.
    pub limited: u32,
}

/// The operator, and the results of its last attempt.
pub struct Newton<'a, L> {
    pub jacobian: Jacobian<'a, L>,
    pub region: Slots<'a, L>,
    pub root: Slots<'a, L>,
    /// Room for one box.
    pub scalar: SliceMut<'a, Interval>,
    image: SliceMut<'a, Intervals<L>>,
    values: SliceMut<'a, Intervals<L>>,
    centres: SliceMut<'a, L>,
    reach: SliceMut<'a, L>,
    blur: SliceMut<'a, L>,
}

impl<'a, L: Lanes> Newton<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let order = network.variables;
        Some(Self {
            jacobian: Jacobian::new(arena, network)?,
            region: Slots::new(arena, order)?,
            root: Slots::new(arena, order)?,
            image: SliceMut(arena.take(order)?),
            values: SliceMut(arena.take(order)?),
            centres: SliceMut(arena.take(order)?),
            reach: SliceMut(arena.take(order)?),
            blur: SliceMut(arena.take(order)?),
            scalar: SliceMut(arena.take(order)?),
        })
    }

    /// Narrows the boxes of an attempt, and proves a root for those that it can.
    pub fn attempt(
        &mut self,
        operator: &mut dyn NewtonOperator<L>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
        attempt: Attempt,
    ) -> Result<Outcome, Interrupted> {
        L::enter(
            #[inline(always)]
            || {
                let mut outcome = self.verify_by_inflation(operator, batch, context, attempt)?;
                if outcome.proved != 0 {
                    let unsettled = self.refine(operator, context, outcome.proved)?;
                    for variable in 0..self.image.len() {
                        let (root, proved) = (self.root.get(variable), L::Mask::from_bits(outcome.proved));
                        // The box lies in the region, so that root is the only one that it can hold.
                        batch.narrow(variable, Intervals::select(proved, root, Intervals::entire()));
                    }
                    let rough =
                        if attempt.has_wide_parameters { 0 } else { unsettled & !attempt.last_chance };
                    outcome.proved &= batch.alive & !rough;
                }
                Ok(outcome)
            },
        )
    }

    /// Epsilon-inflation: looks for a region around each box whose image lies inside it. `root` gets that image.
    #[inline(always)]
    fn verify_by_inflation(
        &mut self,
        operator: &mut dyn NewtonOperator<L>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
        attempt: Attempt,
    ) -> Result<Outcome, Interrupted> {
        let (order, mut trying, mut outcome) = (self.image.len(), attempt.lanes, Outcome::default());
        let mut widest = L::splat(0.0);
        for variable in 0..order {
            self.image[variable] = batch.slots.get(variable);
            widest = widest.max(radius(self.image[variable]));
        }
        // A variable that is already thin needs room too, unless the scales may differ by too much.
        let room = L::select(
            L::Mask::from_bits(attempt.last_chance),
            L::splat(0.0),
            widest * L::splat(THIN_INFLATION),
        );
        for variable in 0..order {
            self.region.set(variable, inflate(self.image[variable], room));
        }

        for inflation in 0..MOST_INFLATIONS {
            for variable in 0..order {
                self.root.set(variable, self.region.get(variable));
            }
            trying &= self.continuous(context, trying);
            if trying == 0 && inflation == 0 {
                break;
            }
            self.step(operator, context, true, trying | outcome.proved)?;
            let (mut inside, mut near, mut blurred) = (trying, u32::MAX, trying);
            for variable in 0..order {
                let (image, region) = (self.image[variable], self.region.get(variable));
                inside &= image.is_interior(region).bits();
                near &= radius(image).less(radius(region) * L::splat(4.0)).bits();
                let (blur, fine) = (self.blur[variable], context.problem.settings.enough(variable, region));
                outcome.limited |= trying & (fine.less(blur) & radius(image).less(blur + blur)).bits();
                if inflation == 0 && attempt.has_wide_parameters {
                    let own = radius(region) + (radius(image) - blur);
                    blurred &= (own.less(blur * L::splat(0.25)) | radius(region).less(fine)).bits();
                }
                // The box lies in the region, all of whose roots lie in the image.
                batch.narrow(
                    variable,
                    Intervals::select(L::Mask::from_bits(trying), image, Intervals::entire()),
                );
            }
            if inflation == 0 && attempt.has_wide_parameters {
                outcome.blurred = blurred;
            }
            outcome.proved |= inside;
            trying &= batch.alive
                & !inside
                & (attempt.last_chance
                    | outcome.blurred
                    | if attempt.has_wide_parameters { near } else { 0 });
            for variable in 0..order {
                trying &= self.image[variable].magnitude().less(L::splat(0.25 * f64::MAX)).bits();
            }
            if trying == 0 || inflation + 1 == MOST_INFLATIONS {
                break;
            }
            for variable in 0..order {
                let wider = inflate(self.image[variable].hull(batch.slots.get(variable)), L::splat(0.0));
                self.region.set(
                    variable,
                    Intervals::select(L::Mask::from_bits(trying), wider, self.region.get(variable)),
                );
            }
        }
        outcome.proved &= batch.alive;
        let proved = L::Mask::from_bits(outcome.proved);
        for variable in 0..order {
            self.root.set(variable, Intervals::select(proved, self.image[variable], self.root.get(variable)));
        }
        Ok(outcome)
    }

    /// The lanes in which every equation, as written, is defined and continuous on the region.
    #[inline(always)]
    fn continuous(&mut self, context: &Context<'_, L>, lanes: u32) -> u32 {
        let (relations, mut continuous) = (context.problem.relations, lanes);
        if !relations.signature().total {
            for lane in lanes_in(lanes) {
                self.region.copy_lane(lane, &mut self.scalar);
                if !feasibility::equations_are_continuous(
                    relations,
                    context.problem.network.edges,
                    &self.scalar,
                ) {
                    continuous &= !(1 << lane);
                }
            }
        }
        continuous
    }

    /// Narrows proved roots until they are tight, or gain no more. Returns the lanes that stalled before
    /// they had converged.
    #[inline(always)]
    fn refine(
        &mut self,
        operator: &mut dyn NewtonOperator<L>,
        context: &mut Context<'_, L>,
        proved: u32,
    ) -> Result<u32, Interrupted> {
        let (order, settings) = (self.image.len(), context.problem.settings);
        let (mut busy, mut refactor, mut rough, mut spare_steps) = (proved, false, proved, 0);
        for _ in 0..MOST_REFINEMENTS {
            let (mut tight, mut exact, mut converged) = (busy, busy, u32::MAX);
            for variable in 0..order {
                let (root, region) = (self.root.get(variable), radius(self.region.get(variable)));
                let (width, size) = (root.width(), root.magnitude());
                let is_tight = width.less_equal(settings.enough(variable, root));
                tight &= is_tight.bits();
                // A root far inside its region is told apart from its neighbours' by containment.
                let has_digits = width.less_equal(size.mul_add(L::splat(LEADING_DIGITS), L::splat(1e-306)));
                // A Newton step from zero that is exactly zero has no digits to find.
                let is_zero = self.centres[variable].abs().max(self.blur[variable]).equal(L::splat(0.0));
                exact &= ((has_digits | is_zero) & width.less(region * L::splat(1.0 / 16.0))).bits();
                converged &= (is_tight | width.less(region * L::splat(0.5))).bits();
            }
            rough &= !converged;
            busy &= !(tight & exact);
            spare_steps += usize::from(busy & !tight == 0);
            if busy == 0 || spare_steps > MOST_SPARE_STEPS {
                break;
            }
            self.step(operator, context, refactor, busy)?;
            let (mut gained, mut slow) = (0, 0);
            for variable in 0..order {
                let before = self.root.get(variable);
                let root = Intervals::select(
                    L::Mask::from_bits(busy),
                    before.intersect(self.image[variable]),
                    before,
                );
                self.root.set(variable, root);
                let (width, enough) = (root.width(), settings.enough(variable, root));
                let is_loose = enough.less(width);
                let share = L::select(is_loose, L::splat(0.97), L::splat(0.25));
                gained |= width.less(before.width() * share).bits();
                slow |= (is_loose & (before.width() * L::splat(SLOW)).less(width)).bits();
            }
            busy &= gained | if refactor { 0 } else { slow };
            refactor = slow & busy != 0;
        }
        Ok(rough)
    }
}

/// A somewhat larger interval, so that a root on the edge of a box lies well inside its region.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn inflate<L: Lanes>(x: Intervals<L>, room: L) -> Intervals<L> {
    let [of_radius, of_size, least] = INFLATION;
    let margin = x.magnitude().mul_add(L::splat(of_size), room + L::splat(least));
    let margin = radius(x).mul_add(L::splat(of_radius), margin);
    Intervals { neg_inf: x.neg_inf.add_up(margin), sup: x.sup.add_up(margin) }
}

/// How many vectors of memory [`Newton`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    network.jacobian_vectors() + 13 * network.program.variables
}
