//! A part of the graph, laid out for evaluation.

use newton_core::arithmetic::Number;
use rustc_hash::FxHashMap;

use super::{Graph, Id, Literal, Node};

#[derive(Clone, Debug)]
pub(super) enum Instruction {
    Literal(Literal),
    /// Its operands are places on the tape.
    Operation(Node),
}

/// The operations that some roots need, in order, with their constants worked out.
#[derive(Clone, Debug)]
pub struct Tape {
    pub(super) instructions: Vec<Instruction>,
    pub(super) roots: Vec<Id>,
}

impl Tape {
    /// Records what `roots` need.
    pub fn new(graph: &Graph, roots: &[Id]) -> Self {
        let nodes = graph.reachable_until(roots, |id| graph.is_literal(id));
        let places: FxHashMap<Id, Id> = nodes.iter().copied().zip((0..).map(Id)).collect();
        let instruction = |&id| match graph.literal(id) {
            Some(literal) => Instruction::Literal(literal),
            None => Instruction::Operation(graph.node(id).map(|operand| places[&operand])),
        };
        Self {
            instructions: nodes.iter().map(instruction).collect(),
            roots: roots.iter().map(|root| places[root]).collect(),
        }
    }

    /// The value of each root.
    pub fn run<T: Number>(&self, variables: &[T], parameters: &[T]) -> Vec<T> {
        self.run_with(|index| variables[index], |index| parameters[index])
    }

    /// The value of each root, where functions give the variables and the parameters.
    pub fn run_with<T: Number>(
        &self,
        variable: impl Fn(usize) -> T,
        parameter: impl Fn(usize) -> T,
    ) -> Vec<T> {
        let values = self.values_with(variable, parameter);
        self.roots.iter().map(|root| values[root.index()]).collect()
    }

    /// The number of instructions.
    pub fn size(&self) -> usize {
        self.instructions.len()
    }

    /// Hands the number and the value of each root to `each`. A short tape needs no allocation.
    pub fn visit<T: Number>(
        &self,
        variable: impl Fn(usize) -> T,
        parameter: impl Fn(usize) -> T,
        mut each: impl FnMut(usize, T),
    ) {
        let (mut short, mut long) = ([T::exact(0.0); 48], Vec::new());
        let values = short.get_mut(..self.size()).unwrap_or_else(|| {
            long.resize(self.size(), T::exact(0.0));
            &mut long
        });
        self.fill(values, variable, parameter);
        self.roots.iter().enumerate().for_each(|(place, root)| each(place, values[root.index()]));
    }

    /// The value of each instruction.
    pub(super) fn values_with<T: Number>(
        &self,
        variable: impl Fn(usize) -> T,
        parameter: impl Fn(usize) -> T,
    ) -> Vec<T> {
        let mut values = vec![T::exact(0.0); self.size()];
        self.fill(&mut values, variable, parameter);
        values
    }

    fn fill<T: Number>(
        &self,
        values: &mut [T],
        variable: impl Fn(usize) -> T,
        parameter: impl Fn(usize) -> T,
    ) {
        for (place, instruction) in self.instructions.iter().enumerate() {
            values[place] = match instruction {
                Instruction::Literal(literal) => literal.value(),
                Instruction::Operation(Node::Variable(index) | Node::Opaque(index)) => {
                    variable(*index as usize)
                }
                Instruction::Operation(Node::Parameter(index)) => parameter(*index as usize),
                Instruction::Operation(node) => node.apply(|place| values[place.index()], &[], &[]),
            };
        }
    }
}
