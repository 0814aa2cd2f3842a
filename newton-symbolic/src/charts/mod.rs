//! Excludes solutions far out, and near the points where a relation is singular: a pole, a zero over zero, a seam.
//!
//! All are one case. A change of coordinates puts the place on a face of a bounded box, where some *scale* is zero.
//! Each relation is divided by its order of magnitude in the scales, and branch and prune works on what is left.

mod heuristics;
mod monomial;
pub(crate) mod program;
mod region;
mod relaxation;
mod scale;

use std::rc::Rc;

use heuristics::change::{self, Change};
use heuristics::split;
use newton_core::arithmetic::Interval;
use newton_core::system::{Interrupted, Meter};
use program::Program;
use region::{Cell, FIRST_UNKNOWN, Locus, power_of_two_above};
use relaxation::Relaxation;
use scale::{Scaled, Scaling};

use crate::system::System;

/// A variable is far out once it may be so many times its radius.
const FAR: f64 = 64.0;
/// A bound within so many times the radii is good enough.
const NEAR: f64 = 4.0;
/// Splitting a variable that is this near zero is unlikely to help.
const TINY: f64 = 1e-7;
/// The most changes of coordinates that follow one another.
const MOST_CHANGES: usize = 24;
/// The relations are scaled anew after so many splits: at first, and later.
const SCALING_PERIODS: [usize; 2] = [3, 6];
/// The most nodes that the graph may grow to.
const MOST_NODES: usize = 2_000_000;

/// A cell that waits.
#[derive(Clone)]
struct Task {
    cell: Cell,
    /// Its rows: the factors, then the rows of the chart, and then the images. They were scaled on a cell that holds it.
    program: Option<Rc<(Program, usize)>>,
    /// How often it was split since its chart was made.
    splits: usize,
    /// Holds its solutions, in the variables of the system.
    image: Vec<Interval>,
}

/// The search of the cells of one box.
struct Search<'a> {
    system: &'a mut System,
    tasks: Vec<Task>,
}

impl<'a> Search<'a> {
    /// That of the far field of a box. Also gives the rest, in which the variables that reach far keep to their radii.
    fn of_far_field(system: &'a mut System, cell: &[Interval], sizes: &[f64]) -> (Self, Vec<Interval>) {
        let radii = sizes.iter().map(|size| power_of_two_above(size.clamp(1e-100, 1e100))).enumerate();
        let is_far = |&(variable, radius): &(usize, f64)| {
            sizes[variable].is_finite()
                && cell[variable].magnitude() > FAR * radius.max(1.0)
                && cell[variable].width() > cell[variable].mignitude()
        };
        let (radii, mut inner): (Vec<(usize, f64)>, _) = (radii.filter(is_far).collect(), cell.to_vec());
        radii.iter().for_each(|&(variable, radius)| {
            inner[variable] = inner[variable].intersect(Interval::UNIT * radius)
        });
        let cells = Cell::of_box(system, cell).far_cells(&mut system.graph, &radii);
        let mut search = Self { system, tasks: Vec::new() };
        search.push(cells, cell);
        (search, inner)
    }

    fn push(&mut self, cells: Vec<Cell>, image: &[Interval]) {
        self.tasks.extend(cells.into_iter().map(|cell| Task {
            cell,
            program: None,
            splits: 0,
            image: image.to_vec(),
        }));
    }

