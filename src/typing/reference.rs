//! The specification's semantics, written as it stands on the syntax tree, and the engine tested against it.
//!
//! It shares only node constraints and the backtracking rules with the engine: every partition is tried,
//! and every pair is checked again until nothing changes.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::{DirectedArc, Nodes, Orientation, ValidateOptions, Validation};
use crate::bag::{Atom, Rule, RuleKind, backtrack};
use crate::graph::{Term, TermId};
use crate::syntax::ast::{
    Declaration, Document, Predicate, Shape, ShapeExpr, ShapeExprKind, TripleExpr, TripleExprKind,
};
use crate::syntax::{self, Cardinality, ReadOptions};
use crate::testing::{self, random};
use crate::text::SourceText;
use crate::value::Check;

type Typing = BTreeSet<(TermId, *const Shape)>;

/// `typings[0]` answers for shapes under an even number of negations, `typings[1]` under an odd one.
#[derive(Clone, Copy)]
struct Semantics<'a> {
    document: &'a Document,
    nodes: &'a Nodes<'a>,
    typings: [&'a Typing; 2],
    /// Right for every stratum below the one being worked out.
    settled: &'a Typing,
}

impl<'a> Semantics<'a> {
    fn negated(self) -> Self {
        Self { typings: [self.typings[1], self.typings[0]], ..self }
    }

    /// `within` is the part of the neighbourhood that an ancestor's conjunct sees.
    fn satisfies(self, node: TermId, expr: &'a ShapeExpr, within: Option<&[DirectedArc]>) -> bool {
        match &expr.kind {
            ShapeExprKind::Or(members) => members.iter().any(|member| self.satisfies(node, member, within)),
            ShapeExprKind::And(members) => members.iter().all(|member| self.satisfies(node, member, within)),
            ShapeExprKind::Not(operand) => !self.negated().satisfies(node, operand, within),
            ShapeExprKind::Node(constraint) => {
                Check::new(*constraint.clone()).unwrap().test(self.nodes.term(node)).is_ok()
            }
            ShapeExprKind::Ref(label) => self.has_label(node, label),
            ShapeExprKind::Shape(shape) => match within {
                Some(arcs) => self.matches(node, shape, arcs),
                None => self.typings[0].contains(&(node, &raw const **shape)),
            },
        }
    }

    /// A label stands for every declaration that is not abstract and is it or descends from it.
    fn has_label(self, node: TermId, label: &str) -> bool {
        self.document.declarations.iter().filter(|declaration| !declaration.is_abstract).any(|declaration| {
            let is_heir = self.descends(&declaration.label.text, label);
            is_heir && self.satisfies(node, declaration.expr.as_ref().unwrap(), None)
        })
    }

