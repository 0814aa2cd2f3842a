//! The names by which a user chooses a method.

/// How boxes are pruned. Every strategy keeps the same promise and gives the same statuses.
///
/// All but `Auto` are published methods, there to be studied and compared: they prune one box at a time by
/// the relations as written, and are far slower. `docs/internals/methods.md` describes them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The default, and the fastest.
    #[default]
    Auto,
    /// Box consistency on the distributed, the natural and the conditioned Taylor extension (Van Hentenryck,
    /// McAllester and Kapur). It splits round robin.
    Newton,
    /// A range test and the Hansen–Sengupta step: the papers' baseline. It splits round robin.
    HansenSengupta,
    /// The snake, Newton and combination cuts (McAllester, Van Hentenryck and Kapur). It splits round robin.
    Cuts,
    /// Box(k) consistency (Puget and Van Hentenryck). Box(0) is the range test, box(1) is box consistency on
    /// the natural and the conditioned Taylor extension, and box(k) drops the end slices that box(k - 1)
    /// refutes. A `k` above the number of variables, or above 64, counts as that. It splits the widest
    /// variable.
    BoxConsistency(u32),
    /// Nonlinear Gauss–Seidel iteration (Goualard). It splits round robin.
    GaussSeidel {
        /// Which relation narrows which variable, and when.
        select: Select,
        /// How it does so.
        tighten: Tighten,
    },
}

/// Which pairs of a relation and a variable [`Strategy::GaussSeidel`] takes, and in what order.
///
/// A *transversal* pairs each equation with a variable of its own, on which it depends strongly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Select {
    /// The transversal of the whole domain, in a fixed order: the paper's GSSN.
    Transversal,
    /// All pairs, in a fixed order: GSSN2.
    AllPairs,
    /// The transversal of the whole domain, each pair when a variable of its relation has shrunk: AC3N.
    QueuedTransversal,
    /// All pairs, each when a variable of its relation has shrunk: AC3N2.
    QueuedAllPairs,
    /// Like `Transversal`, but chosen anew for each box. Monotone pairs take the Herbort–Ratz step.
    DynamicTransversal,
    /// Like `QueuedTransversal`, but chosen anew for each box. Monotone pairs take the Herbort–Ratz step.
    QueuedDynamicTransversal,
}

/// How [`Strategy::GaussSeidel`] narrows one variable by one relation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tighten {
    /// One interval Newton step in that variable.
    HerbortRatz,
    /// A search for the leftmost and the rightmost zero in that variable.
    BoxConsistency,
}