    /// Scales the rows on a cell, and finds a change of its coordinates if one is due.
    fn scale(&mut self, task: &mut Task, meter: &mut Meter<'_>) -> Result<Option<Vec<Cell>>, Interrupted> {
        let (cell, chart) = (&task.cell, &task.cell.chart);
        let mut scaling = Scaling::new(self.system, cell);
        // An order of magnitude is positive, so it does not change whether a row holds that asks only for a sign.
        let asks_sign = |x: Interval| [x.inf(), x.sup()].iter().all(|&end| end == 0.0 || end.is_infinite());
        let signed = || chart.rows.iter().filter(|row| asks_sign(row.1) && row.1 != Interval::ENTIRE);
        let scaled: Vec<Scaled> = signed().map(|row| scaling.of(row.0)).collect();
        let is_tiny = |x: &Interval| !x.is_point() && x.magnitude() < TINY;
        let has_stalled = task.splits >= 2 * cell.ranges.len() + 2 || cell.ranges.iter().any(is_tiny);
        let change =
            (chart.changes < MOST_CHANGES).then(|| change::choose(&mut scaling, cell, &scaled, has_stalled));
        let cells = change.flatten().and_then(|change| changed(&mut scaling, cell, change));
        let work = scaling.work();
        let mut rows: Vec<_> =
            scaled.iter().zip(signed()).map(|(scaled, row)| (scaled.factor, row.1)).collect();
        rows.extend(
            chart.rows.iter().copied().chain(chart.images.iter().map(|&image| (image, Interval::ENTIRE))),
        );
        let program = Program::new(self.system, cell.ranges.len(), &rows);
        self.system.pay(work + 6 * program.work(), meter)?;
        task.program = Some((program, scaled.len()).into());
        Ok(cells)
    }

    /// Prunes a cell, and puts its parts back. Returns what is left of it if it can be neither excluded nor divided.
    fn step(&mut self, mut task: Task, meter: &mut Meter<'_>) -> Result<Option<Task>, Interrupted> {
        let changed = if task.splits.is_multiple_of(SCALING_PERIODS[usize::from(task.splits > 6)]) {
            self.scale(&mut task, meter)?
        } else {
            None
        };
        let Some((program, factors)) = task.program.as_deref() else { return Ok(Some(task)) };
        let mut passes = 0;
        let shares = program.narrow(&task.cell.ranges, &mut passes).and_then(|ranges| {
            task.cell.ranges.copy_from_slice(&ranges[..program.variables]);
            let images =
                program.rows[program.rows.len() - task.image.len()..].iter().map(|row| ranges[row.slot]);
            task.image.iter_mut().zip(images).for_each(|(x, image)| *x = x.intersect(image));
            let mut relaxation = Relaxation::new(program, &program.rows[..*factors], &ranges);
            relaxation.narrow(&mut task.cell.ranges, &mut passes).map(|()| (relaxation.shares, ranges))
        });
        meter.spend(passes * program.work() + 500)?;
        let Some((shares, ranges)) =
            shares.filter(|_| !task.cell.is_empty() && !task.image.iter().any(|x| x.is_empty()))
        else {
            return Ok(None);
        };
        if let Some(cells) = changed {
            self.push(cells, &task.image);
            return Ok(None);
        }
        let Some((variable, point)) = split::choose(&task.cell, program, shares, &ranges) else {
            // A cell that has shrunk at once is far smaller than the one on which it was scaled.
            if task.splits >= SCALING_PERIODS[0] || task.cell.chart.changes >= MOST_CHANGES {
                return Ok(Some(task));
            }
            self.push(vec![task.cell.renewed()], &task.image);
            return Ok(None);
        };
        let whole = task.cell.ranges[variable];
        for part in [Interval::raw(point, f64::INFINITY), Interval::raw(f64::NEG_INFINITY, point)] {
            task.cell.ranges[variable] = whole.intersect(part);
            self.tasks.push(Task { splits: task.splits + 1, ..task.clone() });
        }
        Ok(None)
    }

    fn may_go_on(&self, until: u64, meter: &Meter<'_>) -> bool {
        meter.spent() < until && self.system.graph.len() < MOST_NODES
    }
}

