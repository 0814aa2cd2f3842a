//! A model as a Minibex file.

use std::fmt::Write;

use newton_core::arithmetic::Peer;
use rustc_hash::FxHashSet;

use super::functions::lacked_functions;
use super::restate::{Refusal, restate};
use super::{Dialect, Infix, in_functions_of, lacked_function};
use crate::graph::{Id, Node};
use crate::model::{Declaration, FlatModel, Sense};

/// The words of Minibex, in lower case, with the operators that Ibex adds to it.
const RESERVED: &str = "abs acos acosh asin asinh atan atan2 atanh atanhc atanhccc begin ceil chi constants \
    constraints cos cosh cross_product diff end erf exp floor for function in inf integer ln max mid min \
    minimize oo parameters pi pow return sign sin sinc sinh sqr sqrt sum sup tan tanh trace variables";

/// A Minibex file, but for the values of the parameters.
#[derive(Debug)]
pub struct Minibex {
    /// The name of the constant for each element of the parameters.
    pub constants: Vec<String>,
    /// The rest of the file, from `Variables` on.
    pub body: String,
}

impl From<Refusal> for Minibex {
    /// A file that holds the reason alone, so that no reader takes it for a model.
    fn from(refusal: Refusal) -> Self {
        Self { constants: Vec::new(), body: format!("// Not exported: {refusal}.\n") }
    }
}

/// Restates a model, with its variables and its relations in their order.
pub fn minibex(model: &FlatModel) -> Result<Minibex, Refusal> {
    // Minibex has a word of its own for integers.
    let (integers, written) =
        (&model.integers, (!model.integers.is_empty()).then(|| model.without_integers()));
    let model = &*restate(in_functions_of(written.as_ref().unwrap_or(model), Peer::Ibex))?;
    let mut names = Names::of(model);
    let declared: Vec<(String, &Declaration)> =
        model.names.iter().map(|at| (names.of_declared(&at.name), at)).collect();
    let variables: Vec<String> = declared.iter().flat_map(|(name, at)| elements(name, at)).collect();
    let constants: Vec<String> = (0..model.parameters as u32)
        .map(|element| names.of_declared(&Declaration::of_element(&model.parameter_names, element).1))
        .collect();
    let shared = names.free_prefix();
    let dialect = Dialect { peer: Peer::Ibex, variables: &variables, parameters: &constants, shared: None };

    let (mut body, domains) = (warning(model) + "Variables\n", domains(model, &dialect));
    for (name, declaration) in &declared {
        let _ = match &domains[declaration.borrowed().elements()] {
            [] => Ok(()),
            [only] => writeln!(body, "  {name} in {only};"),
            all @ [first, ..] if all.iter().all(|domain| domain == first) => {
                writeln!(body, "  {name}[{}] in {first};", all.len())
            }
            all => writeln!(body, "  {name}[{}] in ({});", all.len(), all.join("; ")),
        };
    }

    if let Some(cost) = model.cost() {
        let infix = Infix::of(&model.graph, &[cost], &Dialect { shared: Some(&shared), ..dialect });
        if model.objective.is_some_and(|objective| objective.maximises) {
            body += "// Minibex only minimises: the model's maximum is the negative of this minimum.\n";
        }
        body += &objective(&infix, &declared, &shared);
        if model.relations.is_empty() && integers.is_empty() {
            return Ok(Minibex { constants, body });
        }
    }

    // A difference of two sides reads better as those sides.
    let sides = |value: Id| match *model.graph.node(value) {
        Node::Sub(left, right) => vec![left, right],
        _ => vec![value],
    };
    let roots: Vec<Id> = model.relations.iter().flat_map(|relation| sides(relation.value)).collect();
    let infix = Infix::of(&model.graph, &roots, &Dialect { shared: Some(&shared), ..dialect });
    body += "Constraints\n";
    infix.shared.iter().for_each(|(name, formula)| _ = writeln!(body, "  {name} = {formula};"));
    let mut formulas = infix.roots.iter().map(String::as_str);
    for relation in &model.relations {
        let mut sides = formulas.by_ref().take(sides(relation.value).len());
        let symbol = if relation.sense == Sense::Equal { "=" } else { relation.sense.symbol() };
        let _ = writeln!(body, "  {} {symbol} {};", sides.next().unwrap_or("0"), sides.next().unwrap_or("0"));
    }
    integers.iter().for_each(|&at| _ = writeln!(body, "  integer({});", variables[at as usize]));
    Ok(Minibex { constants, body: body + "end\n" })
}

