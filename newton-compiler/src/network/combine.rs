//! Chooses the rows: equations are combined, exactly, so that terms cancel.

use rustc_hash::FxHashMap;

use super::algebra::{Algebra, AtomId, Coefficient, MonomialId, ONE, Polynomial};
use crate::model::Sense;

/// The search for combinations looks at this many terms at most, so compiling stays quick.
const BUDGET: usize = 60_000;
/// A system of at most this many terms keeps its rows as written beside those that replace them.
const SMALL: usize = 200;
/// A row is tried against this many of the rows that share each of its terms, and with this many multiples of
/// each. More would find more cancellations in a dense system, within the same budget.
const MOST_PARTNERS: usize = 24;
const MOST_MULTIPLES: usize = 8;
/// A combination replaces a row only if it has less than this share of its weight: the row as written often
/// prunes better than its weight tells.
const REPLACING_WEIGHT: (u64, u64) = (4, 5);

/// The rows of a network, each compared with zero.
#[derive(Debug, Default)]
pub struct Rows {
    /// They hold exactly where the equations do.
    pub equations: Vec<Polynomial>,
    /// Each is at most zero where its inequality holds.
    pub inequalities: Vec<Polynomial>,
    /// Equations that follow from the others, for the relaxation.
    pub implied: Vec<Polynomial>,
    /// How many of all rows `derived` has found.
    pub derived: usize,
    /// Lists of atoms, of each of which one is zero at every solution.
    pub alternatives: Vec<Vec<AtomId>>,
    /// The factors that are to stay multiplied out.
    pub flat: Vec<AtomId>,
    /// What `Network::edges` holds, with atoms for slots.
    pub edges: Vec<(u32, AtomId)>,
    /// What `Network::diagonals` holds, with the places of the rows among the equations and then the implied ones.
    pub diagonals: Vec<(usize, [u32; 2])>,
    /// What propagation uses, each with whether it is an inequality. They follow from the relations.
    pub projected: Vec<(Polynomial, bool)>,
}

/// How hard a term is to prune with.
fn term_weight(algebra: &Algebra, monomial: MonomialId) -> u32 {
    algebra.occurrences(monomial) + u32::from(!algebra.is_linear(monomial))
}

/// How hard a row is to prune with.
fn weight(algebra: &Algebra, row: &Polynomial) -> u32 {
    row.iter().map(|term| term_weight(algebra, term.0)).sum()
}

/// The multiple of `pivot` whose addition to `row` cancels the most, if that is worth trying.
fn best_multiple(algebra: &mut Algebra, row: &Polynomial, pivot: &Polynomial) -> Option<Coefficient> {
    let (mut ratios, mut added) = (Vec::<(Coefficient, u32)>::new(), 0);
    for (monomial, by) in pivot.iter().filter(|term| term.0 != ONE) {
        let weight = term_weight(algebra, *monomial);
        match row.binary_search_by_key(monomial, |term| term.0) {
            Ok(place) if row[place].1.real == by.real => {
                let ratio = Coefficient::from(&row[place].1.ratio / &by.ratio);
                match ratios.iter().take(MOST_MULTIPLES).position(|known| known.0 == ratio) {
                    Some(known) => ratios[known].1 += weight,
                    None => ratios.push((ratio, weight)),
                }
            }
            Ok(_) => {}
            Err(_) => added += weight,
        }
    }
    let (ratio, cancelled) = ratios.into_iter().rev().max_by_key(|ratio| ratio.1)?;
    (cancelled > added && ratio.is_short() && ratio.is_moderate(&algebra.graph)).then(|| ratio.negated())
}

/// Adds multiples of rows to others while that makes them lighter. The rows keep their common zeros.
/// `is_enough` tells whether a change from one weight to another is worth it.
pub fn sparsify(algebra: &mut Algebra, rows: &mut [Polynomial], is_enough: impl Fn(u32, u32) -> bool) {
    let mut budget = BUDGET;
    loop {
        let mut holders = FxHashMap::<MonomialId, Vec<usize>>::default();
        for (place, row) in rows.iter().enumerate() {
            row.iter()
                .filter(|term| term.0 != ONE)
                .for_each(|term| holders.entry(term.0).or_default().push(place));
        }
        let mut has_changed = false;
        for place in (0..rows.len()).rev() {
            let mut others: Vec<usize> = rows[place]
                .iter()
                .filter_map(|term| holders.get(&term.0))
                .flat_map(|list| list.iter().take(MOST_PARTNERS))
                .copied()
                .collect();
            others.sort_unstable();
            others.dedup();
            let (before, mut best) = (weight(algebra, &rows[place]), None);
            for other in others.into_iter().filter(|&other| other != place) {
                let Some(left) = budget.checked_sub(rows[other].len() + 4) else { return };
                budget = left;
                let Some(multiple) = best_multiple(algebra, &rows[place], &rows[other]) else { continue };
                let combined = algebra.add_multiple(&rows[place], &multiple, &rows[other]);
                let after = weight(algebra, &combined);
                if is_enough(before, after) && best.as_ref().is_none_or(|(least, _)| after < *least) {
                    best = Some((after, combined));
                }
            }
            if let Some((_, combined)) = best {
                (rows[place], has_changed) = (combined, true);
            }
        }
        if !has_changed {
            return;
        }
    }
}

