//! Boolean combinations with their negations pushed down to the atoms, and their layout as text.

use std::ops::Not;

/// Text that is no longer than this stays on one line.
const SHORT: usize = 84;

/// Built by [`Logic::all`] and [`Logic::any`], which leave no constant among the members.
#[derive(Clone)]
pub(super) enum Logic<T> {
    /// An atom, and whether it is negated.
    Atom(T, bool),
    All(Vec<Logic<T>>),
    Any(Vec<Logic<T>>),
}

/// How a language spells conjunction and disjunction, and each of them with no members.
pub(super) struct Operators {
    pub all: [&'static str; 2],
    pub any: [&'static str; 2],
}

impl<T> Logic<T> {
    pub const TRUE: Self = Self::All(Vec::new());
    pub const FALSE: Self = Self::Any(Vec::new());

    pub fn atom(atom: T) -> Self {
        Self::Atom(atom, false)
    }

    pub fn constant(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn all(members: Vec<Self>) -> Self {
        Self::junction(true, members)
    }

    pub fn any(members: Vec<Self>) -> Self {
        Self::junction(false, members)
    }

    pub fn junction(is_all: bool, members: Vec<Self>) -> Self {
        let mut flat = Vec::new();
        for member in members {
            match (member, is_all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => flat.extend(inner),
                (member, _) if member.is(!is_all) => return member,
                (member, _) => flat.push(member),
            }
        }
        match flat.len() {
            1 => flat.remove(0),
            _ if is_all => Self::All(flat),
            _ => Self::Any(flat),
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self::all(vec![self, other])
    }

    pub fn or(self, other: Self) -> Self {
        Self::any(vec![self, other])
    }

    pub fn negated_if(self, negate: bool) -> Self {
        if negate { !self } else { self }
    }

    /// Whether this is the constant `value`.
    pub fn is(&self, value: bool) -> bool {
        matches!((self, value), (Self::All(members), true) | (Self::Any(members), false) if members.is_empty())
    }

    pub fn conjuncts(&self) -> &[Self] {
        match self {
            Self::All(members) => members,
            _ => std::slice::from_ref(self),
        }
    }

    /// Every atom, from left to right.
    pub fn atoms(&self) -> Vec<&T> {
        let (mut atoms, mut stack) = (Vec::new(), vec![self]);
        while let Some(logic) = stack.pop() {
            match logic {
                Self::Atom(atom, _) => atoms.push(atom),
                Self::All(members) | Self::Any(members) => stack.extend(members.iter().rev()),
            }
        }
        atoms
    }

    /// In parentheses unless it is an atom or a constant. `atom` is told whether its atom is negated.
    pub fn write(&self, operators: &Operators, atom: &mut dyn FnMut(&T, bool) -> String) -> String {
        let (members, [operator, unit]) = match self {
            Self::Atom(inner, is_negated) => return atom(inner, *is_negated),
            Self::All(members) => (members, operators.all),
            Self::Any(members) => (members, operators.any),
        };
        if members.is_empty() {
            return unit.to_owned();
        }
        let mut lines = Vec::new();
        for member in members {
            let text = member.write(operators, atom);
            lines.push(if lines.is_empty() { text } else { format!("{operator} {text}") });
        }
        block("(", &lines, ")")
    }
}

impl<T> Not for Logic<T> {
    type Output = Self;

    fn not(self) -> Self {
        let negated = |members: Vec<Self>| members.into_iter().map(Self::not).collect();
        match self {
            Self::Atom(atom, is_negated) => Self::Atom(atom, !is_negated),
            Self::All(members) => Self::Any(negated(members)),
            Self::Any(members) => Self::All(negated(members)),
        }
    }
}

/// `lines` between brackets: on one line if they are short, or else indented.
pub(super) fn block(open: &str, lines: &[String], close: &str) -> String {
    let flat = lines.join(" ");
    if flat.len() > SHORT || flat.contains('\n') {
        format!("{open}{}\n{close}", indented(lines))
    } else if open == "(" {
        format!("({flat})")
    } else {
        format!("{open} {flat} {close}")
    }
}

/// Each of `lines` on a new line, one level in.
pub(super) fn indented(lines: &[String]) -> String {
    let lines = lines.iter().flat_map(|text| text.split('\n'));
    lines.flat_map(|line| [if line.is_empty() { "\n" } else { "\n  " }, line]).collect()
}
