//! Coordinates for a part of the domain, and the changes from one set of them to others.
//!
//! A variable of a chart is *plain*, or a *scale*, which is above 0 and at most 1. Each change cuts a cell into cells
//! that together stand for all its solutions.

use std::rc::Rc;

use newton_core::arithmetic::Interval;
use newton_core::system::Sense;

use crate::graph::{Function, Graph, Id, Node, Rational};
use crate::system::System;

/// Variables from this number on are the unknowns of a factor.
pub const FIRST_UNKNOWN: usize = 1 << 20;
/// A scale is small if its range spans so many times its lower end.
const SPAN: f64 = 1024.0;

/// The relations in the variables of a chart.
#[derive(Clone)]
pub struct Chart {
    /// Expressions that are defined at each solution, and lie in these ranges there.
    pub rows: Vec<(Id, Interval)>,
    /// The variables of the system.
    pub images: Vec<Id>,
    is_scale: Vec<bool>,
    /// For each variable, the width against which its range is measured.
    pub units: Vec<f64>,
    /// How many changes have led to it.
    pub changes: usize,
}

/// A box in a chart.
#[derive(Clone)]
pub struct Cell {
    pub chart: Rc<Chart>,
    pub ranges: Vec<Interval>,
}

/// An expression whose sign is to become a coordinate.
pub enum Locus {
    /// `a * x + b` for the variable `x`. Both are defined on the cell, and `a` is nowhere zero.
    Linear(usize, [Id; 2]),
    /// A node, which is `order * (offset + distance)`. The order is positive, and the others are defined on the cell.
    Named(Id, [Id; 3]),
}

/// The least power of two that is at least `size`.
pub fn power_of_two_above(size: f64) -> f64 {
    libm::ldexp(1.0, libm::frexp(size.max(1e-300)).1)
}

impl Cell {
    /// A box of the system itself. A tangent that may have a pole there becomes a quotient.
    pub fn of_box(system: &mut System, cell: &[Interval]) -> Self {
        let (mut values, roots) =
            (system.values_on(cell), Vec::from_iter(system.relations.iter().map(|row| row.0)));
        let roots = system.graph.rewrite(&roots, &mut |graph, id, node| match *node {
            Node::Unary(Function::Tan, a) if !values.of(graph, id).defined => {
                let [sin, cos] = [Function::Sin, Function::Cos].map(|function| graph.call(function, a));
                Some(graph.quotient(sin, cos))
            }
            _ => None,
        });
        let allowed = system.relations.iter().map(|relation| match relation.1 {
            Sense::Equal => Interval::ZERO,
            Sense::AtMost | Sense::Below => -Interval::NON_NEGATIVE,
            Sense::AtLeast | Sense::Above => Interval::NON_NEGATIVE,
        });
        let images = (0..cell.len()).map(|variable| system.graph.variable(variable)).collect();
        let rows = roots.into_iter().zip(allowed).collect();
        let chart = Chart { rows, images, is_scale: vec![false; cell.len()], units: Vec::new(), changes: 0 };
        Self::new(chart, cell.to_vec())
    }

    fn new(mut chart: Chart, ranges: Vec<Interval>) -> Self {
        chart.units = ranges.iter().map(|x| x.width().clamp(1e-300, 1e300)).collect();
        Self { chart: chart.into(), ranges }
    }

    /// The same cell, measured against its present widths. That counts as several changes.
    pub fn renewed(self) -> Self {
        Self::new(Chart { changes: self.chart.changes + 4, ..Chart::clone(&self.chart) }, self.ranges)
    }

    pub fn is_scale(&self, variable: usize) -> bool {
        self.chart.is_scale.get(variable) == Some(&true)
    }

    /// The scales that come near zero.
    pub fn small_scales(&self) -> impl Iterator<Item = usize> {
        (0..self.ranges.len())
            .filter(|&at| self.is_scale(at) && self.ranges[at].inf() * SPAN <= self.ranges[at].sup())
    }

    /// Whether some scale is left no positive value.
    pub fn is_empty(&self) -> bool {
        self.ranges.iter().enumerate().any(|(at, x)| x.is_empty() || (self.is_scale(at) && x.sup() <= 0.0))
    }

