//! Random cases in which `<x>` has up to twenty triples of one predicate, for the matcher's shortcuts.
//!
//! A value is a string such as `"b7"`, whose letter is its *sort*, and a constraint takes some sorts. The triples are
//! drawn from the expression and then changed a little, so that they match or nearly do.

use std::rc::Rc;

use super::dice::Dice;
use super::random::Case;
use crate::syntax::{Cardinality, Max};

const SORTS: [char; 5] = ['a', 'b', 'c', 'd', 'e'];
/// A sort that several constraints may take, and that only a change adds.
const RARE: char = 'r';
const MOST_TRIPLES: usize = 20;

struct Expr {
    kind: Kind,
    cardinality: Cardinality,
}

enum Kind {
    /// With the sorts that it takes.
    Constraint(Vec<char>),
    Each(Vec<Expr>),
    One(Vec<Expr>),
}

pub(crate) fn case(mut dice: Dice) -> Rc<Case> {
    let dice = &mut dice;
    let mut maker = Maker { overlaps: !dice.one_in(3), sorts: 2 + dice.below(3), constraints: 0 };
    let factors = maker.factors(dice);
    let sorts = draw_sorts(&factors, dice);
    let mut turtle: String = (0..).zip(sorts).map(|(n, sort)| format!("<x> <p> '{sort}{n}' .\n")).collect();

    let mut written = Vec::from_iter(factors.iter().map(|factor| factor.write(dice)));
    // A loop fits constraints in both directions.
    if dice.one_in(8) {
        written.push(format!("^<p> . {} ; <p> IRI {}", cardinality(dice), dice.pick(&["?", "*", ""])));
        turtle += dice.pick(&["<x> <p> <x> .\n", "<x> <p> <x> .\n<y> <p> <x> .\n"]);
    }
    let qualifier = dice.pick(&["", "", "", "", "CLOSED ", "EXTRA <p> "]);
    let mut shexc = if dice.one_in(6) {
        let inherited = written.remove(0);
        let conjunct =
            format!("AND EXTRA <p> {{ <p> ['{}'~] {} }}", dice.pick(&SORTS[..2]), cardinality(dice));
        let conjunct = if maker.sorts < 4 && maker.overlaps && dice.one_in(2) { &conjunct } else { "" };
        format!("<P> {{ {inherited} }} {conjunct}\n<A> EXTENDS @<P> ")
    } else {
        "<A> ".to_owned()
    };
    shexc += &format!("{qualifier}{{ {} }}\n<Any> {{ <q> . ? }}", written.join(" ; "));
    Case::new(shexc, turtle).unwrap()
}

/// The sorts of the node's values.
fn draw_sorts(factors: &[Expr], dice: &mut Dice) -> Vec<char> {
    let mut sorts = Vec::new();
    for eagerness in (2..10).cycle().take(16) {
        sorts.clear();
        factors.iter().for_each(|factor| factor.draw(eagerness, dice, &mut sorts));
        if (13..=MOST_TRIPLES).contains(&sorts.len()) {
            break;
        }
    }
    sorts.truncate(MOST_TRIPLES);
    for _ in 0..dice.below(4) {
        if !sorts.is_empty() && !dice.one_in(3) {
            sorts.swap_remove(dice.below(sorts.len()));
        }
        if sorts.len() < MOST_TRIPLES && !dice.one_in(3) {
            let present = sorts.get(dice.below(sorts.len())).copied().unwrap_or(RARE);
            sorts.push(dice.pick(&[present, present, RARE]));
        }
    }
    sorts
}

fn cardinality(dice: &mut Dice) -> Cardinality {
    let min = dice.pick(&[1, 0, 0, 1, 2, 3, 5]);
    let above = [
        Max::Bounded(min.max(1)),
        Max::Bounded(min + 1),
        Max::Bounded(min + 4),
        Max::Unbounded,
        Max::Unbounded,
    ];
    Cardinality { min, max: dice.pick(&above) }
}

struct Maker {
    /// If not, the first five constraints each have a sort of their own.
    overlaps: bool,
    /// How many sorts overlapping constraints choose from.
    sorts: usize,
    constraints: usize,
}

