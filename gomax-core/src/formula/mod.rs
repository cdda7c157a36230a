//! The language's expressions on their own, over real numbers and names that the caller looks up.
//!
//! `/` does not round, `floor(a)` does, and `:` may stand for a comma, which a message box cannot hold.
//!
//! ```
//! use gomax_core::formula::{Formula, Functions};
//!
//! let formula = Formula::parse("min(x / 4 : 10) + floor(1.5)", &Functions::NONE)?;
//! assert_eq!(formula.evaluate(&|_| Ok::<_, ()>(3.0)), Ok(Some(1.75)));
//! # Ok::<(), gomax_core::ModelError>(())
//! ```

mod check;

use alloc::{boxed::Box, string::String, vec::Vec};

use crate::{ModelError, model::Binary, syntax::lone_expression};

/// An expression that has been parsed and whose types agree. A truth value is 1 or 0.
#[derive(Clone, Debug)]
pub struct Formula(Node);

/// The caller's own functions. Each takes a name and then numbers, as in `cell(grid : 1 : 2)`.
pub struct Functions(
    /// The name of each in lower case, how many numbers it takes, and an example.
    pub &'static [(&'static str, usize, &'static str)],
);

impl Functions {
    /// Only the language's own.
    pub const NONE: Self = Self(&[]);
}

/// A value that a formula asks its caller for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Lookup<'a> {
    /// The function that `name` is given to, unless it stands alone.
    pub function: Option<&'static str>,
    /// The name.
    pub name: &'a str,
    /// The function's numbers.
    pub numbers: &'a [f64],
}

#[derive(Clone, Debug)]
enum Node {
    Constant(f64),
    Lookup(Option<&'static str>, String, Vec<Node>),
    Apply(fn(f64) -> f64, Box<Node>),
    Chain(Box<Node>, Vec<(Binary, Node)>),
    /// Whether a number is in one of the ranges, each of a first value, a last one and a step.
    In(Box<Node>, Vec<[f64; 3]>),
    /// A condition, and the values where it holds and where it does not.
    If(Box<[Node; 3]>),
    /// The first operand that has this value decides; `&&` is decided by 0 and `||` by 1.
    Junction(f64, Vec<Node>),
}

impl Formula {
    /// Parses and checks `text`.
    pub fn parse(text: &str, functions: &Functions) -> Result<Self, ModelError> {
        let with_commas = text.replace(':', ",");
        match lone_expression(&with_commas).and_then(|expr| functions.typed(&expr)) {
            Ok((_, node)) => Ok(Self(node)),
            Err(fault) => {
                let error = fault.locate(text);
                Err(ModelError { message: error.message.replace("the end of the file", "nothing more"), ..error })
            }
        }
    }

    /// Its value, or nothing if it divides by zero or overflows.
    pub fn evaluate<E>(&self, look_up: &impl Fn(Lookup<'_>) -> Result<f64, E>) -> Result<Option<f64>, E> {
        self.0.value(look_up).map(Some).or_else(|cause| cause.map_or(Ok(None), Err))
    }

    /// All that it may ask for, without the functions' numbers.
    pub fn lookups(&self) -> Vec<Lookup<'_>> {
        let (mut found, mut unseen) = (Vec::new(), Vec::from([&self.0]));
        while let Some(node) = unseen.pop() {
            match node {
                Node::Constant(_) => {}
                Node::Lookup(function, name, operands) => {
                    found.push(Lookup { function: *function, name, numbers: &[] });
                    unseen.extend(operands);
                }
                Node::Apply(_, operand) | Node::In(operand, _) => unseen.push(operand),
                Node::Chain(first, others) => unseen.extend(others.iter().map(|(_, next)| next).chain([&**first])),
                Node::Junction(_, operands) => unseen.extend(operands),
                Node::If(operands) => unseen.extend(&**operands),
            }
        }
        found
    }
}

impl Node {
    /// An error that is nothing is a result that is not finite.
    fn value<E>(&self, look_up: &impl Fn(Lookup<'_>) -> Result<f64, E>) -> Result<f64, Option<E>> {
        // Adding zero turns -0 into 0, which hosts would print with its sign.
        let finite = |value: f64| if value.is_finite() { Ok(value + 0.0) } else { Err(None) };
        finite(match self {
            Self::Constant(value) => *value,
            Self::Lookup(function, name, operands) => {
                let numbers: Vec<_> =
                    operands.iter().map(|operand| operand.value(look_up)).collect::<Result<_, _>>()?;
                look_up(Lookup { function: *function, name, numbers: &numbers })?
            }
            Self::Apply(function, operand) => function(operand.value(look_up)?),
            Self::Chain(first, others) => {
                others.iter().try_fold(first.value(look_up)?, |left, (operation, right)| {
                    finite(operation.on_reals(left, right.value(look_up)?))
                })?
            }
            Self::In(operand, ranges) => {
                let value = operand.value(look_up)?;
                let has =
                    |&[first, last, step]: &[f64; 3]| (first..=last).contains(&value) && (value - first) % step == 0.0;
                ranges.iter().any(has).into()
            }
            Self::If(operands) => operands[if operands[0].value(look_up)? == 0.0 { 2 } else { 1 }].value(look_up)?,
            Self::Junction(deciding, operands) => {
                for operand in operands {
                    if operand.value(look_up)? == *deciding {
                        return Ok(*deciding);
                    }
                }
                1.0 - deciding
            }
        })
    }
}
