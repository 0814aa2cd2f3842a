//! Runs one operator outside any recipe, so that tests reach it whether or not a recipe would call it.
//!
//! It is generic, so only a crate that calls it compiles it.

use core::marker::PhantomData;

use super::engine::Searchable;
use super::entry::{EntryPoints, Job, dispatch};
use super::full::auto_words;
use super::recipes::AlwaysProve;
use crate::arithmetic::{Backend, Interval};
use crate::context::{Counters, Meter, Problem, SearchHints, Settings};
use crate::contract::Resources;
use crate::contract::affine::AffineRelaxation;
use crate::contract::cid::Cid;
use crate::contract::hc4::Hc4;
use crate::contract::linear_part::LinearPart;
use crate::contract::rolle::Rolle;
use crate::prove::heap::Heap;
use crate::prove::storage::fixed_words;
use crate::search::{Findings, Goal, Header, Pause, Search, Stack, Work};
use crate::system::network::KernelsOf;

/// A step that discards parts of boxes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// Constraint propagation.
    Propagation,
    /// The linear relaxation, after the propagation that fills its slots.
    Relaxation,
    /// The same, of second order.
    SecondOrder,
    /// The same, of the linear part alone.
    LinearPart,
    /// Shaving.
    Shaving,
    /// Rolle's theorem.
    Rolle,
    /// The interval Newton step.
    Newton,
}

struct Contraction<'a, S> {
    system: &'a S,
    operator: Operator,
    settings: &'a Settings<'a>,
    work: Work<'a>,
}

impl<S: Searchable> Job for Contraction<'_, S> {
    type Output = Option<Pause>;

    fn run<L: EntryPoints>(mut self) -> Option<Pause> {
        let (network, kernels) = (self.system.network(), KernelsOf::<S, L>(self.system, PhantomData));
        let problem = Problem { relations: self.system, network, kernels: &kernels, settings: self.settings };
        let mut scratch = alloc::vec![0; 2 * auto_words(network, L::WIDTH) + fixed_words(network, L::WIDTH)];
        let (resources, work) = (&mut Resources::new(&mut scratch, network), &mut self.work);
        let mut storage = Heap::new(&mut resources.arena, network)?;
        let mut search = Search::new(resources, problem, &mut storage)?;
        Some(match self.operator {
            Operator::Propagation => search.run(problem, &mut Hc4, work),
            Operator::Relaxation => search.run(problem, &mut (Hc4, AffineRelaxation::new(resources)?), work),
            Operator::SecondOrder => {
                search.run(problem, &mut (Hc4, AffineRelaxation::of_second_order(resources)?), work)
            }
            Operator::LinearPart => search.run(problem, &mut (Hc4, LinearPart::new(resources)?), work),
            Operator::Shaving => search.run(problem, &mut Cid::new(resources)?, work),
            Operator::Rolle => search.run(problem, &mut Rolle::new(resources)?, work),
            Operator::Newton => search.run(problem, &mut AlwaysProve, work),
        })
    }
}

/// Contracts boxes, which stand end to end, and hands over what is left. Tells whether it finished.
pub fn contract<S: Searchable>(
    system: &S,
    backend: Backend,
    operator: Operator,
    settings: &Settings<'_>,
    boxes: &[Interval],
    findings: &mut dyn Findings,
) -> bool {
    let variables = system.network().variables;
    let mut words = alloc::vec![0; 3 * boxes.len() + 16 * Stack::stride(variables)];
    let mut stack = Stack::new(&mut words, variables, 0);
    boxes.chunks(variables).for_each(|x| stack.push(Header::default(), |variable| x[variable]));
    let (counters, meter) = (Counters::new(SearchHints::NONE), Meter::new(u64::MAX, None));
    let work = Work { stack, counters, meter, findings, goal: Goal::Contract, quota: (u64::MAX, u64::MAX) };
    dispatch(backend, Contraction { system, operator, settings, work }) == Some(Some(Pause::Done))
}
