//! The specification's semantics, written as it stands on the syntax tree, and the engine tested against it.
//!
//! It shares only node constraints and the backtracking rules with the engine: every partition is tried,
//! and every pair is checked again until nothing changes.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{Link, Nodes, Typer, ValidateOptions};
use crate::bag::{Atom, Rule, RuleKind, backtrack};
use crate::graph::{Term, TermId};
use crate::syntax::ast::{
    Declaration, Document, Predicate, Shape, ShapeExpr, ShapeExprKind, TripleExpr, TripleExprKind,
};
use crate::syntax::{self, ReadOptions};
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
    fn satisfies(self, node: TermId, expr: &'a ShapeExpr, within: Option<&[Link]>) -> bool {
        match &expr.kind {
            ShapeExprKind::Or(members) => members.iter().any(|member| self.satisfies(node, member, within)),
            ShapeExprKind::And(members) => members.iter().all(|member| self.satisfies(node, member, within)),
            ShapeExprKind::Not(operand) => !self.negated().satisfies(node, operand, within),
            ShapeExprKind::Node(constraint) => {
                Check::new(*constraint.clone()).unwrap().test(self.nodes.term(node)).is_ok()
            }
            ShapeExprKind::Ref(label) => self.has_label(node, label),
            ShapeExprKind::Shape(shape) => match within {
                Some(links) => self.matches(node, shape, links),
                None => self.typings[0].contains(&(node, &raw const **shape)),
            },
        }
    }

    /// A label stands for every declaration that is not abstract and is it or descends from it.
    fn has_label(self, node: TermId, label: &str) -> bool {
        self.document.declarations.iter().filter(|declaration| !declaration.is_abstract).any(|declaration| {
            let is_heir = self.lineage(&declaration.label.text).contains(label);
            is_heir && self.satisfies(node, declaration.expr.as_ref().unwrap(), None)
        })
    }

    /// A declaration's main shape and its other conjuncts.
    fn definition(self, label: &str) -> (Option<&'a Shape>, &'a [ShapeExpr]) {
        let is_it = |declaration: &&Declaration| declaration.label.text == label;
        let expr = self.document.declarations.iter().find(is_it).unwrap().expr.as_ref().unwrap();
        let conjuncts =
            if let ShapeExprKind::And(members) = &expr.kind { members } else { std::slice::from_ref(expr) };
        let main = if let ShapeExprKind::Shape(shape) = &conjuncts[0].kind { Some(&**shape) } else { None };
        (main, &conjuncts[1..])
    }

    /// The label and its ancestors.
    fn lineage(self, label: &'a str) -> BTreeSet<&'a str> {
        self.definition(label).0.into_iter().flat_map(|main| self.ancestors(main)).chain([label]).collect()
    }

    fn ancestors(self, shape: &'a Shape) -> BTreeSet<&'a str> {
        shape.extends.iter().flat_map(|parent| self.lineage(&parent.text)).collect()
    }

    fn matches(self, node: TermId, shape: &'a Shape, links: &[Link]) -> bool {
        let ancestors = Vec::from_iter(self.ancestors(shape));
        let mains = ancestors.iter().map(|label| self.definition(label).0.unwrap()).chain([shape]);
        // Each constraint comes with the index of the main shape that has it.
        let mut constraints = Vec::new();
        let rules: Vec<Rule> = (mains.enumerate())
            .map(|(owner, main)| {
                Rule::each(main.expr.iter().map(|expr| rule(expr, owner, &mut constraints)).collect())
            })
            .collect();

        let mut letters: Vec<(Link, Vec<Atom>)> = Vec::new();
        for &link in links {
            let iri = self.nodes.term(link.arc.predicate).lexical();
            let is_about =
                |atom: &usize| constraints[*atom].arc == (link.inverse, &Predicate::Iri(iri.to_owned()));
            let mentioned: Vec<usize> = (0..constraints.len()).filter(is_about).collect();
            // EXTRA negates, so what it excuses must be settled first.
            let is_extra = shape.extra.iter().any(|extra| extra == iri);
            let semantics = if is_extra { Self { typings: [self.settled; 2], ..self } } else { self };
            let fits = |atom: &&usize| {
                constraints[**atom].value.is_none_or(|value| semantics.satisfies(link.arc.other, value, None))
            };
            let letter: Vec<Atom> = mentioned.iter().filter(fits).map(|&atom| atom as Atom).collect();
            let is_left_over = if mentioned.is_empty() {
                link.inverse || !shape.closed
            } else {
                is_extra && letter.is_empty()
            };
            if !is_left_over {
                letters.push((link, letter));
            }
        }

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
            let is_content = |label: &&'a str| {
                let lineage = self.lineage(label);
                let is_shared = |to: usize| ancestors.get(to).is_some_and(|owner| lineage.contains(owner));
                let share: Vec<Link> =
                    parts().filter(|(_, to)| is_shared(**to)).map(|((link, _), _)| *link).collect();
                self.definition(label).1.iter().all(|conjunct| self.satisfies(node, conjunct, Some(&share)))
            };
            rules.iter().enumerate().all(is_matched) && ancestors.iter().all(is_content)
        })
    }

    fn neighbourhood(self, node: TermId) -> Vec<Link> {
        let outgoing = self.nodes.graph.outgoing(node).iter().map(|&arc| Link { arc, inverse: false });
        outgoing
            .chain(self.nodes.graph.incoming(node).iter().map(|&arc| Link { arc, inverse: true }))
            .collect()
    }
}

struct Constraint<'a> {
    owner: usize,
    arc: (bool, &'a Predicate),
    value: Option<&'a ShapeExpr>,
}

fn rule<'a>(expr: &'a TripleExpr, owner: usize, constraints: &mut Vec<Constraint<'a>>) -> Rule {
    let mut rules =
        |members: &'a [TripleExpr]| members.iter().map(|member| rule(member, owner, constraints)).collect();
    let kind = match &expr.kind {
        TripleExprKind::EachOf(members) => RuleKind::Each(rules(members)),
        TripleExprKind::OneOf(members) => RuleKind::One(rules(members)),
        TripleExprKind::Constraint { inverse, predicate, value } => {
            constraints.push(Constraint { owner, arc: (*inverse, predicate), value: value.as_ref() });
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
        let mut typer = Typer::new(&case.schema, &nodes, &options);
        let mut questions: Vec<_> = terms.iter().flat_map(|&node| random::LABELS.map(|label| (node, label))).collect();
        if backwards {
            questions.reverse();
        }
        for (node, label) in questions {
            let verdict = typer.satisfies(node, case.schema[case.schema.decl(label).unwrap()].referent);
            prop_assert_eq!(verdict, Ok(semantics.has_label(node, label)), "{:?} as {}", nodes.term(node), label);
        }
    }
}