    fn definition(self, label: &str) -> &'a ShapeExpr {
        let is_it = |declaration: &&Declaration| declaration.label.text == label;
        self.document.declarations.iter().find(is_it).unwrap().expr.as_ref().unwrap()
    }

    /// Whether `label` is `ancestor`, or a chain of EXTENDS leads there.
    fn descends(self, label: &str, ancestor: &str) -> bool {
        let extends_it = |conjunct: &&ShapeExpr| match &conjunct.kind {
            ShapeExprKind::Shape(shape) => {
                shape.extends.iter().any(|parent| self.descends(&parent.text, ancestor))
            }
            _ => false,
        };
        label == ancestor || conjuncts(self.definition(label)).iter().any(extends_it)
    }

    /// Every way to add a reading of each of `labels`, and of their ancestors, to `known`.
    fn ancestries(self, known: Ancestry<'a>, labels: &[&'a str]) -> Vec<Ancestry<'a>> {
        let Some(&label) = labels.iter().find(|&label| !known.contains_key(label)) else {
            return vec![known];
        };
        let continued = |reading: Reading<'a>| {
            let labels = [labels, &reading.parents].concat();
            self.ancestries(known.clone().into_iter().chain([(label, reading)]).collect(), &labels)
        };
        readings(self.definition(label)).into_iter().flat_map(continued).collect()
    }

    fn matches(self, node: TermId, shape: &'a Shape, arcs: &[DirectedArc]) -> bool {
        let ancestries = self.ancestries(Ancestry::new(), &parents(shape));
        ancestries.iter().any(|ancestry| self.matches_with(node, shape, ancestry, arcs))
    }

    /// The specification's `matchesShape`. The arcs are partitioned among `rules`: one for each ancestor, one for
    /// the shape, and one for each predicate that only conjuncts speak of.
    fn matches_with(
        self,
        node: TermId,
        shape: &'a Shape,
        ancestry: &Ancestry<'a>,
        arcs: &[DirectedArc],
    ) -> bool {
        let mut constraints = Vec::new();
        let mut rules = Vec::new();
        for main in ancestry.values().map(|reading| reading.main).chain([Some(shape)]) {
            let expr = main.and_then(|main| main.expr.as_ref());
            rules
                .push(Rule::each(Vec::from_iter(expr.map(|expr| rule(expr, rules.len(), &mut constraints)))));
        }
        // The departure that `docs/language.md` lists: a conjunct also sees the arcs that the shape ignores.
        let first_ignored = constraints.len();
        for path in ancestry.values().flat_map(Reading::paths) {
            if (path.inverse || !shape.closed) && constraints.iter().all(|constraint| constraint.path != path)
            {
                let kind = RuleKind::Atom(constraints.len() as Atom);
                constraints.push(Constraint { owner: rules.len(), path, value: None });
                rules.push(Rule { kind, cardinality: Cardinality::STAR, origin: None });
            }
        }

        let letters: Vec<(DirectedArc, Vec<Atom>)> =
            arcs.iter().filter_map(|&arc| Some((arc, self.letter(shape, &constraints, arc)?))).collect();
        let owners =
            |atoms: &[Atom]| BTreeSet::from_iter(atoms.iter().map(|&atom| constraints[atom as usize].owner));
        let partitions = letters.iter().fold(vec![Vec::new()], |partitions, (_, atoms)| {
            let extended = |begun: &Vec<usize>| {
                Vec::from_iter(owners(atoms).into_iter().map(|owner| [&begun[..], &[owner]].concat()))
            };
            partitions.iter().flat_map(extended).collect()
        });
        partitions.iter().any(|partition| {
            let parts = || letters.iter().zip(partition);
            let is_matched = |(owner, rule): (usize, &Rule)| {
                let bag: Vec<&[Atom]> =
                    parts().filter(|(_, to)| **to == owner).map(|((_, atoms), _)| &atoms[..]).collect();
                backtrack::accepts(rule, &bag, u64::MAX).0.unwrap()
            };
            let is_content = |(label, reading): (&&str, &Reading<'a>)| {
                let inherited =
                    ancestry.keys().enumerate().filter(|(_, other)| inherits(ancestry, label, other));
                let ignored = constraints[first_ignored..]
                    .iter()
                    .filter(|ignored| reading.paths().contains(&ignored.path));
                let seen: Vec<usize> =
                    inherited.map(|(owner, _)| owner).chain(ignored.map(|ignored| ignored.owner)).collect();
                let share: Vec<DirectedArc> =
                    parts().filter(|(_, to)| seen.contains(to)).map(|((arc, _), _)| *arc).collect();
                reading.conjuncts.iter().all(|conjunct| self.satisfies(node, conjunct, Some(&share)))
            };
            rules.iter().enumerate().all(is_matched) && ancestry.iter().all(is_content)
        })
    }

    /// The constraints that `arc` satisfies, or `None` if it may stay in the remainder.
    fn letter(self, shape: &Shape, constraints: &[Constraint<'a>], arc: DirectedArc) -> Option<Vec<Atom>> {
        let iri = self.nodes.term(arc.predicate).lexical();
        let is_about = |atom: &usize| {
            let Path { predicate, inverse } = constraints[*atom].path;
            *predicate == Predicate::Iri(iri.to_owned()) && arc.runs(inverse)
        };
        let mentioned: Vec<usize> = (0..constraints.len()).filter(is_about).collect();
        // EXTRA negates, so what it excuses must be settled first.
        let is_extra = shape.extra.iter().any(|extra| extra == iri);
        let semantics = if is_extra { Self { typings: [self.settled; 2], ..self } } else { self };
        let fits = |atom: &&usize| {
            constraints[**atom].value.is_none_or(|value| semantics.satisfies(arc.other, value, None))
        };
        let letter: Vec<Atom> = mentioned.iter().filter(fits).map(|&atom| atom as Atom).collect();
        let is_left_over = if mentioned.is_empty() {
            arc.is_inverse() || !shape.closed
        } else {
            is_extra && letter.is_empty()
        };
        (!is_left_over).then_some(letter)
    }

    /// `neigh(G, n)`: each triple that has `node` as its subject or its object, once.
    fn neighbourhood(self, node: TermId) -> Vec<DirectedArc> {
        let arc = |[subject, predicate, object]: [TermId; 3]| match (subject == node, object == node) {
            (true, true) => Some(DirectedArc { predicate, other: node, orientation: Orientation::Loop }),
            (true, false) => Some(DirectedArc { predicate, other: object, orientation: Orientation::Out }),
            (false, true) => Some(DirectedArc { predicate, other: subject, orientation: Orientation::In }),
            (false, false) => None,
        };
        self.nodes.graph.id_triples().filter_map(arc).collect()
    }
}