    /// The chart with expressions in place of some nodes. Each variable among those hands its range to its expression.
    fn replaced(&self, graph: &mut Graph, pairs: &[(Id, Id)]) -> Chart {
        let (mut chart, count) = (Chart::clone(&self.chart), self.chart.rows.len());
        let roots: Vec<Id> = chart.rows.iter().map(|row| row.0).chain(chart.images.iter().copied()).collect();
        let mut roots = graph.substitute(&roots, pairs);
        chart.images = roots.split_off(count);
        chart.rows.iter_mut().zip(roots).for_each(|(row, root)| row.0 = root);
        for &(old, new) in pairs {
            if let Node::Variable(variable) = *graph.node(old) {
                chart.rows.push((new, self.ranges[variable as usize]));
            }
        }
        Chart { changes: chart.changes + 1, ..chart }
    }

    /// The cells of all points at which some of these plain variables is at least its radius in size. In each, the one
    /// that is the greatest multiple of its radius is that over a scale, and the others are multiples of it.
    pub fn far_cells(&self, graph: &mut Graph, radii: &[(usize, f64)]) -> Vec<Self> {
        let mut cells = Vec::new();
        for (&(dominant, radius), sign) in radii.iter().flat_map(|far| [(far, -1.0), (far, 1.0)]) {
            if (self.ranges[dominant] * sign).sup() < radius {
                continue;
            }
            let (scale, mut ranges) = (graph.variable(dominant), self.ranges.clone());
            let mut replace = |&(variable, radius): &(usize, f64)| {
                let (old, size) = (
                    graph.variable(variable),
                    graph.float(if variable == dominant { sign * radius } else { radius }),
                );
                let dividend = if variable == dominant { size } else { graph.product(size, old) };
                ranges[variable] =
                    if variable == dominant { Interval::raw(0.0, 1.0) } else { Interval::UNIT };
                (old, graph.quotient(dividend, scale))
            };
            let pairs: Vec<(Id, Id)> = radii.iter().map(&mut replace).collect();
            let mut chart = self.replaced(graph, &pairs);
            chart.is_scale[dominant] = true;
            cells.push(Self::new(chart, ranges));
        }
        cells
    }

    /// The cells in which an expression with this bounded range is negative, zero and positive.
    pub fn by_sign(&self, graph: &mut Graph, locus: &Locus, range: Interval) -> Vec<Self> {
        let sides = [(range.inf() < 0.0, range.inf()), (true, 0.0), (range.sup() > 0.0, range.sup())];
        let cell = |(_, end): (bool, f64)| {
            let variable = if let Locus::Linear(variable, _) = *locus { variable } else { self.ranges.len() };
            let size = if end == 0.0 { 0.0 } else { power_of_two_above(end.abs()).max(1.0).copysign(end) };
            let top = if end == 0.0 { 0.0 } else { (end / size).next_up().min(1.0) };
            let (size, scale) = (graph.float(size), graph.variable(variable));
            let (value, mut ranges) = (graph.product(size, scale), self.ranges.clone());
            let mut chart = match *locus {
                Locus::Linear(_, form) => {
                    let solved = graph.solved(value, form);
                    self.replaced(graph, &[(scale, solved)])
                }
                Locus::Named(node, [order, offset, distance]) => {
                    let factor = graph.sum(offset, value);
                    let whole = graph.product(order, factor);
                    let mut chart = self.replaced(graph, &[(node, whole)]);
                    chart.rows.push((graph.difference(distance, value), Interval::ZERO));
                    chart.is_scale.push(false);
                    ranges.push(Interval::ZERO);
                    chart
                }
            };
            chart.is_scale[variable] = end != 0.0;
            ranges[variable] = Interval::raw(0.0, top);
            Self::new(chart, ranges)
        };
        sides.into_iter().filter(|side| side.0).map(cell).collect()
    }

    /// The two cells in which `(s / h)^a` is at most `(t / k)^b`, and at least that, for two scales below `h` and `k`. In
    /// the first, `s` is `h (t / k)^(b / a)` times a new scale.
    pub fn blown_up(&self, graph: &mut Graph, scales: [usize; 2], exponents: [Rational; 2]) -> Vec<Self> {
        let cell = |(own, other): (usize, usize)| {
            let [(small, top), (large, other_top)] = [own, other].map(|side| {
                let top = power_of_two_above(self.ranges[scales[side]].sup()).min(1.0);
                (graph.variable(scales[side]), graph.float(top))
            });
            let share = graph.quotient(large, other_top);
            let power = graph.power(share, &(&exponents[other] / &exponents[own]));
            let most = graph.product(top, power);
            let (value, mut ranges) = (graph.product(most, small), self.ranges.clone());
            ranges[scales[own]] = Interval::raw(0.0, 1.0);
            Self::new(self.replaced(graph, &[(small, value)]), ranges)
        };
        [(0, 1), (1, 0)].map(cell).into()
    }
}