/// The cells that a change makes, if it is allowed on this cell.
fn changed(scaling: &mut Scaling<'_>, cell: &Cell, change: Change) -> Option<Vec<Cell>> {
    let (expression, locus) = match change {
        Change::Compare(scales, exponents) => {
            let is_allowed = scales[0] != scales[1]
                && scales.iter().all(|&scale| cell.is_scale(scale))
                && exponents.iter().all(|exponent| exponent.sign() > 0);
            return is_allowed.then(|| cell.blown_up(scaling.graph(), scales, exponents));
        }
        Change::Solve(expression, variable) => {
            let part = scaling.graph().variable(variable);
            let form = scaling.graph().affine_in(expression, part)?;
            // The closed range of a scale would take in its zero.
            let is_allowed = !cell.is_scale(variable) || cell.ranges[variable].inf() > 0.0;
            (is_allowed && !scaling.range(form[0]).contains(0.0))
                .then_some((expression, Locus::Linear(variable, form)))?
        }
        Change::Name(node, offset) => {
            let Scaled { monomial, exponent, factor, .. } = scaling.of(node);
            let graph = scaling.graph();
            (graph.is_zero(exponent)
                && graph.node(node).operands().next().is_some()
                && graph.is_literal(offset))
            .then_some(())?;
            let distance = graph.difference(factor, offset);
            (distance, Locus::Named(node, [monomial.expression(graph), offset, distance]))
        }
    };
    let value = scaling.values.of(&scaling.system.graph, expression);
    let is_known =
        scaling.graph().variables(expression).iter().all(|&variable| (variable as usize) < FIRST_UNKNOWN);
    (is_known && value.defined && value.range.magnitude() < 1e300)
        .then(|| cell.by_sign(scaling.graph(), &locus, value.range))
}

/// Whether a box is proved to hold no solution, with about so much work. `sizes` are those that the variables tend to have;
/// one whose size is infinite is never far out.
///
/// # Errors
///
/// If the meter interrupts it.
pub fn refutes(
    system: &mut System,
    (cell, sizes): (&[Interval], &[f64]),
    effort: u64,
    meter: &mut Meter<'_>,
) -> Result<bool, Interrupted> {
    let (until, (mut search, inner)) = (meter.spent() + effort, Search::of_far_field(system, cell, sizes));
    if !inner.iter().any(|x| x.is_empty()) {
        let cell = Cell::of_box(search.system, &inner);
        search.push(vec![cell], &inner);
    }
    while let Some(task) = search.tasks.pop() {
        if !search.may_go_on(until, meter) || search.step(task, meter)?.is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A box that holds all solutions in `cell`, and reaches as little beyond the `sizes` as about so much work shows. It is
/// empty if there is none.
///
/// # Errors
///
/// If the meter interrupts it.
pub fn bound(
    system: &mut System,
    (cell, sizes): (&[Interval], &[f64]),
    effort: u64,
    meter: &mut Meter<'_>,
) -> Result<Vec<Interval>, Interrupted> {
    let (until, (mut search, inner)) = (meter.spent() + effort, Search::of_far_field(system, cell, sizes));
    let mut hull = if inner.iter().any(|x| x.is_empty()) { vec![Interval::EMPTY; cell.len()] } else { inner };
    let keep = |hull: &mut [Interval], task: &Task| {
        hull.iter_mut().zip(&task.image).for_each(|(x, &image)| *x = x.hull(image))
    };
    let reach =
        |task: &Task| task.image.iter().zip(sizes).map(|(x, size)| x.magnitude() / size).fold(0.0, f64::max);
    // Each round settles all that reaches beyond a radius, and the next round's is its square root.
    let (mut radius, mut later) = (1e32_f64, Vec::new());
    while radius > NEAR && search.may_go_on(until, meter) {
        match search.tasks.pop() {
            None => (radius, search.tasks) = (radius.sqrt(), std::mem::take(&mut later)),
            Some(task) if task.image.iter().zip(&hull).all(|(image, &x)| image.is_subset(x)) => {}
            Some(task) if reach(&task) <= radius => later.push(task),
            Some(task) => {
                if let Some(task) = search.step(task, meter)? {
                    keep(&mut hull, &task);
                    // What is nearer than this is not worth the work.
                    radius = if reach(&task) < radius * radius || reach(&task).is_infinite() {
                        0.0
                    } else {
                        radius
                    };
                }
            }
        }
    }
    search.tasks.iter().chain(&later).for_each(|task| keep(&mut hull, task));
    Ok(hull)
}
