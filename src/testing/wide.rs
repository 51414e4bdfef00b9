//! Random cases with a shape for each of many types, for whatever picks shapes by a value or remembers a term's test.
//!
//! `<Rules>` is an AND of guards, `<Choice>` an OR, and `<Base>` a label that many extend. Most guards are
//! `NOT { a [<T>] } OR @<S>`, and the others differ from that in some way that an index must not overlook.
//! In half of the cases most shapes are closed, and are told apart by their predicates.

use std::rc::Rc;

use super::dice::Dice;
use super::random::Case;

const SUBJECTS: [&str; 5] = ["<x>", "<y>", "<z>", "_:u", "<T0>"];
/// Several have the same text or the same value.
const OBJECTS: [&str; 10] = ["1", "1", "'1'", "01", "'1'@en", "<1>", "2", "'1'^^<d>", "1.0", "'T0'"];
const NODE_CONSTRAINTS: [&str; 12] = [
    ".",
    "LITERAL",
    "[1]",
    "['1' 2]",
    "[@en]",
    "<http://www.w3.org/2001/XMLSchema#integer>",
    "MAXINCLUSIVE 1",
    "LENGTH 1",
    "/^1/",
    "/^.$/",
    "NOT /^1/",
    "NOT [1]",
];

/// Shapes that select by the type `$T`. `$U` is another type.
const SELECTORS: [&str; 24] = [
    "{ a [$T] }",
    "EXTRA a { a [$T] }",
    "EXTRA a { a [$T] + }",
    "{ a [$T] ; a . * }",
    "{ a [$T $U] }",
    "EXTRA a { a [$T $U] {2} }",
    "{ a [$T] ; a [$U] }",
    "{ a [$T] | a [$U] }",
    "{ a [$T] | <v> . + }",
    "{ a [$T] ? }",
    "EXTRA a { a [$T] * }",
    "EXTRA a { a [$T] {0} }",
    "{ (a [$T] ; <v> . +) ? }",
    "{ <v> . + ; a [$T] }",
    "EXTRA <v> { a [$T] ; <v> [1] }",
    "CLOSED { a [$T] ; <v> . * }",
    "{ a [$T~] }",
    "{ a [<T>~ - $T] }",
    "{ a NOT [$T] }",
    "{ a [$T] OR [$U] }",
    "{ a [$T 'T0'] }",
    "{ <kind> [$T] }",
    "{ ^a [<x> $T] + }",
    "({ a [$T] } AND IRI)",
];

/// What a closed shape has besides. `$P` is a predicate that only some shapes have.
const OWN_CONSTRAINTS: [&str; 8] = [
    "$P . *",
    "$P . *",
    "$P . +",
    "$P [1] ?",
    "^$P . *",
    "($P . | <kind> .) ?",
    "$P @<Choice> *",
    "<kind> . *",
];

/// `$G` is a selector, `$S` a reference to a type's shape, and `$R` one to any type's.
const GUARDS: [&str; 8] = [
    "(NOT $G OR $S)",
    "($S OR NOT $G)",
    "(NOT $G OR $S OR $R)",
    "(NOT $G OR { <v> . + })",
    "NOT ($G AND NOT { <v> . + })",
    "(NOT $G OR NOT { <v> [2] ; <v> . * })",
    "($G OR $S)",
    "NOT $G",
];

pub(crate) fn case(mut dice: Dice) -> Rc<Case> {
    let dice = &mut dice;
    let types = dice.pick(&[2, 4, 8, 9, 12, 17, 33]);
    let (usual, oddness) = (dice.pick(&[0, 0, 1, 1, 2, 3, 13]), dice.pick(&[200, 12, 4]));
    let maker = Maker { types, usual: SELECTORS[usual], oddness, is_closed: dice.one_in(2) };
    Case::new(maker.schema(dice), maker.turtle(dice)).unwrap()
}

struct Maker {
    types: usize,
    /// The selector that most types have.
    usual: &'static str,
    /// One in so many selectors and guards is of any form.
    oddness: usize,
    is_closed: bool,
}