impl Maker {
    /// One form for each of the matcher's methods.
    fn factors(&mut self, dice: &mut Dice) -> Vec<Expr> {
        let group = |kind, cardinality| vec![Expr { kind, cardinality }];
        match dice.below(7) {
            0 => self.counters(dice),
            1 => group(Kind::Each(self.counters(dice)), cardinality(dice)),
            2 => group(Kind::One(dice.several(2, 3, |dice| self.tree(1, dice))), Cardinality::ONE),
            3 | 4 => {
                let mut factors = dice.several(2, 3, |dice| self.tree(1, dice));
                let cardinality = Cardinality { min: dice.pick(&[0, 0, 1, 2, 3]), max: Max::Unbounded };
                factors.push(Expr { kind: Kind::Constraint(SORTS[..self.sorts].to_vec()), cardinality });
                factors
            }
            _ => dice.several(1, 2, |dice| self.tree(2, dice)),
        }
    }

    fn counters(&mut self, dice: &mut Dice) -> Vec<Expr> {
        dice.several(2, 4, |dice| {
            let mut once =
                |dice: &mut Dice| Expr { kind: self.constraint(dice), cardinality: Cardinality::ONE };
            let kind = if dice.one_in(4) { Kind::One(dice.several(2, 2, once)) } else { once(dice).kind };
            Expr { kind, cardinality: cardinality(dice) }
        })
    }

    fn tree(&mut self, depth: usize, dice: &mut Dice) -> Expr {
        let kind = match if depth == 0 { 0 } else { dice.below(5) } {
            0 => self.constraint(dice),
            1 | 2 => Kind::Each(dice.several(2, 2, |dice| self.tree(depth - 1, dice))),
            _ => Kind::One(dice.several(2, 2, |dice| self.tree(depth - 1, dice))),
        };
        Expr { kind, cardinality: if dice.one_in(3) { Cardinality::ONE } else { cardinality(dice) } }
    }

    fn constraint(&mut self, dice: &mut Dice) -> Kind {
        self.constraints += 1;
        let mut sorts = match self.overlaps {
            true => dice.several(1, 2, |dice| dice.pick(&SORTS[..self.sorts])),
            false => vec![SORTS[(self.constraints - 1) % SORTS.len()]],
        };
        sorts.extend(dice.one_in(2).then_some(RARE));
        Kind::Constraint(sorts)
    }
}

impl Expr {
    fn write(&self, dice: &mut Dice) -> String {
        let mut joined = |members: &[Self], operator| {
            format!("({})", Vec::from_iter(members.iter().map(|member| member.write(dice))).join(operator))
        };
        let body = match &self.kind {
            Kind::Each(members) => joined(members, " ; "),
            Kind::One(members) => joined(members, " | "),
            Kind::Constraint(sorts) => {
                let stems: String = sorts.iter().map(|sort| format!("'{sort}'~ ")).collect();
                // A reference makes the value a pair of the typing.
                format!("<p> [ {stems}]{}", if dice.one_in(10) { " AND @<Any>" } else { "" })
            }
        };
        format!("{body} {}", self.cardinality)
    }

    /// Adds the sorts of a bag that matches. It repeats up to `eagerness` times more than it must.
    fn draw(&self, eagerness: usize, dice: &mut Dice, bag: &mut Vec<char>) {
        let wanted = self.cardinality.min + dice.below(eagerness + 1) as u64;
        for _ in (1..=wanted).take_while(|&times| self.cardinality.max.allows(times)) {
            match &self.kind {
                _ if bag.len() > MOST_TRIPLES => return,
                Kind::Constraint(sorts) => {
                    bag.push(Some(dice.pick(sorts)).filter(|&sort| sort != RARE).unwrap_or(sorts[0]))
                }
                Kind::Each(members) => members.iter().for_each(|member| member.draw(eagerness, dice, bag)),
                Kind::One(members) => members[dice.below(members.len())].draw(eagerness, dice, bag),
            }
        }
    }
}