/// What a declaration hands down, once a branch of its choices is taken.
#[derive(Clone, Default)]
struct Reading<'a> {
    main: Option<&'a Shape>,
    parents: Vec<&'a str>,
    conjuncts: Vec<&'a ShapeExpr>,
}

/// A reading for each ancestor of a shape.
type Ancestry<'a> = BTreeMap<&'a str, Reading<'a>>;

impl<'a> Reading<'a> {
    /// What the conjuncts ask of the node's own arcs. Those of random schemas refer to no label.
    fn paths(&self) -> Vec<Path<'a>> {
        let (mut constraints, mut stack) = (Vec::new(), self.conjuncts.clone());
        while let Some(expr) = stack.pop() {
            match &expr.kind {
                ShapeExprKind::Or(members) | ShapeExprKind::And(members) => stack.extend(members),
                ShapeExprKind::Not(operand) => stack.push(operand),
                ShapeExprKind::Shape(shape) => {
                    shape.expr.iter().for_each(|expr| drop(rule(expr, 0, &mut constraints)))
                }
                ShapeExprKind::Node(_) | ShapeExprKind::Ref(_) => {}
            }
        }
        constraints.iter().map(|constraint| constraint.path).collect()
    }
}

/// Random schemas have the main shape, or the choice or reference in its place, before any other shape.
fn readings(expr: &ShapeExpr) -> Vec<Reading<'_>> {
    let mut others = conjuncts(expr);
    let is_main =
        |conjunct: &&ShapeExpr| !matches!(conjunct.kind, ShapeExprKind::Node(_) | ShapeExprKind::Not(_));
    let main = others.iter().position(is_main).map(|index| &others.remove(index).kind);
    let mut found = match main {
        Some(ShapeExprKind::Shape(shape)) => {
            vec![Reading { main: Some(shape), parents: parents(shape), ..Reading::default() }]
        }
        Some(ShapeExprKind::Ref(label)) => vec![Reading { parents: vec![label], ..Reading::default() }],
        Some(ShapeExprKind::Or(branches)) => branches.iter().flat_map(readings).collect(),
        _ => vec![Reading::default()],
    };
    found.iter_mut().for_each(|reading| reading.conjuncts.extend(&others));
    found
}

fn conjuncts(expr: &ShapeExpr) -> Vec<&ShapeExpr> {
    match &expr.kind {
        ShapeExprKind::And(members) => members.iter().flat_map(conjuncts).collect(),
        _ => vec![expr],
    }
}

fn parents(shape: &Shape) -> Vec<&str> {
    shape.extends.iter().map(|parent| parent.text.as_str()).collect()
}

fn inherits(ancestry: &Ancestry<'_>, label: &str, from: &str) -> bool {
    label == from || ancestry[label].parents.iter().any(|parent| inherits(ancestry, parent, from))
}

#[derive(Clone, Copy, PartialEq)]
struct Path<'a> {
    predicate: &'a Predicate,
    inverse: bool,
}

struct Constraint<'a> {
    /// The index of the rule that has it.
    owner: usize,
    path: Path<'a>,
    value: Option<&'a ShapeExpr>,
}

