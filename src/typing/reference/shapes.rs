//! The specification's `matchesShape`.

use super::Semantics;
use super::ancestry::{Ancestry, Reading, ancestries, inherits};
use super::bags::{Bag, Item, Part};
use crate::bag::{Atom, Rule, RuleKind};
use crate::graph::TermId;
use crate::syntax::Cardinality;
use crate::syntax::ast::{Action, Predicate, Shape, ShapeExpr, ShapeExprKind, TripleExpr, TripleExprKind};
use crate::typing::DirectedArc;

#[derive(Clone, Copy, PartialEq)]
struct Path<'a> {
    predicate: &'a Predicate,
    inverse: bool,
}

struct Constraint<'a> {
    path: Path<'a>,
    value: Option<&'a ShapeExpr>,
    actions: &'a [Action],
}

/// One node against one shape, with one reading of each ancestor.
pub(super) struct Matching<'a, 'r> {
    semantics: Semantics<'a>,
    node: TermId,
    ancestry: &'r Ancestry<'a>,
    /// The arcs are partitioned among these: one for each ancestor, one for the shape, and one for each of `ignored`.
    rules: Vec<Rule>,
    /// What only conjuncts speak of. It is a departure that `docs/language.md` lists: they see those arcs too.
    ignored: Vec<Path<'a>>,
    /// The arcs that cannot stay in the remainder, each with the constraints that it satisfies.
    pub letters: Vec<(DirectedArc, Vec<Atom>)>,
}

impl<'a, 'r> Matching<'a, 'r> {
    pub fn new(
        semantics: Semantics<'a>,
        node: TermId,
        shape: &'a Shape,
        ancestry: &'r Ancestry<'a>,
        arcs: &[DirectedArc],
    ) -> Self {
        let (mut constraints, mut rules, mut ignored) = (Vec::new(), Vec::new(), Vec::new());
        for main in ancestry.values().map(|reading| reading.main).chain([Some(shape)]) {
            let expr = main.and_then(|main| main.expr.as_ref());
            rules.push(Rule::each(Vec::from_iter(
                expr.map(|expr| semantics.rule(node, expr, &mut constraints)),
            )));
        }
        for Constraint { path, .. } in ancestry.values().flat_map(|reading| semantics.asked_by(node, reading))
        {
            if (path.inverse || !shape.closed) && constraints.iter().all(|constraint| constraint.path != path)
            {
                let kind = RuleKind::Atom(constraints.len() as Atom);
                constraints.push(Constraint { path, value: None, actions: &[] });
                rules.push(Rule { kind, cardinality: Cardinality::STAR, origin: None });
                ignored.push(path);
            }
        }
        let lettered = |&arc: &DirectedArc| Some((arc, semantics.letter(node, shape, &constraints, arc)?));
        Self {
            semantics,
            node,
            ancestry,
            rules,
            ignored,
            letters: arcs.iter().filter_map(lettered).collect(),
        }
    }

    pub fn succeeds(&self) -> bool {
        let meets_conjuncts =
            |shares: &[Part]| self.ancestry.keys().all(|label| self.meets_conjuncts_of(label, shares));
        let has_conjuncts = self.ancestry.values().any(|reading| !reading.conjuncts.is_empty());
        self.bag().has_partition(&self.rules, has_conjuncts.then_some(&meets_conjuncts))
    }

    /// Arcs are alike if they have one letter, and no constraint of a conjunct tells them apart.
    fn bag(&self) -> Bag {
        let Self { semantics, node, .. } = *self;
        let asked =
            Vec::from_iter(self.ancestry.values().flat_map(|reading| semantics.asked_by(node, reading)));
        let views = [semantics, semantics.negated(), semantics.as_settled()];
        let likeness = |(arc, atoms): &(DirectedArc, Vec<Atom>)| {
            let fits = asked.iter().map(|constraint| views.map(|view| view.fits(node, *arc, constraint)));
            (atoms.clone(), arc.predicate, arc.orientation, Vec::from_iter(fits))
        };
        let likenesses = Vec::from_iter(self.letters.iter().map(likeness));
        let item = |index: usize| {
            let alike = (0..index).filter(|&earlier| likenesses[earlier] == likenesses[index]);
            Item { atoms: self.letters[index].1.clone(), alike: alike.map(|earlier| 1 << earlier).sum() }
        };
        Bag((0..self.letters.len()).map(item).collect())
    }

