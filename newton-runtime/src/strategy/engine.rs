//! Binds a system's generated code to a back end and a recipe.

use core::marker::PhantomData;

use super::entry::{Entry, EntryPoints, Job, dispatch};
use super::full::auto_words;
use super::names::Strategy;
use super::recipes::compact_words;
use crate::arithmetic::{Backend, Portable};
use crate::context::{HAS_HEAP, Problem, Settings};
use crate::prove::storage::fixed_words;
use crate::search::{Call, Pause};
use crate::system::network::{Compiled, KernelsOf, Network};
use crate::system::{Expanded, Relations};

/// A published strategy, bound to a system.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code))]
pub struct Method<'a> {
    pub(super) system: &'a dyn Expanded,
    pub(super) strategy: Strategy,
    /// Does a call. It is a pointer so that only `Method::new` names the operators.
    pub(super) search: fn(Method<'_>, Problem<'_, Portable>, &mut Call<'_>) -> Option<Pause>,
}

/// Which contractors prune, and whether they may allocate.
#[derive(Clone, Copy)]
pub enum Recipe<'a> {
    /// HC4 and Newton steps, with no heap.
    Compact,
    /// The default strategy, with no heap.
    AutoInPlace,
    /// The default strategy, or a published one.
    Allocating(Option<Method<'a>>),
}

impl Recipe<'_> {
    /// The words of scratch memory that it needs on `lanes` lanes.
    pub const fn words(&self, network: &Network<'_>, lanes: usize) -> usize {
        match self {
            Self::Allocating(None) if network.is_sparse() => auto_words(network, lanes),
            Self::AutoInPlace | Self::Allocating(None) => {
                auto_words(network, lanes) + fixed_words(network, lanes)
            }
            _ => compact_words(network, lanes) + fixed_words(network, lanes),
        }
    }
}

/// A system, a back end and a recipe, with their types erased.
#[derive(Clone, Copy)]
pub struct Engine<'a> {
    /// The system as written.
    pub relations: &'a dyn Relations,
    /// Its network.
    pub network: &'a Network<'a>,
    /// The options.
    pub settings: &'a Settings<'a>,
    /// How many boxes a step takes.
    pub lanes: usize,
    /// The words of scratch memory that a call needs.
    pub scratch_words: usize,
    /// Does a call.
    pub work: &'a (dyn Fn(&mut Call<'_>) -> Pause + Sync),
    /// What a homotopy needs, if the strategy may turn to one.
    #[cfg(feature = "alloc")]
    pub homotopy: Option<crate::homotopy::Source<'a>>,
    /// Gives the relations with their exact constants, if the strategy may turn to the exact methods.
    #[cfg(feature = "std")]
    pub exact_text: Option<&'a dyn ExactText>,
}

/// [`Compiled::exact_text`], for a system whose type is erased.
#[cfg(feature = "std")]
pub trait ExactText: Sync {
    /// The text.
    fn get(&self) -> &str;
}

#[cfg(feature = "std")]
impl<S: Compiled> ExactText for S {
    fn get(&self) -> &str {
        self.exact_text()
    }
}

#[cfg(feature = "std")]
impl<'a> Engine<'a> {
    /// The relations with their branches joined where they meet, if they have branches.
    pub(crate) fn seamless(&self) -> Option<crate::prove::seams::Seamless<'a>> {
        crate::prove::seams::Seamless::new(self.relations, self.exact_text?.get())
    }

    /// The system for the exact methods, if there is one.
    pub(crate) fn exact_system(&self) -> Option<newton_symbolic::system::System> {
        newton_symbolic::system::System::read(self.exact_text?.get(), self.relations)
    }
}

/// A system whose relations and generated kernels the engine can use.
pub trait Searchable: Relations + Compiled {}

impl<S: Relations + Compiled> Searchable for S {}

/// Calls `user` with an engine for `system`. Returns `None` if the processor lacks the back end.
#[inline]
pub fn with_engine<S: Searchable, R>(
    system: &S,
    backend: Backend,
    recipe: Recipe<'_>,
    settings: &Settings<'_>,
    user: &mut dyn FnMut(Engine<'_>) -> R,
) -> Option<R> {
    struct Bind<'a, S, R>(&'a S, Recipe<'a>, &'a Settings<'a>, &'a mut dyn FnMut(Engine<'_>) -> R);

    impl<S: Searchable, R> Job for Bind<'_, S, R> {
        type Output = R;

        #[inline]
        fn run<L: EntryPoints>(self) -> R {
            let search: Entry<L> = match self.1 {
                Recipe::AutoInPlace => |problem, call| L::auto(problem, call, false),
                Recipe::Allocating(_) => |problem, call| L::auto(problem, call, true),
                Recipe::Compact => L::compact,
            };
            self.call(search)
        }
    }

    impl<S: Searchable, R> Bind<'_, S, R> {
        #[inline]
        fn call<L: EntryPoints>(
            self,
            search: impl Fn(Problem<'_, L>, &mut Call<'_>) -> Option<Pause> + Sync,
        ) -> R {
            let Self(system, recipe, settings, user) = self;
            let (network, kernels) = (system.network(), KernelsOf::<S, L>(system, PhantomData));
            let problem = Problem { relations: system, network, kernels: &kernels, settings };
            let work = &|call: &mut Call<'_>| search(problem, call).unwrap_or(Pause::NoScratch);
            let scratch_words = recipe.words(network, L::WIDTH);
            user(Engine {
                relations: system,
                network,
                settings,
                lanes: L::WIDTH,
                scratch_words,
                work,
                #[cfg(feature = "alloc")]
                homotopy: matches!(recipe, Recipe::Allocating(None)).then_some(crate::homotopy::Source {
                    backend: L::BACKEND,
                    fixed_slots: &|| L::fixed_slots(problem),
                }),
                #[cfg(feature = "std")]
                exact_text: matches!(recipe, Recipe::Allocating(None)).then_some(system),
            })
        }
    }

    let bind = Bind(system, recipe, settings, user);
    match recipe {
        // The published strategies are scalar, so they run on one lane whatever the back end.
        Recipe::Allocating(Some(method)) if HAS_HEAP => {
            Some(bind.call(|problem, call| (method.search)(method, problem, call)))
        }
        _ => dispatch(backend, bind),
    }
}
