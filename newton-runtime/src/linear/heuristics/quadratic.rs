//! Small convex quadratic programs: least `g d + d B d / 2`, where each `d` and each row lies between two bounds.
//!
//! This is the dual method of Goldfarb and Idnani. It starts from the free minimum, and adds violated constraints
//! one at a time. Nothing here needs to be accurate.

use alloc::vec::Vec;

use super::simplex::{add_multiple, dot};
use crate::arithmetic::float::sqrt;

/// A constraint may be violated by this much. Rows are scaled so that their greatest entry is about 1.
const FEASIBILITY: f64 = 1e-13;
/// A normal depends on the active ones if less than this share of its squared length is outside their span.
const DEPENDENT: f64 = 1e-22;

/// Overwrites the lower triangle of a symmetric matrix with its Cholesky factor. Tells whether it has one.
pub fn cholesky(matrix: &mut [f64], n: usize) -> bool {
    for i in 0..n {
        for j in 0..=i {
            let rest = matrix[i * n + j] - dot(&matrix[i * n..][..j], &matrix[j * n..][..j]);
            if j < i {
                matrix[i * n + j] = rest / matrix[j * n + j];
            } else if rest > 1e-14 * matrix[i * n + i] && rest.is_finite() && rest > 0.0 {
                matrix[i * n + i] = sqrt(rest);
            } else {
                return false;
            }
        }
    }
    true
}

#[derive(Clone, Copy, Debug)]
struct Active {
    constraint: usize,
    /// 1 at its lower end, and -1 at its upper.
    side: f64,
    multiplier: f64,
}

/// A program, and its solution.
#[derive(Debug, Default)]
pub struct Quadratic {
    /// The rows, one after another.
    pub rows: Vec<f64>,
    /// The ends of each constraint: the variables first.
    pub ends: Vec<[f64; 2]>,
    /// The solution.
    pub point: Vec<f64>,
    /// For each constraint, its multiplier, which is positive at its lower end.
    pub multipliers: Vec<f64>,
    /// Counts multiplications.
    pub operations: usize,
    /// Directions that are orthonormal under `B`. Those after the first few change no active constraint.
    directions: Vec<f64>,
    /// For each active constraint, its normal along the first directions: a triangle.
    normals: Vec<f64>,
    active: Vec<Active>,
    is_settled: Vec<bool>,
    along: Vec<f64>,
    shares: Vec<f64>,
    step: Vec<f64>,
}

impl Quadratic {
    /// Solves it, given the Cholesky factor of `B`. A constraint that conflicts with earlier ones is passed over;
    /// the result tells whether none was.
    pub fn solve(&mut self, factor: &[f64], gradient: &[f64]) -> bool {
        let n = gradient.len();
        for (vector, length) in
            [(&mut self.directions, n * n), (&mut self.normals, n * n), (&mut self.point, n)]
        {
            vector.clear();
            vector.resize(length, 0.0);
        }
        for i in 0..n {
            let (earlier, row) = self.directions.split_at_mut(i * n);
            row[i] = 1.0;
            for j in (0..i).filter(|&j| factor[i * n + j] != 0.0) {
                add_multiple(&mut row[..=j], -factor[i * n + j], &earlier[j * n..]);
            }
            row[..=i].iter_mut().for_each(|entry| *entry /= factor[i * n + i]);
            add_multiple(&mut self.point, -dot(&row[..=i], gradient), &row[..=i]);
        }
        self.active.clear();
        self.is_settled.clear();
        self.is_settled.resize(self.ends.len(), false);
        self.operations += n * n * (n + 12) / 6;
        let mut is_feasible = true;
        for _ in 0..3 * self.ends.len() {
            let Some(entering) = self.most_violated() else { break };
            self.is_settled[entering.constraint] = true;
            is_feasible &= self.enter(entering);
        }
        self.multipliers.clear();
        self.multipliers.resize(self.ends.len(), 0.0);
        self.active
            .iter()
            .for_each(|active| self.multipliers[active.constraint] = active.side * active.multiplier);
        is_feasible
    }

    fn value(&self, constraint: usize, of: &[f64]) -> f64 {
        let n = of.len();
        constraint.checked_sub(n).map_or_else(|| of[constraint], |row| dot(&self.rows[row * n..][..n], of))
    }