fn rule<'a>(expr: &'a TripleExpr, owner: usize, constraints: &mut Vec<Constraint<'a>>) -> Rule {
    let mut rules =
        |members: &'a [TripleExpr]| members.iter().map(|member| rule(member, owner, constraints)).collect();
    let kind = match &expr.kind {
        TripleExprKind::EachOf(members) => RuleKind::Each(rules(members)),
        TripleExprKind::OneOf(members) => RuleKind::One(rules(members)),
        TripleExprKind::Constraint { inverse, predicate, value } => {
            constraints.push(Constraint {
                owner,
                path: Path { predicate, inverse: *inverse },
                value: value.as_ref(),
            });
            RuleKind::Atom(constraints.len() as Atom - 1)
        }
        TripleExprKind::Include(_) => unreachable!("random schemas have no inclusions"),
    };
    Rule { kind, cardinality: expr.cardinality, origin: None }
}

fn shapes_in(expr: &ShapeExpr) -> Vec<&Shape> {
    match &expr.kind {
        ShapeExprKind::Or(members) | ShapeExprKind::And(members) => {
            members.iter().flat_map(shapes_in).collect()
        }
        ShapeExprKind::Not(operand) => shapes_in(operand),
        ShapeExprKind::Node(_) | ShapeExprKind::Ref(_) => Vec::new(),
        ShapeExprKind::Shape(shape) => {
            let mut constraints = Vec::new();
            shape.expr.iter().for_each(|expr| drop(rule(expr, 0, &mut constraints)));
            constraints
                .iter()
                .filter_map(|constraint| constraint.value)
                .flat_map(shapes_in)
                .chain([&**shape])
                .collect()
        }
    }
}

/// The greatest fixed point, with negations read from the round before. Each round settles one more stratum.
fn complete_typing(document: &Document, nodes: &Nodes<'_>, terms: &[TermId]) -> Typing {
    let shapes =
        document.declarations.iter().flat_map(|declaration| shapes_in(declaration.expr.as_ref().unwrap()));
    let pairs: Vec<(TermId, &Shape)> =
        shapes.flat_map(|shape| terms.iter().map(move |&node| (node, shape))).collect();
    let key = |&(node, shape): &(TermId, &Shape)| (node, std::ptr::from_ref(shape));
    let fixed_point = |step: &dyn Fn(&Typing) -> Typing| {
        let mut typing = pairs.iter().map(key).collect();
        loop {
            match step(&typing) {
                next if next == typing => return typing,
                next => typing = next,
            }
        }
    };
    fixed_point(&|settled| {
        fixed_point(&|assumed| {
            let semantics = Semantics { document, nodes, typings: [assumed, settled], settled };
            let holds = |pair: &&(TermId, &Shape)| {
                assumed.contains(&key(pair))
                    && semantics.matches(pair.0, pair.1, &semantics.neighbourhood(pair.0))
            };
            pairs.iter().filter(holds).map(key).collect()
        })
    })
}

proptest! {
    #![proptest_config(testing::config(1500))]

    #[test]
    fn the_engine_agrees_with_the_specification(case in random::case(), backwards: bool) {
        let (document, _) = syntax::read(&SourceText::new(&case.shexc, None), &ReadOptions::default()).unwrap();
        let mut nodes = Nodes::new(&case.graph);
        let mut terms: Vec<TermId> = random::NODES.iter().map(|name| nodes.id(&Term::node(name))).collect();
        terms.extend(case.graph.id_triples().map(|[_, _, object]| object).filter(|&object| nodes.term(object).is_literal()));
        let typing = complete_typing(&document, &nodes, &terms);
        let semantics = Semantics { document: &document, nodes: &nodes, typings: [&typing; 2], settled: &typing };

        let options = ValidateOptions::default();
        let mut validation = Validation::start_with(&case.schema, nodes.clone(), &options).unwrap();
        let mut questions: Vec<_> = terms.iter().flat_map(|&node| random::LABELS.map(|label| (node, label))).collect();
        if backwards {
            questions.reverse();
        }
        for (node, label) in questions {
            let verdict = validation.conforms(node, case.schema[case.schema.decl(label).unwrap()].referent);
            prop_assert_eq!(verdict, Ok(semantics.has_label(node, label)), "{:?} as {}", nodes.term(node), label);
        }
    }
}
