//! Variables with their bounds, parameters, and named values.

use super::{Expanded, Expander, Revision, Value};
use crate::diagnostic::{Location, Reported, count};
use crate::graph::{Dependence, Id, Node};
use crate::limits::{DIMENSIONS, VARIABLES};
use crate::model::{Declaration, Variable};
use crate::syntax::{Declared, Dimension, Domain, Expression, Set};

/// Makes the element at the given indices.
type Element<'f, Expander> = &'f mut dyn FnMut(&mut Expander, &[u32]) -> Expanded<Value>;

impl<'a> Expander<'a, '_> {
    /// The lengths of a declaration, which comes on top of `taken` elements.
    fn shape(&mut self, declared: &'a Declared, taken: usize) -> Expanded<Vec<u32>> {
        let (mut shape, mut elements) = (Vec::new(), 1 + usize::from(declared.set == Set::Complex));
        for dimension in &declared.dimensions {
            let length = self.length(dimension)?;
            // An empty array still has its rows.
            elements = elements.saturating_mul(length.max(1));
            shape.push(length as u32);
        }
        if elements.saturating_add(taken) > VARIABLES {
            let message = format!("`{}` passes the limit of {VARIABLES} elements", declared.name);
            let help =
                "the limit holds for all variables together, for all parameters, and for any other array";
            return Err(self.fail(declared.name.location, message, help));
        }
        if self.depth == 0 {
            self.outermost = declared.name.location;
        }
        self.spend(elements as u64).map(|()| shape)
    }

    fn length(&mut self, dimension: &'a Dimension) -> Expanded<usize> {
        let (length, location) = match dimension {
            Dimension::Length(length) => (self.integer(length, "a length")?, length.location),
            Dimension::Indexed(over) => {
                let range = self.range(over)?;
                if range.start != 0 {
                    let help =
                        format!("write `{0} in 0..N`, and `{0} + 1` where you count from 1", over.index);
                    return Err(self.fail(over.start.location, "the indices of an array start at 0", help));
                }
                (range.end, over.end.location)
            }
        };
        let message = || format!("an array cannot have {length} elements");
        usize::try_from(length).map_err(|_| self.fail(location, message(), "write a length from 0 up"))
    }

    /// An array of the given shape. `indices` leads to the part that is being made.
    fn tabulate(
        &mut self,
        declared: &'a Declared,
        shape: &[u32],
        indices: &mut Vec<u32>,
        element: Element<'_, Self>,
    ) -> Expanded<Value> {
        let Some(&length) = shape.get(indices.len()) else { return element(self, indices) };
        let (dimension, outer) = (&declared.dimensions[indices.len()], self.output.context.0.len());
        let elements = (0..length).map(|index| {
            if let Dimension::Indexed(over) = dimension {
                self.enter(&over.index, index.into());
            }
            indices.push(index);
            let value = self.tabulate(declared, shape, indices, element);
            indices.pop();
            self.output.context.0.truncate(outer);
            value
        });
        elements.collect::<Expanded<_>>().map(Value::Array)
    }

    pub(super) fn variable(&mut self, declared: &'a Declared, domain: Option<&'a Domain>) -> Expanded<()> {
        let first = self.output.model.variables.len();
        let (shape, is_complex) = (self.shape(declared, first)?, declared.set == Set::Complex);
        let parts = shape.iter().copied().chain(is_complex.then_some(Declaration::PARTS));
        self.output.model.names.push(declaration(declared, parts.collect(), first));
        let mut result = Ok(());
        let set =
            if declared.was_real && !self.is_revised(Revision::Solutions) { Set::Real } else { declared.set };
        let value = self.tabulate(declared, &shape, &mut Vec::new(), &mut |this, indices| {
            // Wrong bounds leave the variable usable, so that the relations are still checked.
            let mut parts = [Variable { lower: None, upper: None }; 2];
            if let (Some(domain), Ok(())) = (domain, result) {
                result = this.bounds(domain, &shape, indices, is_complex).map(|bounds| parts = bounds);
            }
            let (number, model) = (this.output.model.variables.len() as u32, &mut this.output.model);
            model.variables.extend(&parts[..1 + usize::from(is_complex)]);
            match set {
                Set::Real if this.reading.integers.binary_search(&number).is_err() => {}
                Set::Real | Set::Integer => model.integers.push(number),
                Set::Angle => model.angles.push(number),
                Set::Complex => return Ok(this.complex_variable(number)),
            }
            Ok(Value::Real(model.graph.add(Node::Variable(number))))
        });
        self.bind(&declared.name, value);
        result
    }

    /// The bounds of one element. Unless it is complex, they stand twice.
    fn bounds(
        &mut self,
        domain: &'a Domain,
        shape: &[u32],
        indices: &[u32],
        is_complex: bool,
    ) -> Expanded<[Variable; 2]> {
        let (lower, upper) = match domain {
            Domain::Between(lower, upper) => (lower, upper),
            Domain::Each(domains, location) => {
                self.match_length(domains.len(), shape, *location, "domain")?;
                return self.bounds(&domains[indices[0] as usize], &shape[1..], &indices[1..], is_complex);
            }
        };
        let ends = [lower, upper].map(|bound| self.bound(bound, shape, indices, is_complex));
        let [Ok(least), Ok(most)] = ends else { return Err(Reported) };
        if is_complex {
            return self.rectangle([least, most], lower.location.to(upper.location));
        }
        let graph = &mut self.output.model.graph;
        let is_empty = match (&least, &most) {
            (Value::Infinity { is_negative: false }, _) | (_, Value::Infinity { is_negative: true }) => true,
            (&Value::Real(least), &Value::Real(most)) => {
                let width = graph.add(Node::Sub(most, least));
                graph.is_below_zero(width, true) == Some(true)
            }
            _ => false,
        };
        if is_empty {
            let model = &self.output.model;
            let (_, name) = Declaration::of_element(&model.names, model.variables.len() as u32);
            let help = "the lower bound comes first, and must not be above the upper one, nor be `inf`";
            return Err(self.fail(
                lower.location.to(upper.location),
                format!("the domain of `{name}` is empty"),
                help,
            ));
        }
        let finite = |value| if let Value::Real(id) = value { Some(id) } else { None };
        Ok([Variable { lower: finite(least), upper: finite(most) }; 2])
    }

    fn bound(
        &mut self,
        bound: &'a Expression,
        shape: &[u32],
        indices: &[u32],
        is_complex: bool,
    ) -> Expanded<Value> {
        let value = self.value(bound)?;
        let value = self.select(value, shape, indices, bound.location, "bound")?;
        match value {
            Value::Real(id) => self.require(id, Dependence::Parameters, bound.location, "a bound")?,
            Value::Array(ref elements) => self.match_length(elements.len(), &[], bound.location, "bound")?,
            Value::Complex(_) if !is_complex => {
                return Err(self.fail(
                    bound.location,
                    "a real variable has a complex bound",
                    "declare it with `complex`",
                ));
            }
            Value::Complex(_) | Value::Infinity { .. } => {}
        }
        Ok(value)
    }

    /// The part of `value` that belongs to one element. What is no array holds for all that is below it.
    fn select(
        &mut self,
        mut value: Value,
        shape: &[u32],
        indices: &[u32],
        at: Location,
        noun: &str,
    ) -> Expanded<Value> {
        for (level, &index) in indices.iter().enumerate() {
            if let Value::Array(elements) = &value {
                self.match_length(elements.len(), &shape[level..], at, noun)?;
                value = elements[index as usize].clone();
            }
        }
        Ok(value)
    }

    fn match_length(&mut self, length: usize, shape: &[u32], location: Location, noun: &str) -> Expanded<()> {
        let wanted = match shape.first() {
            Some(&wanted) if wanted as usize == length => return Ok(()),
            Some(&wanted) => count(wanted as usize, "element"),
            None => "a single number".into(),
        };
        let message = format!("this is an array of {}, for {wanted}", count(length, noun));
        Err(self.fail(location, message, format!("give one {noun} for all, or one for each element")))
    }

    pub(super) fn parameter(&mut self, declared: &'a Declared) -> Expanded<()> {
        let first = self.output.model.parameters;
        let shape = self.shape(declared, first)?;
        let value = self.tabulate(declared, &shape, &mut Vec::new(), &mut |this, _| {
            let model = &mut this.output.model;
            model.parameters += 1;
            Ok(Value::Real(model.graph.add(Node::Parameter(model.parameters as u32 - 1))))
        });
        self.output.model.parameter_names.push(declaration(declared, shape, first));
        self.bind(&declared.name, value);
        Ok(())
    }

    /// The value of a `const` or a `let`, with its reals in order, and its shape if it is rectangular.
    fn definition(
        &mut self,
        declared: &'a Declared,
        expression: &'a Expression,
    ) -> Expanded<(Value, Flattened)> {
        let shape = self.shape(declared, 0)?;
        let is_indexed =
            declared.dimensions.iter().any(|dimension| matches!(dimension, Dimension::Indexed(_)));
        let common = if is_indexed { None } else { Some(self.value(expression)?) };
        let value = self.tabulate(declared, &shape, &mut Vec::new(), &mut |this, indices| match &common {
            Some(value) => this.select(value.clone(), &shape, indices, expression.location, "value"),
            None => this.value(expression),
        })?;
        let mut flattened =
            Flattened { numbers: Vec::new(), shape: Vec::new(), depth: None, is_regular: true };
        self.flatten(&value, 0, &mut flattened, expression.location)?;
        Ok((value, flattened))
    }

    fn flatten(
        &mut self,
        value: &Value,
        depth: usize,
        flattened: &mut Flattened,
        location: Location,
    ) -> Expanded<()> {
        self.spend(1)?;
        match value {
            Value::Real(_) | Value::Complex(_) => {
                flattened.is_regular &= *flattened.depth.get_or_insert(depth) == depth;
                flattened.numbers.push(match *value {
                    Value::Complex(number) => (number.parts[0], Some(number.parts[1])),
                    _ => (self.real_for("let", value, location)?, None),
                });
            }
            Value::Infinity { .. } => flattened.is_regular = false,
            Value::Array(_) if depth == DIMENSIONS => {
                let message = format!("this array has more than the limit of {DIMENSIONS} indices");
                return Err(self.fail(location, message, "merge some of them"));
            }
            Value::Array(elements) => {
                if flattened.shape.len() == depth {
                    flattened.shape.push(elements.len() as u32);
                }
                flattened.is_regular &= flattened.shape[depth] as usize == elements.len();
                elements
                    .iter()
                    .try_for_each(|element| self.flatten(element, depth + 1, flattened, location))?;
            }
        }
        Ok(())
    }

    pub(super) fn constant(&mut self, declared: &'a Declared, expression: &'a Expression) -> Expanded<()> {
        let value = self.definition(declared, expression).and_then(|(value, flattened)| {
            let mut reals = flattened.numbers.into_iter().flat_map(|(re, im)| std::iter::once(re).chain(im));
            reals.try_for_each(|id| {
                self.require(id, Dependence::Constant, expression.location, "a `const`")
            })?;
            Ok(value)
        });
        self.bind(&declared.name, value.clone());
        value.map(drop)
    }

    pub(super) fn named_value(
        &mut self,
        declared: &'a Declared,
        value: &'a Expression,
        is_outermost: bool,
    ) -> Expanded<()> {
        let (value, flattened) =
            self.definition(declared, value).inspect_err(|_| self.bind(&declared.name, Err(Reported)))?;
        self.bind(&declared.name, Ok(value));
        if is_outermost
            && flattened.is_regular
            && flattened.depth.is_none_or(|depth| depth == flattened.shape.len())
        {
            let model = &mut self.output.model;
            // One complex element makes all so.
            let zero = flattened.numbers.iter().any(|(_, im)| im.is_some()).then(|| model.graph.number(0));
            let shape = flattened.shape.into_iter().chain(zero.map(|_| Declaration::PARTS));
            model.let_names.push(declaration(declared, shape.collect(), model.lets.len()));
            model.lets.extend(
                flattened.numbers.into_iter().flat_map(|(re, im)| std::iter::once(re).chain(im.or(zero))),
            );
        }
        Ok(())
    }
}

struct Flattened {
    /// Each with its imaginary part, if it has one.
    numbers: Vec<(Id, Option<Id>)>,
    /// The length of the first array at each depth.
    shape: Vec<u32>,
    /// The depth of the first real.
    depth: Option<usize>,
    /// Whether all agree with those, and none is infinite.
    is_regular: bool,
}

fn declaration(declared: &Declared, shape: Vec<u32>, first: usize) -> Declaration {
    Declaration { name: declared.name.text.clone(), shape, first: first as u32 }
}