    fn most_violated(&mut self) -> Option<Active> {
        let (mut found, mut most) = (None, FEASIBILITY);
        for (constraint, [lower, upper]) in
            self.ends.iter().enumerate().filter(|pair| !self.is_settled[pair.0])
        {
            let value = self.value(constraint, &self.point);
            for (side, violation) in [(1.0, lower - value), (-1.0, value - upper)] {
                if violation > most {
                    (found, most) = (Some(Active { constraint, side, multiplier: 0.0 }), violation);
                }
            }
        }
        self.operations += self.rows.len() + 4 * self.ends.len();
        found
    }

    /// Moves onto a constraint, dropping those whose multipliers reach zero. Tells whether it got there.
    fn enter(&mut self, mut entering: Active) -> bool {
        let (n, Active { constraint, side, .. }) = (self.point.len(), entering);
        loop {
            let (count, mut along) = (self.active.len(), core::mem::take(&mut self.along));
            along.clear();
            along.extend(
                self.directions.chunks_exact(n).map(|direction| side * self.value(constraint, direction)),
            );
            self.along = along;
            self.shares.clear();
            self.shares.extend(&self.along[..count]);
            for k in (0..count).rev() {
                let (earlier, own) = self.shares.split_at_mut(k);
                own[0] /= self.normals[k * n + k];
                add_multiple(earlier, -own[0], &self.normals[k * n..]);
            }
            self.step.clear();
            self.step.resize(n, 0.0);
            (count..n).for_each(|k| add_multiple(&mut self.step, self.along[k], &self.directions[k * n..]));
            self.operations += 2 * n * n + 20;

            let free = dot(&self.along[count..], &self.along[count..]);
            let violation =
                side * (self.ends[constraint][usize::from(side < 0.0)] - self.value(constraint, &self.point));
            let full = if free > DEPENDENT * dot(&self.along, &self.along) {
                violation / free
            } else {
                f64::INFINITY
            };
            if full.is_infinite() && violation < 1e3 * FEASIBILITY {
                return true;
            }
            let (mut length, mut leaving) = (full, None);
            for (place, (active, &share)) in self.active.iter().zip(&self.shares).enumerate() {
                let [lower, upper] = self.ends[active.constraint];
                if share > 1e-11 && lower != upper && active.multiplier < length * share {
                    (length, leaving) = (active.multiplier / share, Some(place));
                }
            }
            if !length.is_finite() {
                return false;
            } else if full.is_finite() {
                add_multiple(&mut self.point, length, &self.step);
            }
            self.active
                .iter_mut()
                .zip(&self.shares)
                .for_each(|(active, share)| active.multiplier -= length * share);
            entering.multiplier += length;
            match leaving {
                Some(place) => self.drop(place),
                None => {
                    self.add(entering, sqrt(free));
                    return true;
                }
            }
        }
    }

    /// Reflects the free directions so that only the first of them changes the new constraint.
    fn add(&mut self, entering: Active, length: f64) {
        let (n, count) = (self.point.len(), self.active.len());
        let diagonal = -length.copysign(self.along[count]);
        self.normals[count * n..][..count].copy_from_slice(&self.along[..count]);
        self.normals[count * n + count] = diagonal;
        self.along[count] -= diagonal;
        add_multiple(&mut self.step, -diagonal, &self.directions[count * n..]);
        let scale = 1.0 / (diagonal * self.along[count]);
        for k in (count..n).filter(|&k| self.along[k] != 0.0) {
            add_multiple(&mut self.directions[k * n..][..n], scale * self.along[k], &self.step);
        }
        self.active.push(entering);
    }

    /// Removes an active constraint, and rotates the later ones back into a triangle.
    fn drop(&mut self, place: usize) {
        let n = self.point.len();
        self.is_settled[self.active.remove(place).constraint] = false;
        let count = self.active.len();
        self.normals.copy_within((place + 1) * n..(count + 1) * n, place * n);
        for k in place..count {
            let (a, b) = (self.normals[k * n + k], self.normals[k * n + k + 1]);
            let length = sqrt(a * a + b * b);
            let (cosine, sine) = (a / length, b / length);
            let rotate = |all: &mut [f64], i: usize, j: usize| {
                (all[i], all[j]) = (cosine * all[i] + sine * all[j], cosine * all[j] - sine * all[i]);
            };
            (k..count).for_each(|later| rotate(&mut self.normals, later * n + k, later * n + k + 1));
            (0..n).for_each(|i| rotate(&mut self.directions, k * n + i, (k + 1) * n + i));
            self.operations += 6 * n;
        }
    }
}
