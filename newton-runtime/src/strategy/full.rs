//! The recipe of the default strategy.

use super::recipes::compact_words;
use crate::arithmetic::Lanes;
use crate::context::Problem;
use crate::contract::adaptive::Adaptive;
use crate::contract::{self, Resources};
use crate::prove::heap::Heap;
use crate::prove::storage::{Fixed, Storage};
use crate::search::{Call, Goal, Nominal, Pause, Search, Work};
use crate::system::network::Network;

/// A function that searches by one recipe.
type Searcher<L> =
    for<'a> fn(&mut Resources<'a>, Problem<'_, L>, &'a mut dyn Storage<L>, &mut Work<'_>) -> Option<Pause>;

/// Gives a recipe its storage, and the parameters that the goal asks for.
pub fn run<L: Lanes>(
    recipe: Searcher<L>,
    problem: Problem<'_, L>,
    call: &mut Call<'_>,
    may_allocate: bool,
) -> Option<Pause> {
    let (nominal, mut problem) = (Nominal(problem.relations), problem);
    if call.work.goal == Goal::Nominal {
        (problem.relations, call.work.goal) = (&nominal, Goal::Depth);
    }
    let (resources, network) = (&mut Resources::new(call.scratch, problem.network), problem.network);
    if may_allocate {
        let mut storage = Heap::new(&mut resources.arena, network)?;
        recipe(resources, problem, &mut storage, &mut call.work)
    } else {
        let mut storage = Fixed::new(&mut resources.arena, network)?;
        recipe(resources, problem, &mut storage, &mut call.work)
    }
}

/// Searches by the default recipe.
pub fn search<L: Lanes>(problem: Problem<'_, L>, call: &mut Call<'_>, may_allocate: bool) -> Option<Pause> {
    run(auto, problem, call, may_allocate)
}

/// Makes a recipe of contractors, each given as its module and its type, and perhaps what schedules it.
macro_rules! recipe {
    (@new $resources:ident $module:ident $Type:ident) => { contract::$module::$Type::new($resources)? };
    (@new $resources:ident $module:ident $Type:ident $Schedule:ident) => {
        $Schedule::new($resources, contract::$module::$Type::new)?
    };
    ($($module:ident :: $Type:ident $(if $Schedule:ident)?,)*) => {
        fn auto<'a, L: Lanes>(
            resources: &mut Resources<'a>,
            problem: Problem<'_, L>,
            storage: &'a mut dyn Storage<L>,
            work: &mut Work<'_>,
        ) -> Option<Pause> {
            let recipe = ();
            $(let recipe = (recipe, recipe!(@new resources $module $Type $($Schedule)?));)*
            Some(Search::new(resources, problem, storage)?.run(problem, &mut { recipe }, work))
        }

        /// The words of scratch memory that [`auto`] needs on `lanes` lanes, besides its storage.
        pub const fn auto_words(network: &Network<'_>, lanes: usize) -> usize {
            compact_words(network, lanes) + (0 $(+ contract::$module::vectors(network) + 8)*) * lanes
        }
    };
}

// Each runs on the boxes that those before it have left stalled.
recipe! {
    hc4_until_near::Hc4UntilNear,
    rolle::Rolle,
    eliminate::Eliminate,
    linear_part::LinearPart if Adaptive,
    affine::AffineRelaxation if Adaptive,
    cid::Cid if Adaptive,
}
