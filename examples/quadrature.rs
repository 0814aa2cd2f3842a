//! The nodes and weights of Gauss's rule on five points, found and proved by the compiler.

newton::system! {
    /// The nodes are the roots of a Legendre polynomial, and each weight follows from the derivative there.
    struct Gauss {
        var node in [-1, 1];
        var weight in [0, 2];
        let legendre = (63 * node^5 - 70 * node^3 + 15 * node) / 8;
        legendre == 0;
        weight * (1 - node^2) * diff(legendre, node)^2 == 2;
        assert solutions == 5;
    }
}

/// Nothing is solved at run time.
const RULE: [[f64; 2]; 5] = Gauss::POINTS;

/// The integral from -1 to 1, which is exact for a polynomial of a degree up to 9.
fn integral(function: impl Fn(f64) -> f64) -> f64 {
    RULE.iter().map(|&[node, weight]| weight * function(node)).sum()
}

fn main() {
    for [node, weight] in Gauss::SOLUTIONS {
        println!("node {node}, weight {weight}");
    }
    println!("the integral of the cosine is about {}", integral(f64::cos));
}

#[test]
fn the_rule_is_exact_for_the_eighth_power() {
    assert_eq!(RULE[2], [0.0, 128.0 / 225.0]);
    assert!((integral(|x| x.powi(8)) - 2.0 / 9.0).abs() < 2e-16);
}
