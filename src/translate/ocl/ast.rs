//! OCL as it was written.

use crate::graph::Term;
use crate::text::Span;

pub(super) struct Clause {
    /// The context's class, without its packages.
    pub class: String,
    /// Another name for `self`, from `context p : Person`.
    pub alias: Option<String>,
    /// Whether the context is an operation or a property, which `class` then names.
    pub is_of_feature: bool,
    pub name: Option<String>,
    /// From the keyword to the end of the body.
    pub span: Span,
    /// [`Form::Foreign`] for a clause that is no invariant.
    pub body: Expr,
}

pub(super) struct Expr {
    pub form: Form,
    pub operands: Vec<Expr>,
    pub span: Span,
    /// The levels from here down to the deepest leaf.
    pub height: usize,
}

pub(super) enum Form {
    Literal(Term),
    Null,
    /// A variable, a type, or a property of [`IMPLICIT`].
    Name(String),
    /// The last name of `A::b`.
    Qualified(String),
    /// Of the one operand.
    Property(String),
    /// An operator, or an operation whose first operand stands before the dot. `and` and `or` take any number.
    Call(String),
    /// An operation on a collection, the first operand, with the variables before `|`.
    Arrow(String, Vec<String>),
    If,
    /// The variable's value, and the expression in which it stands for that.
    Let(String),
    Collection,
    /// OCL that no target has a translation for, named for a message.
    Foreign(String),
}

/// The name of what a bare property belongs to: the element of the nearest iterator without a variable, or `self`.
pub(super) const IMPLICIT: &str = "";