    /// An ancestor's conjuncts see its share, those of its own ancestors, and the ignored arcs that they speak of.
    fn meets_conjuncts_of(&self, label: &str, shares: &[Part]) -> bool {
        let reading = &self.ancestry[label];
        let asked = self.semantics.asked_by(self.node, reading);
        let inherited = self.ancestry.keys().map(|other| inherits(self.ancestry, label, other));
        let spoken_of =
            self.ignored.iter().map(|&path| asked.iter().any(|constraint| constraint.path == path));
        let is_seen = inherited.chain([false]).chain(spoken_of);
        let seen: Part = is_seen.zip(shares).filter(|(is_seen, _)| *is_seen).map(|(_, share)| share).sum();
        let indices = (0..self.letters.len()).filter(|index| seen & 1 << index != 0);
        let arcs = Vec::from_iter(indices.map(|index| self.letters[index].0));
        reading.conjuncts.iter().all(|conjunct| self.semantics.satisfies(self.node, conjunct, Some(&arcs)))
    }
}

impl<'a> Semantics<'a> {
    pub(super) fn matches(self, node: TermId, shape: &'a Shape, arcs: &[DirectedArc]) -> bool {
        ancestries(self.world.document, shape).iter().any(|ancestry| {
            let mut shapes = ancestry.values().filter_map(|reading| reading.main).chain([shape]);
            shapes.all(|shape| self.world.succeed(&shape.notes.actions, node))
                && Matching::new(self, node, shape, ancestry, arcs).succeeds()
        })
    }

    /// `expr` with its inclusions written out. A group whose action fails matches only by having no repetition.
    /// That it then matches at all is a departure that `docs/language.md` lists.
    fn rule(self, node: TermId, expr: &'a TripleExpr, constraints: &mut Vec<Constraint<'a>>) -> Rule {
        let actions = &expr.notes.actions;
        let mut rules = |members: &'a [TripleExpr]| {
            members.iter().map(|member| self.rule(node, member, constraints)).collect()
        };
        let kind = match &expr.kind {
            TripleExprKind::EachOf(members) => RuleKind::Each(rules(members)),
            TripleExprKind::OneOf(members) => RuleKind::One(rules(members)),
            TripleExprKind::Include(label) => {
                RuleKind::Each(rules(std::slice::from_ref(self.world.labelled[label.as_str()])))
            }
            TripleExprKind::Constraint { inverse, predicate, value } => {
                let path = Path { predicate, inverse: *inverse };
                constraints.push(Constraint { path, value: value.as_ref(), actions });
                RuleKind::Atom(constraints.len() as Atom - 1)
            }
        };
        let is_barred = !matches!(kind, RuleKind::Atom(_)) && !self.world.succeed(actions, node);
        let kind = if is_barred { RuleKind::One(Vec::new()) } else { kind };
        Rule { kind, cardinality: expr.cardinality, origin: None }
    }

    /// What the conjuncts of `reading` ask of the node's own arcs. Those of random schemas refer to no label.
    fn asked_by(self, node: TermId, reading: &Reading<'a>) -> Vec<Constraint<'a>> {
        let (mut constraints, mut stack) = (Vec::new(), reading.conjuncts.clone());
        while let Some(expr) = stack.pop() {
            match &expr.kind {
                ShapeExprKind::Or(members) | ShapeExprKind::And(members) => stack.extend(members),
                ShapeExprKind::Not(operand) => stack.push(operand),
                ShapeExprKind::Shape(shape) => {
                    shape.expr.iter().for_each(|expr| drop(self.rule(node, expr, &mut constraints)))
                }
                ShapeExprKind::Node(_) | ShapeExprKind::Ref(_) => {}
            }
        }
        constraints
    }

    /// The constraints that `arc` satisfies, or `None` if it may stay in the remainder.
    fn letter(
        self,
        node: TermId,
        shape: &Shape,
        constraints: &[Constraint<'a>],
        arc: DirectedArc,
    ) -> Option<Vec<Atom>> {
        let iri = self.world.nodes.term(arc.predicate).lexical();
        let is_about = |atom: &usize| {
            let Path { predicate, inverse } = constraints[*atom].path;
            matches!(predicate, Predicate::Iri(own) if own == iri) && arc.runs(inverse)
        };
        let mentioned: Vec<usize> = (0..constraints.len()).filter(is_about).collect();
        // EXTRA negates, so what it excuses must be settled first.
        let is_extra = shape.extra.iter().any(|extra| extra == iri);
        let semantics = if is_extra { self.as_settled() } else { self };
        let fitting = mentioned.iter().filter(|&&atom| semantics.fits(node, arc, &constraints[atom]));
        let letter: Vec<Atom> = fitting.map(|&atom| atom as Atom).collect();
        let is_left_over = if mentioned.is_empty() {
            arc.is_inverse() || !shape.closed
        } else {
            is_extra && letter.is_empty()
        };
        (!is_left_over).then_some(letter)
    }

    /// Whether `arc` satisfies `constraint`, given that it has the predicate.
    fn fits(self, node: TermId, arc: DirectedArc, constraint: &Constraint<'a>) -> bool {
        let [_, _, object] = arc.triple(node);
        constraint.value.is_none_or(|value| self.satisfies(arc.other, value, None))
            && self.world.succeed(constraint.actions, object)
    }
}
