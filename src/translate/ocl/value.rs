//! The value of an OCL expression, and its type.

use super::formula::{Guard, Need};
use crate::graph::Term;
use crate::graph::vocabulary::{XSD_BOOLEAN, XSD_INTEGER, XSD_STRING};

#[derive(Clone)]
pub(super) enum Value {
    Constant(Term),
    /// A term of the data, by its variable.
    Node(String),
    /// The length of such a term, which is a string.
    Length(String, Need),
    /// The number of ways to pass the guards.
    Count(Vec<Guard>, Need),
    /// A SPARQL expression that needs no parentheses.
    Computed(String, Type, Need),
}

/// A value, and what it takes to reach it. An expression is invalid where none of its cases applies.
#[derive(Clone)]
pub(super) struct Case {
    pub guards: Vec<Guard>,
    pub value: Value,
}

impl Case {
    pub fn of(value: Value) -> Self {
        Self { guards: Vec::new(), value }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Number,
    /// Asked of an operand. No [`Value::static_type`] is so exact.
    Integer,
    String,
    Boolean,
    Object,
}

impl Type {
    pub fn name(self) -> &'static str {
        ["a number", "an integer", "a string", "a Boolean", "an object"][self as usize]
    }
}

impl Value {
    /// `None` if only the data can tell.
    pub fn static_type(&self) -> Option<Type> {
        Some(match self {
            Self::Node(_) => return None,
            Self::Constant(term) => match term.as_ref().datatype() {
                None => Type::Object,
                Some(XSD_STRING) => Type::String,
                Some(XSD_BOOLEAN) => Type::Boolean,
                Some(_) => Type::Number,
            },
            Self::Length(..) | Self::Count(..) => Type::Number,
            Self::Computed(_, own, _) => *own,
        })
    }

    pub fn need(&self) -> Option<Need> {
        match self {
            Self::Constant(_) | Self::Node(_) => None,
            Self::Length(_, need) | Self::Count(_, need) | Self::Computed(_, _, need) => Some(*need),
        }
    }

    pub fn integer(&self) -> Option<i64> {
        match self {
            Self::Constant(Term::Typed { value, datatype }) if datatype == XSD_INTEGER => value.parse().ok(),
            _ => None,
        }
    }
}

pub(super) fn boolean(value: bool) -> Value {
    Value::Constant(Term::typed(value.to_string(), XSD_BOOLEAN))
}
