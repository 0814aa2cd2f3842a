//! Finds a change of coordinates that moves a trouble to a face of the chart.

use newton_core::arithmetic::Interval;

use crate::charts::region::{Cell, FIRST_UNKNOWN};
use crate::charts::scale::{Scaled, Scaling, Trouble};
use crate::graph::{Dependence, Function, Function2, Graph, Id, Node, Rational};

/// At most so many expressions are tried as the locus of one trouble.
const MOST_CANDIDATES: usize = 40;

/// A change to make. Whoever makes it checks that it is allowed.
pub enum Change {
    /// The sign of an expression becomes a coordinate, in place of a variable in which it is linear.
    Solve(Id, usize),
    /// The sign of a node less a constant becomes a further coordinate.
    Name(Id, Id),
    /// Two scales are compared, with these exponents.
    Compare([usize; 2], [Rational; 2]),
}

/// The rational with the least denominator in an interval, if that is small.
fn simplest(x: Interval) -> Option<Rational> {
    let (mut low, mut high, mut fractions) = (x.inf(), x.sup(), [[1.0, 0.0], [0.0, 1.0]]);
    while low.abs() < 1e9 && fractions[0][1] < 1e4 {
        let is_last = low.ceil() <= high;
        let whole = if is_last { 0.0_f64.clamp(low.ceil(), high.floor()) } else { low.floor() };
        fractions = [[0, 1].map(|part| whole * fractions[0][part] + fractions[1][part]), fractions[0]];
        if is_last {
            return Some(&Rational::from_float(fractions[0][0])? / &Rational::from_float(fractions[0][1])?);
        }
        (low, high) = (1.0 / (high - whole), 1.0 / (low - whole));
    }
    None
}

/// A change for the troubles that make a row unbounded or discontinuous; or, if the cell `has_stalled`, for any.
pub fn choose(scaling: &mut Scaling<'_>, cell: &Cell, rows: &[Scaled], has_stalled: bool) -> Option<Change> {
    let in_turn = || rows.iter().cycle().skip(cell.chart.changes).take(rows.len());
    // A cell that is narrow where a trouble lies is likely to be refuted by that alone.
    let mut breadth = |row: &&Scaled| {
        let Some(Trouble::Vanishing(node, _)) = row.troubles[0] else { return 0 };
        let factor = scaling.of(node).factor;
        let ranges =
            scaling.graph().variables(factor).into_iter().filter_map(|at| cell.ranges.get(at as usize));
        (ranges.map(|x| x.width() / x.magnitude().max(1.0)).fold(0.0, f64::max)).to_bits()
    };
    let mut troubled = Vec::from_iter(in_turn().filter(|row| row.troubles[0].is_some()));
    troubled.sort_by_cached_key(&mut breadth);
    let strong = troubled.into_iter().find_map(|row| {
        for_trouble(scaling, cell, row.troubles[0]?).or_else(|| for_trouble(scaling, cell, row.troubles[1]?))
    });
    if strong.is_some() || !has_stalled || cell.small_scales().next().is_none() {
        return strong;
    }
    // A row says little where its leading terms vanish, and nothing if it has none.
    let zero = scaling.graph().number(0);
    let face: Vec<(Id, Id)> =
        cell.small_scales().map(|scale| (scaling.graph().variable(scale), zero)).collect();
    let weak = in_turn().find_map(|row| match row.troubles[1]? {
        Trouble::Vanishing(..) if scaling.range(row.factor).is_bounded() => None,
        trouble => for_trouble(scaling, cell, trouble),
    });
    weak.or_else(|| {
        in_turn().find_map(|row| {
            let leading = scaling.graph().substitute(&[row.factor], &face)[0];
            (leading != row.factor && scaling.values.of(&scaling.system.graph, leading).defined)
                .then(|| locus(scaling, cell, leading, None))?
        })
    })
}

fn for_trouble(scaling: &mut Scaling<'_>, cell: &Cell, trouble: Trouble) -> Option<Change> {
    match trouble {
        Trouble::Incomparable(scales, exponents) => {
            let ratio = exponents[0] / exponents[1];
            let ratio = simplest(Interval::raw(ratio * (1.0 - 1e-12), ratio * (1.0 + 1e-12)))?;
            Some(Change::Compare(scales, [ratio, 1.into()]))
        }
        Trouble::Vanishing(node, dividend) => {
            let node = cause_of_zero(scaling, node);
            let (Scaled { factor, troubles, .. }, dividend) =
                (scaling.of(node), dividend.map(|id| scaling.of(id).factor));
            if let Some(weak @ Trouble::Incomparable(..)) = troubles[1] {
                return for_trouble(scaling, cell, weak);
            }
            let has_unknowns =
                scaling.graph().variables(factor).last().is_some_and(|&last| last as usize >= FIRST_UNKNOWN);
            locus(scaling, cell, factor, dividend).or_else(|| (!has_unknowns).then(|| name(scaling, node)))
        }
    }
}

