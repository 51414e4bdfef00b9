//! The slips of a whole graph that can be mended with no person to judge: nothing is made up, and nothing lost.
//!
//! A repair may guess, since someone picks it from a list. So this takes only the surest of the guesses of `slips`.

use hashbrown::HashMap;

use super::change::{Change, RepairKind};
use super::mend::{Mender, Strategy, Tactic};
use super::{Repair, describe};
use crate::explain::causes::Causes;
use crate::explain::describe::Describer;
use crate::explain::diagnose::Explainer;
use crate::explain::fault::{FailingPair, Fault, Kind};
use crate::graph::vocabulary::XSD;
use crate::graph::{Term, TermId, TermRef, Triple};
use crate::text::words;
use crate::typing::{DirectedArc, Question, Validation};

/// In a shorter value, such as a unit's symbol, the case may be all the meaning.
const SHORTEST_WORD: usize = 4;

/// A triple of the graph, and what it was meant to be.
#[derive(PartialEq)]
struct Slip {
    written: [TermId; 3],
    meant: Triple,
}

/// One for each triple that makes some of `failed` fail, and that can be read in just one other way.
pub(crate) fn corrections(validation: &mut Validation<'_>, failed: &[Question]) -> Vec<Repair> {
    if failed.is_empty() || validation.veto().is_some() {
        return Vec::new();
    }
    let (schema, graph) = (validation.typer.schema, validation.typer.nodes.graph);
    let roots = failed.iter().map(|question| FailingPair::root(schema, question.node, question.target.expr));
    let causes = Causes::nearest(&mut Explainer::new(&mut validation.typer), &Vec::from_iter(roots));
    let names = Describer::labelled(schema, graph, validation.labelling());

    let (mut changes, mut invented) = Default::default();
    let strategy = Strategy { tactic: Tactic::Correct, variant: 0 };
    let mut mender = Mender::new(&mut validation.typer, strategy, &mut changes, &mut invented);
    let faults = causes.pairs().flat_map(|(_, diagnosed)| &diagnosed.faults);
    let slips = undisputed(faults.flat_map(|fault| mender.slips(fault)));
    let repair = |Slip { written, meant }| {
        let change =
            Change { remove: Some(graph.triple(written)), add: Some(meant), kind: RepairKind::Correction };
        describe(&names, graph, &[change])
    };
    slips.map(repair).collect()
}

/// Each of `slips` once, in their order, but none for a triple that two of them read differently.
fn undisputed(slips: impl Iterator<Item = Slip>) -> impl Iterator<Item = Slip> {
    let (mut kept, mut places) = (Vec::new(), HashMap::new());
    for slip in slips {
        let place = *places.entry(slip.written).or_insert(kept.len() as u32) as usize;
        if place == kept.len() {
            kept.push(Some(slip));
        } else {
            kept[place].take_if(|earlier| *earlier != slip);
        }
    }
    kept.into_iter().flatten()
}

impl Mender<'_, '_> {
    /// The slips that `fault` comes from, or none if it is more than that.
    fn slips(&mut self, fault: &Fault) -> Vec<Slip> {
        let (node, graph) = (fault.node, self.typer.nodes.graph);
        match &fault.kind {
            Kind::Value { arc: Some(arc), expected } if !arc.is_inverse() => {
                let (old, written) = (arc.triple(node), graph.term(arc.other));
                let meant = self.meant_value(node, *arc, expected).filter(|meant| {
                    // An IRI that has triples of its own would be cut off from them.
                    graph.outgoing(arc.other).is_empty() && says_the_same(written, meant)
                });
                Vec::from_iter(
                    meant.map(|object| Slip { written: old, meant: Triple { object, ..graph.triple(old) } }),
                )
            }
            Kind::Closed { arc, .. } => {
                // With one guess, both variants give it. The last leaves the strategy as it was.
                let [runner_up, likeliest] = [1, 0].map(|variant| {
                    self.strategy.variant = variant;
                    self.meant_predicate(node, fault.by, *arc)
                        .and_then(|meant| self.renamed(node, *arc, meant))
                });
                let is_tied = runner_up.is_some() && runner_up != likeliest;
                Vec::from_iter(likeliest.filter(|_| !is_tied))
            }
            Kind::Missing { constraint, nearest, .. } => {
                match (self.misspelt_arc(node, *constraint), self.predicate(*constraint)) {
                    (Some(found), Some(meant)) => DirectedArc::around(graph, node, false)
                        .filter(|arc| arc.predicate == found.predicate)
                        .filter_map(|arc| self.renamed(node, arc, meant.clone()))
                        .collect(),
                    _ => nearest.as_ref().map_or(Vec::new(), |nearest| self.all_slips(&nearest.faults)),
                }
            }
            Kind::Choice { alternatives, .. } | Kind::Abstract { alternatives } => {
                let ways = alternatives.iter().map(|faults| self.all_slips(faults));
                let mut ways = ways.filter(|slips| !slips.is_empty());
                let first = ways.next().unwrap_or_default();
                if ways.all(|other| other == first) { first } else { Vec::new() }
            }
            Kind::Group { remedy, .. } => self.all_slips(remedy),
            _ => Vec::new(),
        }
    }

    /// The slips of `faults`, if each is no more than that.
    fn all_slips(&mut self, faults: &[Fault]) -> Vec<Slip> {
        let mut all = Vec::new();
        for fault in faults {
            let mut slips = self.slips(fault);
            if slips.is_empty() {
                return slips;
            }
            all.append(&mut slips);
        }
        all
    }

    /// The arc with the predicate `meant`, if its own is one key from that and means nothing to the schema.
    fn renamed(&self, node: TermId, arc: DirectedArc, meant: String) -> Option<Slip> {
        let (graph, old) = (self.typer.nodes.graph, arc.triple(node));
        let written = graph.term(arc.predicate).lexical();
        let is_typo = !arc.is_inverse()
            && !self.typer.schema.predicates.contains_key(written)
            && words::local_name(written).len().max(words::local_name(&meant).len()) >= SHORTEST_WORD - 1
            && strsim::osa_distance(&written.to_ascii_lowercase(), &meant.to_ascii_lowercase()) <= 1;
        is_typo.then(|| Slip { written: old, meant: Triple { predicate: meant, ..graph.triple(old) } })
    }
}

/// Whether `meant` has the text of `written`, and neither loses nor gains a language or a datatype such as a unit.
/// One wrong letter is too much: Gambia is not Zambia.
fn says_the_same(written: TermRef<'_>, meant: &Term) -> bool {
    let is_plain = |term: TermRef<'_>| match term {
        TermRef::Typed { datatype, .. } => datatype.starts_with(XSD),
        _ => matches!(term, TermRef::Iri(_)),
    };
    let (old, new) = (written.lexical().trim(), meant.as_ref().lexical());
    let has_the_text = old == new
        || old.eq_ignore_ascii_case(new) && words::local_name(old).len() >= SHORTEST_WORD
        || words::other_scheme(old).is_some_and(|other| other == new);
    has_the_text && is_plain(written) && is_plain(meant.as_ref())
}
