//! A hash of a system's mathematics, by which a checkpoint recognises its system.
//!
//! Files outlive releases, so the encoding here never changes. It reads the structure of each expression,
//! and neither the numbering of the graph, nor any name, nor anything that is generated.

use super::FlatModel;
use crate::graph::Node;

/// The 64-bit FNV-1a hash.
struct Hash(u64);

impl Hash {
    fn of(text: &str) -> Self {
        let mut hash = Self(0xcbf2_9ce4_8422_2325);
        hash.bytes(text.as_bytes());
        hash
    }

    fn bytes(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
    }

    fn word(&mut self, word: u64) {
        self.bytes(&word.to_le_bytes());
    }
}

impl FlatModel {
    /// The hash that new files get. It is the same in every release that gives the text the same solutions.
    pub fn fingerprint(&self) -> u64 {
        self.former
            .filter(|former| former.is_equivalent)
            .map_or_else(|| self.hash(), |former| former.fingerprint)
    }

    /// The hash in older files, which is most often the same.
    pub fn former_fingerprint(&self) -> u64 {
        self.former.map_or_else(|| self.hash(), |former| former.fingerprint)
    }

    /// A hash of the bounds, the relations and any objective.
    fn hash(&self) -> u64 {
        let bounds = self.variables.iter().flat_map(|variable| [variable.lower, variable.upper]);
        let roots: Vec<_> = bounds.clone().flatten().chain(self.values()).chain(self.cost()).collect();
        let mut hashes = vec![0; self.graph.len()];
        for id in self.graph.reachable(&roots) {
            let node = self.graph.node(id);
            let mut hash = operation(node);
            node.operands().for_each(|operand| hash.word(hashes[operand.index()]));
            hashes[id.index()] = hash.0;
        }
        let mut hash = Hash::of(&format!("{} {}", self.variables.len(), self.parameters));
        bounds.for_each(|bound| hash.word(bound.map_or(0, |id| hashes[id.index()])));
        for relation in &self.relations {
            hash.word(hashes[relation.value.index()]);
            hash.bytes(relation.sense.symbol().as_bytes());
        }
        self.cost().into_iter().for_each(|cost| hash.word(hashes[cost.index()]));
        hash.0
    }
}

fn operation(node: &Node) -> Hash {
    match node {
        Node::Number(number) => Hash::of(&number.to_string()),
        Node::Pi => Hash::of("pi"),
        Node::Variable(index) => Hash::of(&format!("x{index}")),
        Node::Parameter(index) => Hash::of(&format!("p{index}")),
        Node::Total(_) => Hash::of("total"),
        Node::Neg(_) => Hash::of("neg"),
        Node::Add(..) => Hash::of("+"),
        Node::Sub(..) => Hash::of("-"),
        Node::Mul(..) => Hash::of("*"),
        Node::Div(..) => Hash::of("/"),
        Node::Powi(_, exponent) => Hash::of(&format!("^{exponent}")),
        Node::Unary(function, _) => Hash::of(function.name()),
        Node::Binary(function, ..) => Hash::of(function.name()),
        Node::Choose { strict, .. } => Hash::of(if *strict { "if<" } else { "if<=" }),
        Node::AbsSlope(_) | Node::OrEntire(_) | Node::Opaque(_) => unreachable!("only kernels have these"),
    }
}
