//! Runs the kernels of a network's plan.

use newton_core::system::network::{Compiled, Evaluation, KernelLanes, Network, Projection, SumStage};

use super::written::Interpreter;
use crate::network::Stage;

impl Compiled for Interpreter {
    fn network(&self) -> &Network<'_> {
        self.planned().borrow_dependent()
    }

    fn exact_text(&self) -> &str {
        self.text()
    }

    fn evaluate<L: KernelLanes>(&self, pass: &mut Evaluation<'_, L>) {
        for (operation, steps) in &self.planned().borrow_owner().runs {
            L::evaluate_named(pass, *operation, steps.start, steps.end);
        }
    }

    fn project<L: KernelLanes>(&self, pass: &mut Projection<'_, L>) {
        let kernels = &self.planned().borrow_owner().kernels;
        while let Some(kernel) = pass.kernel() {
            for stage in &kernels[kernel as usize] {
                match *stage {
                    Stage::Rows => pass.rows(),
                    Stage::Forward(operation) => L::project_named(pass, operation, SumStage::Forward),
                    Stage::Guarded(operation) => L::project_named(pass, operation, SumStage::Guarded),
                    Stage::Backward(operation) => L::project_named(pass, operation, SumStage::Backward),
                }
            }
        }
    }
}