impl Maker {
    fn schema(&self, dice: &mut Dice) -> String {
        let (mut guards, mut branches, mut lines) = (Vec::new(), Vec::new(), Vec::new());
        let (has_base, names_selectors) = (dice.one_in(3), dice.one_in(4));
        for index in 0..self.types {
            let mut selector = self.selector(index, dice);
            if names_selectors {
                lines.push(format!("<G{index}> {selector}"));
                selector = format!("@<G{index}>");
            }
            let guard = if dice.one_in(self.oddness) { dice.pick(&GUARDS) } else { GUARDS[0] };
            let (own, other) = (format!("@<S{index}>"), format!("@<S{}>", dice.below(self.types)));
            guards.push(guard.replace("$G", &selector).replace("$S", &own).replace("$R", &other));
            branches.push(if dice.one_in(self.oddness) { selector } else { own });
            lines.push(format!(
                "<S{index}> {}{}",
                if has_base { "EXTENDS @<Base> " } else { "" },
                self.shape(index, dice)
            ));
        }
        if has_base {
            lines.push(format!(
                "{}<Base> {{ {} }}",
                dice.pick(&["ABSTRACT ", ""]),
                dice.pick(&["", "<v> [2] ?", "a [<T0>] ?", "<p0> . ?"])
            ));
        }
        let (rules, choice) = (guards.join("\n  AND "), branches.join(" OR "));
        format!(
            "<Rules> {rules}\n<Choice> {choice}\n<Neither> NOT @<Rules> OR NOT @<Choice>\n{}",
            lines.join("\n")
        )
    }

    fn selector(&self, index: usize, dice: &mut Dice) -> String {
        let is_odd = dice.one_in(self.oddness);
        let selector = if is_odd { dice.pick(&SELECTORS) } else { self.usual };
        // Two guards may be about one type.
        let own = if dice.one_in(self.oddness) { self.any_type(dice) } else { format!("<T{index}>") };
        selector.replace("$T", &own).replace("$U", &self.any_type(dice))
    }

    /// A type's own shape, told from the others by that type.
    fn shape(&self, index: usize, dice: &mut Dice) -> String {
        let extra = dice.pick(&["", "EXTRA a ", "EXTRA a ", "EXTRA a <v> "]);
        let count = if dice.one_in(self.oddness) { dice.pick(&["?", "*", "+"]) } else { "" };
        let value = format!("<v> {} {}", dice.pick(&NODE_CONSTRAINTS), dice.pick(&["*", "*", "?", "+"]));
        let next = dice.pick(&[".", "@<Rules>", "@<Choice>", "@<S0>"]);
        let usual = format!("a [<T{index}>] {count} ; {value} ; <next> {next} *");
        if !self.is_closed || dice.one_in(self.oddness) {
            return format!("{extra}{{ {usual} }}");
        }
        let own = dice.pick(&OWN_CONSTRAINTS).replace("$P", &format!("<p{}>", dice.below(3)));
        format!("CLOSED {extra}{{ {usual} ; {own} }}")
    }

    /// The first types are the most frequent, so that guards and data meet.
    fn any_type(&self, dice: &mut Dice) -> String {
        let bound = dice.pick(&[2, self.types, self.types + 1]);
        format!("<T{}>", dice.below(bound))
    }

    fn turtle(&self, dice: &mut Dice) -> String {
        let objects = dice.several(1, 3, |dice| dice.pick(&OBJECTS));
        let mut lines = Vec::new();
        for subject in SUBJECTS {
            for _ in 0..dice.pick(&[1, 1, 1, 1, 0, 2, 2, 3]) {
                let predicate = if dice.one_in(12) { "<kind>" } else { "a" };
                let object =
                    if dice.one_in(16) { dice.pick(&OBJECTS).to_owned() } else { self.any_type(dice) };
                lines.push(format!("{subject} {predicate} {object} .\n"));
            }
            lines.extend(dice.several(0, 2, |dice| format!("{subject} <v> {} .\n", dice.pick(&objects))));
            lines.extend(dice.several(0, 1, |dice| format!("{subject} <next> {} .\n", dice.pick(&SUBJECTS))));
            if self.is_closed && dice.one_in(2) {
                let object = dice.pick(&["1", subject, "<x>"]);
                lines.push(format!("{subject} <p{}> {object} .\n", dice.below(3)));
            }
        }
        lines.concat()
    }
}