/// A row less multiples of others, for as long as that makes it lighter.
pub fn reduce(algebra: &mut Algebra, row: &Polynomial, pivots: &[Polynomial]) -> Polynomial {
    let mut row = row.clone();
    while let Some(lighter) = pivots.iter().find_map(|pivot| {
        let multiple = best_multiple(algebra, &row, pivot)?;
        Some(algebra.add_multiple(&row, &multiple, pivot))
            .filter(|lighter| weight(algebra, lighter) < weight(algebra, &row))
    }) {
        row = lighter;
    }
    row
}

/// The rows that are no linear combinations of earlier ones, as far as exact elimination shows in its budget.
fn independent(algebra: &mut Algebra, rows: &[Polynomial]) -> Vec<Polynomial> {
    let (mut pivots, mut budget) = (FxHashMap::<MonomialId, Polynomial>::default(), BUDGET);
    let mut is_independent = |row: &&Polynomial| {
        let mut row = algebra.expand(row).unwrap_or_else(|| (*row).clone());
        while let Some((leading, by)) = row.last().cloned() {
            let Some(pivot) = pivots.get(&leading) else {
                if by.is_moderate(&algebra.graph) {
                    pivots.insert(leading, row);
                }
                return true;
            };
            let Some(left) = budget.checked_sub(row.len() + pivot.len()) else { return true };
            let multiple = by.over(&pivot[pivot.len() - 1].1, &mut algebra.graph).negated();
            (row, budget) = (algebra.add_multiple(&row, &multiple, pivot), left);
            // Constants that are no rationals may cancel without that being known.
            if row.last().is_some_and(|term| term.0 == leading) {
                return true;
            }
        }
        false
    };
    rows.iter().filter(&mut is_independent).cloned().collect()
}

/// The rows of a system whose relations are `written`. Those that `is_final` keep their form.
pub fn combine(
    algebra: &mut Algebra,
    written: &[(Polynomial, Sense)],
    is_final: &[bool],
    variables: usize,
) -> Rows {
    let mut rows = Rows::default();
    let mut forms = Vec::new();
    for ((polynomial, sense), &is_final) in written.iter().zip(is_final) {
        let is_reversed = matches!(sense, Sense::AtLeast | Sense::Above);
        let polynomial =
            algebra.add_multiple(&Vec::new(), &if is_reversed { -1 } else { 1 }.into(), polynomial);
        let mut flat = if is_final { polynomial.clone() } else { algebra.flatten(&polynomial) };
        if !is_final
            && let Some(expanded) = algebra.expand(&flat)
            && weight(algebra, &expanded) < weight(algebra, &polynomial).min(weight(algebra, &flat))
        {
            flat = expanded;
        }
        forms.push((flat.clone(), *sense != Sense::Equal));
        if *sense == Sense::Equal { &mut rows.equations } else { &mut rows.inequalities }.push(flat);
    }
    let is_small = forms.iter().map(|form| form.0.len()).sum::<usize>() <= SMALL;

    // An empty row takes no part in any combination.
    let are_final = written.iter().zip(is_final).filter(|row| row.0.1 == Sense::Equal).map(|row| *row.1);
    let take = |(row, is_final): (&mut Polynomial, bool)| is_final.then(|| std::mem::take(row));
    let kept: Vec<Option<Polynomial>> = rows.equations.iter_mut().zip(are_final).map(take).collect();
    let original = rows.equations.clone();
    let (numerator, denominator) = REPLACING_WEIGHT;
    let is_enough = |before, after| denominator * u64::from(after) < numerator * u64::from(before);
    sparsify(algebra, &mut rows.equations, is_enough);
    for (row, kept) in rows.equations.iter_mut().zip(kept) {
        *row = kept.unwrap_or_else(|| std::mem::take(row));
    }
    let mut expanded: Vec<_> =
        original.iter().map(|row| algebra.expand(row).unwrap_or_else(|| row.clone())).collect();
    let unreduced = expanded.clone();
    if expanded != original {
        sparsify(algebra, &mut expanded, |before, after| after < before);
    }

    let mut equations = 0..;
    for ((flat, is_inequality), &is_final) in forms.into_iter().zip(is_final) {
        let mut wanted = vec![flat.clone()];
        if !is_inequality && let Some(place) = equations.next() {
            let reduced = &rows.equations[place];
            if *reduced != flat {
                wanted.truncate(usize::from(is_small));
                wanted.push(reduced.clone());
            }
            let other = &expanded[place];
            if *other != unreduced[place] && weight(algebra, other) < weight(algebra, reduced) {
                wanted.push(other.clone());
            }
        }
        if is_final {
            rows.projected.push((flat, is_inequality));
            continue;
        }
        for row in wanted {
            let squares = algebra.sums_of_squares(&row);
            let gathered = algebra.gather_curves(&row);
            rows.projected.push((algebra.factor(&gathered), is_inequality));
            rows.projected.extend(squares.into_iter().map(|row| (row, is_inequality)));
        }
    }
    // A system whose spare equations follow from the others, as a network's last balance does, is square,
    // so its roots can be proved. No solution is gained: where the others hold, so do their combinations.
    if rows.equations.len() > variables {
        let needed = independent(algebra, &rows.equations);
        if needed.len() == variables {
            rows.equations = needed;
        }
    }
    rows
}
