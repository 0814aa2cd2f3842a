//! Multipliers for rows `b + A e = 0`, in unknowns `e` between -1 and 1.

/// Rows, each scaled so that its entries add up to 1.
#[derive(Default)]
pub struct LeastSquares {
    entries: Vec<Vec<(usize, f64)>>,
    /// For each row, the entry of an unknown of its own, its constant, and by what it was divided.
    rows: Vec<[f64; 3]>,
}

/// Solves a positive definite system for some right-hand sides.
fn solve(mut matrix: Vec<Vec<f64>>, sides: &mut [Vec<f64>]) {
    for k in 0..matrix.len() {
        let pivot = matrix[k].clone();
        for (place, row) in matrix.iter_mut().enumerate().filter(|row| row.0 != k) {
            let multiple = row[k] / pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(x, by)| *x -= multiple * by);
            sides.iter_mut().for_each(|side| side[place] -= multiple * side[k]);
        }
    }
    sides.iter_mut().for_each(|side| side.iter_mut().enumerate().for_each(|(k, x)| *x /= matrix[k][k]));
}

impl LeastSquares {
    pub fn push(&mut self, mut entries: Vec<(usize, f64)>, own: f64, constant: f64, total: f64) {
        entries.retain(|entry| entry.1 != 0.0);
        entries.iter_mut().for_each(|entry| entry.1 /= total);
        self.entries.push(entries);
        self.rows.push([own / total, constant / total, total]);
    }

    /// Solves with `A W Aᵀ`, for multipliers of the rows as they were given.
    fn multipliers(&self, weights: &[f64], own_weights: &[f64], mut sides: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
        let (mut gram, mut dense) = (Vec::new(), vec![0.0; weights.len()]);
        for (place, entries) in self.entries.iter().enumerate() {
            entries.iter().for_each(|&(at, entry)| dense[at] = entry * weights[at]);
            let dot =
                |other: &Vec<(usize, f64)>| other.iter().map(|&(at, entry)| entry * dense[at]).sum::<f64>();
            let mut row: Vec<f64> = self.entries.iter().map(dot).collect();
            row[place] = row[place] * (1.0 + 1e-14) + self.rows[place][0].powi(2) * own_weights[place];
            entries.iter().for_each(|&(at, _)| dense[at] = 0.0);
            gram.push(row);
        }
        solve(gram, &mut sides);
        sides.iter_mut().for_each(|side| side.iter_mut().zip(&self.rows).for_each(|(x, row)| *x /= row[2]));
        sides
    }

    /// The combination whose constant is largest beside the sum of the sizes of its entries, if that is promising. It is
    /// approached by least squares with changing weights.
    pub fn contradictions(&self, unknowns: usize, rounds: usize) -> Vec<Vec<f64>> {
        let (mut weights, mut own_weights) = (vec![1.0; unknowns], vec![1.0; self.rows.len()]);
        for _ in 0..=rounds {
            let found =
                self.multipliers(&weights, &own_weights, vec![self.rows.iter().map(|row| row[1]).collect()]);
            let (mut constant, mut sizes) = (0.0, vec![0.0; unknowns]);
            for (place, (entries, [own, of_row, total])) in self.entries.iter().zip(&self.rows).enumerate() {
                let by = found[0][place] * total;
                entries.iter().for_each(|&(at, entry)| sizes[at] += by * entry);
                (constant, own_weights[place]) = (constant + by * of_row, (by * own).abs());
            }
            let spread: f64 = sizes.iter().chain(&own_weights).map(|size| size.abs()).sum();
            if constant.abs() > spread {
                return found;
            } else if constant.abs() < 0.2 * spread {
                break;
            }
            weights = sizes;
            weights
                .iter_mut()
                .chain(&mut own_weights)
                .for_each(|size| *size = 1.0 / (size.abs() + 1e-4 * spread));
        }
        Vec::new()
    }

    /// For each of the first unknowns that occurs, the combination that comes nearest to it alone.
    pub fn isolations(&self, first: usize, unknowns: usize) -> Vec<Vec<f64>> {
        let entry = |row: &Vec<(usize, f64)>, at| {
            row.iter().take(first).find(|entry| entry.0 == at).map_or(0.0, |entry| entry.1)
        };
        let columns = (0..first).map(|at| Vec::from_iter(self.entries.iter().map(|row| entry(row, at))));
        let columns = columns.filter(|column| column.iter().any(|&entry| entry != 0.0)).collect();
        // The errors of the linearisation count for more than the other variables, which will be narrowed too.
        let weights: Vec<f64> = (0..unknowns).map(|at| if at < first { 1.0 } else { 4.0 }).collect();
        self.multipliers(&weights, &vec![1.0; self.rows.len()], columns)
    }
}
