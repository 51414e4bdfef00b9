//! Slips of the pen: the predicate or the value that was meant, where the data has one that is nearly it.

use super::mend::Mender;
use crate::explain::near_miss;
use crate::graph::vocabulary::{
    RDF_LANG_STRING, XSD_BOOLEAN, XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING,
};
use crate::graph::{Term, TermId, TermRef};
use crate::schema::{ExprId, ExprKind, Goal, TripleId};
use crate::text::words;
use crate::typing::DirectedArc;
use crate::value::is_well_formed;

/// This many of a node's arcs are looked at for one that is misspelt.
const MAX_ARCS: usize = 1000;
/// This many triples are looked at for what is usual in the data.
const MAX_TRIPLES: usize = 10_000;

/// How good a guess is. The lower, the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    is_misfit: bool,
    /// The node has an arc with the predicate already.
    is_taken: bool,
    edits: usize,
    /// The name is so short that one key makes it another, as `v` and `x` do.
    is_slight: bool,
}

impl<'a> Mender<'_, 'a> {
    /// The predicate of the shape `by` that an arc which it does not know was meant to have.
    pub fn meant_predicate(&mut self, node: TermId, by: ExprId, arc: DirectedArc) -> Option<String> {
        let schema = self.typer.schema;
        let ExprKind::Shape(shape) = schema[by].kind else { return None };
        let constraints = schema.plan(shape).slots.iter().map(|slot| slot.constraint);
        let guesses =
            constraints.filter_map(|constraint| Some((self.likelihood(node, arc, constraint)?, constraint)));
        let guesses: Vec<_> = guesses.collect();
        self.pick(guesses).and_then(|constraint| self.predicate(constraint))
    }

    /// An arc that was meant for `constraint`, which lacks one, and has a predicate that the schema never names.
    pub fn misspelt_arc(&mut self, node: TermId, constraint: TripleId) -> Option<DirectedArc> {
        let (schema, graph) = (self.typer.schema, self.typer.nodes.graph);
        let arcs = DirectedArc::around(graph, node, false).take(MAX_ARCS);
        let unknown = arcs.filter(|arc| !schema.predicates.contains_key(graph.term(arc.predicate).lexical()));
        let unchanged: Vec<_> =
            unknown.filter(|arc| !self.is_removed(&graph.triple(arc.triple(node)))).collect();
        let guesses =
            unchanged.into_iter().filter_map(|arc| Some((self.likelihood(node, arc, constraint)?, arc)));
        // An open shape allows the arc as it is, so a slight likeness, or one of names alone, is too little to go on.
        let guesses: Vec<_> =
            guesses.filter(|(likelihood, _)| !likelihood.is_misfit && !likelihood.is_slight).collect();
        self.pick(guesses)
    }

    /// The strategy's choice among the guesses, the likeliest first.
    fn pick<T: Copy>(&self, mut guesses: Vec<(Likelihood, T)>) -> Option<T> {
        guesses.sort_by_cached_key(|(likelihood, _)| *likelihood);
        guesses.iter().cycle().nth(self.strategy.variant).map(|(_, guess)| *guess)
    }

    fn likelihood(&mut self, node: TermId, arc: DirectedArc, constraint: TripleId) -> Option<Likelihood> {
        let (schema, graph) = (self.typer.schema, self.typer.nodes.graph);
        let (meant, written) = (self.predicate(constraint)?, graph.term(arc.predicate).lexical());
        if schema.constraint(constraint).inverse {
            return None;
        }
        let (written_name, meant_name) = (words::local_name(written), words::local_name(&meant));
        let edits = strsim::osa_distance(written_name, meant_name);
        let is_typo = edits == 1
            && written.strip_suffix(written_name) == meant.strip_suffix(meant_name)
            && !schema.predicates.contains_key(written)
            && !meant_name.ends_with(|c: char| c.is_ascii_digit());
        let is_slight = words::misspelt(written, &mut std::iter::once(&*meant)).is_none();
        if is_slight && !is_typo {
            return None;
        }
        let goal = schema.constraint(constraint).value.map(|value| schema.goal(value));
        let fits = goal.is_none_or(|goal| {
            self.typer.holds(arc.other, goal) == Ok(true) || self.meant_value(node, arc, &[goal]).is_some()
        });
        let is_taken = graph
            .outgoing(node)
            .iter()
            .take(MAX_ARCS)
            .any(|other| graph.term(other.predicate).lexical() == meant);
        Some(Likelihood { is_misfit: !fits, is_taken, edits, is_slight })
    }

    /// The value that an arc of `node` was meant to have, to satisfy one of `expected`. Nothing in it is made up.
    pub fn meant_value(&self, node: TermId, arc: DirectedArc, expected: &[Goal]) -> Option<Term> {
        let (schema, written) = (self.typer.schema, self.typer.nodes.term(arc.other));
        let TermRef::Typed { value, datatype: XSD_STRING } = written else {
            return near_miss::meant_for(schema, written, expected);
        };
        if self.with_language(node, arc, expected).is_some() {
            return None;
        }
        // What stands in quotes takes the datatype of its like, or else the one that Turtle gives it without them.
        let checks = near_miss::alternatives(schema, expected).checks;
        let datatypes = self.usual_datatypes(node, arc.predicate).into_iter().chain([
            XSD_INTEGER,
            XSD_DECIMAL,
            XSD_DOUBLE,
            XSD_BOOLEAN,
        ]);
        let mut guesses = datatypes.map(|datatype| Term::typed(value.trim(), datatype));
        let unquoted = guesses
            .find(|guess| is_well_formed(guess.as_ref()) && checks.iter().any(|check| check.accepts(guess)));
        unquoted.or_else(|| near_miss::meant_for(schema, written, expected))
    }

    /// The datatypes that `predicate` has at the nodes which are reached as `node` is, other than that of strings.
    fn usual_datatypes(&self, node: TermId, predicate: TermId) -> Vec<&'a str> {
        let graph = self.typer.nodes.graph;
        let way_in = |node| graph.incoming(node).first().map(|arc| arc.predicate);
        let find = || {
            let mut datatypes = Vec::new();
            for [subject, other, object] in graph.id_triples().take(MAX_TRIPLES) {
                if other == predicate
                    && way_in(subject) == way_in(node)
                    && let TermRef::Typed { datatype, .. } = graph.term(object)
                    && datatype != XSD_STRING
                    && !datatypes.contains(&datatype)
                {
                    datatypes.push(datatype);
                }
            }
            datatypes
        };
        self.usual.borrow_mut().entry([Some(predicate), way_in(node)]).or_insert_with(find).clone()
    }

    /// The arc's text with a language tag, if a tag is all that it lacks. The tag has to be guessed.
    pub fn with_language(&self, node: TermId, arc: DirectedArc, expected: &[Goal]) -> Option<Term> {
        let graph = self.typer.nodes.graph;
        let TermRef::Typed { value, datatype: XSD_STRING } = graph.term(arc.other) else { return None };
        let used =
            graph.outgoing(node).iter().take(MAX_ARCS).find_map(|other| match graph.term(other.other) {
                TermRef::Tagged { language, .. } if other.predicate != arc.predicate => Some(language),
                _ => None,
            });
        let checks = near_miss::alternatives(self.typer.schema, expected).checks;
        let wants_tag =
            checks.iter().any(|check| check.constraint().datatype.as_deref() == Some(RDF_LANG_STRING));
        wants_tag.then(|| Term::tagged(value, used.unwrap_or("en")))
    }
}