/// The block `Minimize`. It can name no part of its formula, so one with shared parts becomes a function.
fn objective(infix: &Infix, declared: &[(String, &Declaration)], function: &str) -> String {
    let formula = infix.roots.concat();
    if infix.shared.is_empty() {
        return format!("Minimize\n  {formula};\n");
    }
    let lengths =
        declared.iter().map(|(name, at)| (name, at.borrowed().elements().len())).filter(|pair| pair.1 > 0);
    let (arguments, names): (Vec<_>, Vec<_>) = lengths
        .map(|(name, length)| {
            (if length == 1 { name.clone() } else { format!("{name}[{length}]") }, name.as_str())
        })
        .unzip();
    let parts: String =
        infix.shared.iter().map(|(name, formula)| format!("  {name} = {formula};\n")).collect();
    let (arguments, names) = (arguments.join(", "), names.join(", "));
    format!(
        "function {function}({arguments})\n{parts}  return {formula};\nend\nMinimize\n  {function}({names});\n"
    )
}

/// A comment that says why Ibex will not read the file, if it will not. Our own reader does.
fn warning(model: &FlatModel) -> String {
    let comment = |name| format!("// Ibex refuses this file: it has no function `{name}`.\n");
    lacked_function(model, Peer::Ibex).map(comment).unwrap_or_default()
}

/// `[a, b]` for each variable.
fn domains(model: &FlatModel, dialect: &Dialect<'_>) -> Vec<String> {
    let mut formulas = Infix::of(&model.graph, &model.bounds(), dialect).roots.into_iter();
    let mut next =
        |bound: Option<Id>, infinity: &str| bound.and_then(|_| formulas.next()).unwrap_or(infinity.into());
    model
        .variables
        .iter()
        .map(|at| format!("[{}, {}]", next(at.lower, "-oo"), next(at.upper, "+oo")))
        .collect()
}

/// Any array becomes a vector, row by row.
fn elements(name: &str, declaration: &Declaration) -> Vec<String> {
    match declaration.borrowed().elements().len() {
        1 => vec![name.into()],
        count => (1..=count).map(|index| format!("{name}({index})")).collect(),
    }
}

/// Gives out names that Minibex allows, each once.
struct Names {
    /// The user's own names that need no change, and those given out.
    taken: FxHashSet<String>,
    /// The functions that the file calls by our names, which a name of the user's would hide.
    functions: FxHashSet<&'static str>,
}

impl Names {
    fn of(model: &FlatModel) -> Self {
        let names =
            model.names.iter().chain(&model.parameter_names).map(|declaration| declaration.name.clone());
        let functions = lacked_functions(model, Peer::Ibex).collect();
        Self { taken: names.filter(|name| is_allowed(name)).collect(), functions }
    }

    /// `θ` becomes `u3b8`, `a[2]` becomes `a_2`, and `end` becomes `end_`.
    fn of_declared(&mut self, name: &str) -> String {
        if is_allowed(name) && !self.functions.contains(name) {
            return name.into();
        }
        let spell = |letter: char| match letter {
            '[' => "_".into(),
            ']' => String::new(),
            _ if letter.is_ascii() => letter.to_string(),
            _ => format!("u{:x}", u32::from(letter)),
        };
        let mut name: String = name.chars().map(spell).collect();
        while !is_allowed(&name) || !self.taken.insert(name.clone()) {
            name.push('_');
        }
        name
    }

    fn free_prefix(&self) -> String {
        let mut prefix = String::from("shared");
        while self.taken.iter().any(|name| name.starts_with(&prefix)) {
            prefix.push('_');
        }
        prefix
    }
}

fn is_allowed(name: &str) -> bool {
    name.bytes().all(|byte| byte == b'_' || byte.is_ascii_alphanumeric())
        && !RESERVED.split(' ').any(|word| name.eq_ignore_ascii_case(word))
}