/// The plain numbers in a range: a rational, and a rational multiple of π.
fn plain_numbers(graph: &mut Graph, range: Interval) -> Vec<Id> {
    let (rational, turns) =
        (simplest(range), simplest(range / std::f64::consts::PI).filter(|turns| !turns.is_zero()));
    let [rational, turns] = [rational, turns].map(|value| value.map(|value| graph.number(value)));
    let pi = graph.add(Node::Pi);
    rational.into_iter().chain(turns.map(|turns| graph.product(turns, pi))).collect()
}

/// Names the innermost node at a plain value of which another is zero, or else that other.
fn name(scaling: &mut Scaling<'_>, vanishing: Id) -> Change {
    let mut parts = scaling.graph().reachable(&[vanishing]);
    parts.retain(|&id| {
        scaling.graph().dependence(id) == Dependence::Variables
            && scaling.graph().node(id).operands().next().is_some()
    });
    let zero = scaling.graph().number(0);
    // A node whose value is not its factor has only its zeros in common with that.
    let mut found = parts.into_iter().take(MOST_CANDIDATES).filter_map(|part| {
        (!scaling.is_spent()).then_some(())?;
        let Scaled { monomial, exponent, factor, .. } = scaling.of(part);
        let range = scaling.range(factor);
        let values = plain_numbers(scaling.graph(), range).into_iter();
        let mut values = values.filter(|&value| exponent == zero && (monomial.is_one() || value == zero));
        let is_locus = |&value: &Id| {
            let on_locus = scaling.graph().substitute(&[vanishing], &[(part, value)])[0];
            scaling.is_zero(on_locus, 0)
        };
        Some(Change::Name(part, values.find(is_locus)?))
    });
    found.next().unwrap_or(Change::Name(vanishing, zero))
}

/// The innermost operand that must be zero, or may be, for a node to be zero.
fn cause_of_zero(scaling: &mut Scaling<'_>, mut id: Id) -> Id {
    loop {
        let node = scaling.graph().node(id).clone();
        let mut range = |operand| {
            let factor = scaling.of(operand).factor;
            scaling.range(factor)
        };
        let count = match node {
            Node::Mul(..) | Node::Binary(Function2::Hypot, ..) => 2,
            Node::Add(a, b) if range(a).inf() >= 0.0 && range(b).inf() >= 0.0 => 2,
            Node::Neg(_) | Node::Div(..) | Node::Powi(..) | Node::Binary(Function2::Powf, ..) => 1,
            Node::Unary(Function::Sqrt | Function::Cbrt | Function::Abs, _) => 1,
            _ => 0,
        };
        let vanishes = |&operand: &Id| range(operand).contains(0.0) && !range(operand).is_point();
        match node.operands().take(count).find(vanishes) {
            Some(operand) => id = operand,
            None => return id,
        }
    }
}

/// An expression that is linear in some variable, and at whose zeros a factor is zero too.
fn locus(scaling: &mut Scaling<'_>, cell: &Cell, factor: Id, dividend: Option<Id>) -> Option<Change> {
    let mut candidates = scaling.graph().reachable(&[factor, dividend.unwrap_or(factor)]);
    let is_free =
        |variable: usize| variable < cell.ranges.len() && cell.small_scales().all(|scale| scale != variable);
    for variable in
        scaling.graph().variables(factor).into_iter().map(|at| at as usize).filter(|&at| is_free(at))
    {
        for value in plain_numbers(scaling.graph(), cell.ranges[variable]) {
            let variable = scaling.graph().variable(variable);
            candidates.push(scaling.graph().difference(variable, value));
        }
    }
    candidates.retain(|&id| {
        scaling.graph().dependence(id) == Dependence::Variables && scaling.range(id).contains(0.0)
    });
    candidates.drain(
        MOST_CANDIDATES.min(candidates.len())
            ..candidates.len().saturating_sub(8).max(MOST_CANDIDATES.min(candidates.len())),
    );
    candidates.into_iter().find_map(|candidate| {
        (!scaling.is_spent()).then_some(())?;
        let mut variables: Vec<usize> =
            scaling.graph().variables(candidate).into_iter().map(|at| at as usize).collect();
        variables.iter().all(|&at| at < cell.ranges.len()).then_some(())?;
        variables.sort_by_key(|&at| cell.is_scale(at));
        let (variable, part, [a, b]) =
            variables.into_iter().filter(|&at| is_free(at)).find_map(|variable| {
                let part = scaling.graph().variable(variable);
                let form = scaling.graph().affine_in(candidate, part)?;
                (!scaling.range(form[0]).contains(0.0)).then_some((variable, part, form))
            })?;
        let opposite = scaling.graph().add(Node::Neg(b));
        let solved = scaling.graph().quotient(opposite, a);
        let on_locus = scaling.graph().substitute(&[factor], &[(part, solved)])[0];
        scaling.is_zero(on_locus, 0).then_some(Change::Solve(candidate, variable))
    })
}
