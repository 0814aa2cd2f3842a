//! The names in expressions, and what to say when one is wrong.

use super::spelling::{constant_habit, function_habit};
use super::{Resolver, Role};
use crate::diagnostic::{count, list, nearest};
use crate::graph::Function2;
use crate::syntax::{Builtin, Expression, Kind, Meaning, Name, Notation, arity, builtins};

impl Resolver<'_> {
    pub(super) fn size(&mut self, expression: &mut Expression) {
        let outer = std::mem::replace(&mut self.is_in_size, true);
        self.expression(expression);
        self.is_in_size = outer;
    }

    pub(super) fn expression(&mut self, expression: &mut Expression) {
        match &mut expression.kind {
            Kind::Number(..) | Kind::Imaginary(..) => {}
            Kind::Slice(array, ends, _) => self.all(ends.iter_mut().flatten(), array),
            Kind::Block(statements, value) => self.scoped(|this| {
                let helper = this.declaring.clone();
                statements.iter_mut().for_each(|statement| this.statement(statement));
                this.declaring = helper;
                this.expression(value);
            }),
            Kind::Name(name) => self.value(name),
            Kind::Negate(operand) | Kind::Not(operand) | Kind::Listed(operand) => self.expression(operand),
            Kind::Chain(first, rest) => self.all(rest.iter_mut().map(|(_, next)| next), first),
            Kind::Compare(first, rest) => self.all(rest.iter_mut().map(|(_, next)| next), first),
            Kind::Power(first, second) | Kind::Index(first, second) => self.all([&mut **second], first),
            Kind::Call(name, arguments) => self.call(name, arguments, false),
            Kind::Method(name, arguments) => self.call(name, arguments, true),
            Kind::Array(parts) | Kind::All(parts) | Kind::Any(parts) | Kind::Broken(parts) => {
                parts.iter_mut().for_each(|part| self.expression(part));
            }
            Kind::Reduce(_, over, body) => self.scoped(|this| {
                this.open_loop(over);
                this.expression(body);
            }),
            Kind::If(arms, otherwise) => {
                arms.iter_mut().for_each(|(test, value)| self.all([value], test));
                self.expression(otherwise);
            }
        }
    }

    fn all<'a>(&mut self, rest: impl IntoIterator<Item = &'a mut Expression>, first: &mut Expression) {
        self.expression(first);
        for next in rest {
            self.expression(next);
        }
    }

    fn binding(&self, name: &Name) -> Option<(usize, Role)> {
        if let Meaning::Builtin(_) = name.meaning {
            return None;
        }
        let &(binding, _) = self.visible.get(&name.text)?.last()?;
        Some((binding, self.bindings.roles[binding]))
    }

    fn value(&mut self, name: &mut Name) {
        let meaning = match self.binding(name) {
            Some((_, Role::Broken)) => return,
            Some((_, Role::Helper(_))) => None,
            Some((binding, role)) => {
                if matches!(role, Role::Variable | Role::Parameter) {
                    self.bindings.uses.push((name.clone(), role));
                }
                Some(Meaning::Binding(binding))
            }
            None => match builtins(false).find(|(text, _)| *text == name.text) {
                Some((_, builtin)) => arity(builtin).is_none().then_some(Meaning::Builtin(builtin)),
                None => return self.undeclared_value(name),
            },
        };
        match meaning {
            Some(meaning) => name.meaning = meaning,
            None => {
                let help = format!("call it: `{name}(x)`; for a power of its value, write `{name}(x)^2`");
                self.diagnostics.report(name.location, format!("`{name}` is a function, not a number"), help);
            }
        }
    }

    fn call(&mut self, name: &mut Name, arguments: &mut [Expression], is_method: bool) {
        arguments.iter_mut().for_each(|argument| self.expression(argument));
        let (meaning, wanted) = match self.binding(name).filter(|_| !is_method) {
            Some((_, Role::Broken)) => return,
            Some((binding, Role::Helper(wanted))) => (Meaning::Binding(binding), wanted),
            Some((_, role)) => return self.not_a_function(name, role.noun(), arguments),
            None => match builtins(is_method).find(|(text, _)| *text == name.text) {
                Some((_, builtin)) => match arity(builtin) {
                    Some(wanted) => (Meaning::Builtin(builtin), wanted),
                    None => return self.not_a_function(name, "a constant", arguments),
                },
                None => return self.undeclared_function(name, arguments, is_method),
            },
        };
        let takes_any =
            meaning == Meaning::Builtin(Builtin::Notation(Notation::Concat)) && !arguments.is_empty();
        if arguments.len() == wanted || takes_any {
            name.meaning = meaning;
            return;
        }
        let receivers = usize::from(is_method);
        let (takes, has) = (count(wanted - receivers, "argument"), arguments.len() - receivers);
        let letters: Vec<String> = ('a'..='z').take(wanted).skip(receivers).map(String::from).collect();
        let help = match meaning {
            Meaning::Builtin(Builtin::Binary(Function2::Min | Function2::Max)) if arguments.len() > 2 => {
                format!("nest the calls: `{name}(a, {name}(b, c))`")
            }
            Meaning::Builtin(Builtin::Notation(Notation::Sum | Notation::Prod)) => {
                format!("write `{name}(x)` for an array, or `{name}(j in 0..N, x[j])`")
            }
            _ if name.text == "atan" && arguments.len() == 2 => {
                "for the angle of a point, write `atan2(y, x)`".into()
            }
            _ => format!("write `{}{name}({})`", if is_method { "a." } else { "" }, letters.join(", ")),
        };
        self.diagnostics.report(name.location, format!("`{name}` takes {takes}, not {has}"), help);
    }

    fn not_a_function(&mut self, name: &Name, noun: &str, arguments: &[Expression]) {
        let inside = arguments.first().map_or("…".into(), Expression::brief);
        let mut help =
            format!("to multiply, write `{name} * ({inside})`; for an element, `{name}[{inside}]`");
        if builtins(false).any(|(text, builtin)| text == name.text && arity(builtin).is_some()) {
            help = format!("it hides the function of that name; write `({inside}).{name}()`, or rename it");
        }
        self.diagnostics.report(name.location, format!("`{name}` is {noun}, not a function"), help);
    }

    /// Whether an undeclared name still needs a message. One that is only out of order gets it here.
    fn is_news(&mut self, name: &Name) -> bool {
        if !self.diagnostics.wants(name.location) || !self.missing.insert(name.text.clone()) {
            return false;
        }
        if self.declaring.as_ref() == Some(&name.text) {
            let help = "nothing in a system is recursive; for a value of Rust, write `param`";
            self.diagnostics.report(name.location, format!("`{name}` is used in its own declaration"), help);
        } else if self.outermost.contains(&name.text) {
            let message = format!("`{name}` is used before it is declared");
            self.diagnostics.report(name.location, message, "move its declaration above this statement");
        }
        self.diagnostics.wants(name.location)
    }

    /// The visible name, of a function or not, that `name` is most like.
    fn similar(&self, name: &Name, is_function: bool, is_method: bool) -> Option<String> {
        let fits = |bindings: &[(usize, usize)]| {
            let is_helper =
                |&(binding, _): &(usize, usize)| matches!(self.bindings.roles[binding], Role::Helper(_));
            !is_method && bindings.last().map(is_helper) == Some(is_function)
        };
        let own = self.visible.iter().filter(|(_, bindings)| fits(bindings)).map(|(text, _)| text.as_str());
        let built_in = builtins(is_method).filter(|(_, builtin)| arity(*builtin).is_some() == is_function);
        let built_in = built_in.filter(|(text, _)| !text.starts_with('_'));
        let candidates: Vec<&str> = own.chain(built_in.map(|(text, _)| -> &str { text })).collect();
        nearest(&name.text, candidates).map(|similar| format!("did you mean `{similar}`?"))
    }

    fn undeclared_value(&mut self, name: &Name) {
        if !self.is_news(name) {
            return;
        }
        let habit = constant_habit(&name.text).map(String::from);
        let help = habit.or_else(|| self.similar(name, false, false)).unwrap_or_else(|| {
            if self.is_in_size {
                return format!(
                    "a macro cannot see the value of a Rust `const`; write `const {name} = 10;` in the system, \
                     or list the sizes of a family: `struct Name<{name} in [10, 20]>`"
                );
            }
            let known = match self.variables.len() {
                0 => String::new(),
                1 => format!("the variable is `{}`; ", self.variables[0]),
                _ => format!("the variables are {}; ", list(self.variables.iter())),
            };
            format!("{known}`var {name} in [a, b];` declares another; a value of Rust is a `param {name}`")
        });
        self.diagnostics.report(name.location, format!("`{name}` is not declared"), help);
    }

    fn undeclared_function(&mut self, name: &Name, arguments: &[Expression], is_method: bool) {
        let texts: Vec<String> = arguments.iter().take(2).map(Expression::brief).collect();
        let first = texts.first().map_or("x", String::as_str);
        let help = if is_method && matches!(self.binding(name), Some((_, Role::Helper(_)))) {
            format!("a helper is no method: write `{name}({first})`")
        } else if self.is_news(name) {
            function_habit(&name.text, first, texts.get(1).map(String::as_str))
                .or_else(|| self.similar(name, true, is_method))
                .unwrap_or_else(|| format!("a system cannot call Rust; define it here: `fn {name}(a) = …;`"))
        } else {
            return;
        };
        self.diagnostics.report(name.location, format!("there is no function `{name}`"), help);
    }
}
