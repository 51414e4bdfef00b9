//! Where no value of a predicate fits a constraint that needs one: which comes nearest, and why it fails.

use super::counting::CountedArc;
use super::diagnose::{Explainer, Spot};
use super::fault::{Fault, Kind, Nearest};
use crate::bag::Atom;
use crate::graph::vocabulary::RDF_TYPE;
use crate::schema::{Goal, ShapeId};
use crate::text::Error;
use crate::typing::{DirectedArc, TestedArc};

/// An arc that fails a constraint with no blame: EXTRA excuses it, or an optional rival takes it.
struct Bystander {
    arc: DirectedArc,
    atom: Atom,
    value: Goal,
    is_excused: bool,
    affinity: i64,
}

impl Explainer<'_, '_> {
    /// For a constraint that lacks one arc, the arc that EXTRA excused but that was evidently meant for it.
    /// A type is never that: what is wrong is the choice of the class, and not the class itself.
    pub fn nearly_right(
        &mut self,
        shape: ShapeId,
        fault: &Fault,
        neighbourhood: &[TestedArc],
    ) -> Option<CountedArc> {
        let Kind::Missing { count, taken, .. } = fault.kind else { return None };
        let Bystander { arc, atom, is_excused, affinity, .. } =
            self.nearest_bystander(shape, fault, neighbourhood)?;
        let is_type = self.typer.nodes.term(arc.predicate).lexical() == RDF_TYPE;
        (is_excused && affinity > 0 && taken + 1 == count.min && !is_type).then(|| CountedArc {
            arc,
            atoms: vec![atom],
            spare: true,
        })
    }

    /// Tells `fault`, and the faults of its alternatives, why the nearest value is not the one that is missing.
    pub fn add_nearest(
        &mut self,
        shape: ShapeId,
        fault: &mut Fault,
        neighbourhood: &[TestedArc],
    ) -> Result<(), Error> {
        let bystander = self.nearest_bystander(shape, fault, neighbourhood);
        match (&mut fault.kind, bystander) {
            (Kind::Choice { alternatives, .. }, _) => {
                for inner in alternatives.iter_mut().flatten() {
                    self.add_nearest(shape, inner, neighbourhood)?;
                }
            }
            (Kind::Missing { nearest, .. }, Some(Bystander { arc, value, .. }))
                if !self.typer.holds(arc.other, value)? =>
            {
                *nearest =
                    self.written_out(Spot::at(arc.other), value)?.map(|faults| Nearest { arc, faults });
            }
            _ => {}
        }
        Ok(())
    }

    fn nearest_bystander(
        &mut self,
        shape: ShapeId,
        fault: &Fault,
        neighbourhood: &[TestedArc],
    ) -> Option<Bystander> {
        let (schema, constraint) = (self.typer.schema, fault.absent()?);
        let slots = &schema.plan(shape).slots;
        let (atom, slot) = (0..).zip(slots).find(|(_, slot)| slot.constraint == constraint)?;
        let value = slot.value.filter(|&value| !schema.is_local(value))?;
        let is_optional = |&rival: &Atom| schema[slots[rival as usize].constraint].cardinality.min == 0;
        let mut nearest: Option<Bystander> = None;
        for TestedArc { arc, candidates, atoms, is_extra } in neighbourhood {
            let is_excused = *is_extra && atoms.is_empty();
            let is_blameless = is_excused || atoms.iter().any(is_optional) && !atoms.contains(&atom);
            if is_blameless && candidates.contains(&atom) && self.typer.nodes.term(arc.other).is_resource() {
                let affinity = self.affinity(arc.other, value, 0);
                if nearest.as_ref().is_none_or(|nearest| affinity > nearest.affinity) {
                    nearest = Some(Bystander { arc: *arc, atom, value, is_excused, affinity });
                }
            }
        }
        nearest
    }
}
