//! A model behind the traits that generated code implements.

use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use newton_core::arithmetic::{Decorated, Interval};
use newton_core::system::factorable::{Factorable, Objective};
use newton_core::system::network::{Compiled, Evaluation, KernelLanes, Network, Projection};
use newton_core::system::{
    Bounds, Element, Expanded, Gradients, HasLets, Naming, Recorded, Relations, Signature,
};

use super::{Model, Named, Shared};

/// Implements traits by the interpreter's.
macro_rules! forward {
    ($($Trait:ident {$(
        fn $name:ident $(<$generic:tt $(: $Bound:ident)?>)? ($($argument:ident: $Type:ty),*) $(-> $Output:ty)?;
    )*})*) => {$(
        #[doc(hidden)]
        impl $Trait for Model {$(
            fn $name $(<$generic $(: $Bound)?>)? (&self, $($argument: $Type),*) $(-> $Output)? {
                self.system.$name($($argument),*)
            }
        )*}
    )*};
}

forward! {
    Relations {
        fn signature() -> &Signature<'_>;
        fn parameter(index: usize) -> Interval;
        fn bounds(variable: usize) -> Bounds;
        fn value(relation: usize, x: &[Interval]) -> Decorated;
        fn slopes(relation: usize, x: &[Interval], entries: &mut [Interval]);
    }
    Gradients {
        fn range(relation: usize, x: &[Interval]) -> Interval;
        fn rough_range(relation: usize, x: &[Interval]) -> Interval;
        fn gradient(relation: usize, x: &[Interval], entries: &mut [Interval]);
    }
    Expanded {
        fn monomials() -> &[u8];
        fn factor(index: usize) -> Interval;
        fn record<'a>(relation: usize, x: &[Recorded<'a>]) -> Recorded<'a>;
    }
    Objective {
        fn factorable() -> Option<Factorable<'_>>;
        fn factorable_with_slack() -> Option<Factorable<'_>>;
        fn cost(x: &[Interval]) -> Decorated;
    }
    Compiled {
        fn network() -> &Network<'_>;
        fn exact_text() -> &str;
        fn evaluate<L: KernelLanes>(pass: &mut Evaluation<'_, L>);
        fn project<L: KernelLanes>(pass: &mut Projection<'_, L>);
    }
}

#[doc(hidden)]
impl HasLets for Model {
    type Lets = Named<Interval>;
}

#[doc(hidden)]
impl newton_runtime::solver::Certifiable for Model {}

impl Naming for Model {
    const STATIC_SIGNATURE: Option<&'static Signature<'static>> = None;

    type Handle = Arc<Shared>;
    type Fields<T: Element> = Named<T>;
    type Values<T: Element> = Vec<T>;

    fn handle(&self) -> &Arc<Shared> {
        &self.shared
    }

    fn signature_of(shared: &Arc<Shared>) -> &Signature<'_> {
        shared.written.signature()
    }

    fn filled<T: Element>(shared: &Arc<Shared>, fill: T) -> Vec<T> {
        vec![fill; shared.written.signature().variables]
    }

    fn fields<T: Element>(shared: &Arc<Shared>, values: &[T]) -> Named<T> {
        Named::new(&shared.variables, values.to_vec())
    }

    fn values<T: Element>(fields: &Named<T>) -> Vec<T> {
        fields.as_ref().to_vec()
    }

    fn value_for(
        shared: &Arc<Shared>,
        parameters: &[Interval],
        relation: usize,
        x: &[Interval],
    ) -> Decorated {
        shared.written.value_for(parameters, relation, x)
    }
}
