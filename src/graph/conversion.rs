//! Terms and triples to and from those of `oxrdf`. Nothing is checked on the way, and relative IRIs stay relative.

use oxrdf::{BaseDirection, BlankNode, Literal, NamedNode};

use super::{Direction, Term, TermRef, Triple};
use crate::text::Error;

impl TermRef<'_> {
    pub(super) fn to_oxrdf(self) -> Result<oxrdf::Term, Error> {
        Ok(match self {
            Self::Iri(iri) => NamedNode::new_unchecked(iri).into(),
            Self::Blank(label) => BlankNode::new_unchecked(label).into(),
            Self::Typed { value, datatype } => {
                Literal::new_typed_literal(value, NamedNode::new_unchecked(datatype)).into()
            }
            Self::Tagged { value, language, direction: None } => {
                Literal::new_language_tagged_literal_unchecked(value, language).into()
            }
            Self::Tagged { value, language, direction: Some(direction) } => {
                let direction =
                    if direction == Direction::Ltr { BaseDirection::Ltr } else { BaseDirection::Rtl };
                Literal::new_directional_language_tagged_literal_unchecked(value, language, direction).into()
            }
            Self::Triple(triple) => oxrdf::Triple::try_from(triple)?.into(),
        })
    }
}

/// It fails only for a triple term whose subject is neither an IRI nor a blank node.
///
/// ```
/// let ours = dshex::Term::from(oxrdf::Term::from(oxrdf::Literal::from(7)));
/// assert_eq!(oxrdf::Term::try_from(&ours)?, oxrdf::Literal::from(7).into());
/// # Ok::<(), dshex::Error>(())
/// ```
impl TryFrom<&Term> for oxrdf::Term {
    type Error = Error;

    fn try_from(term: &Term) -> Result<Self, Error> {
        term.as_ref().to_oxrdf()
    }
}

/// It fails if the subject is neither an IRI nor a blank node.
impl TryFrom<&Triple> for oxrdf::Triple {
    type Error = Error;

    fn try_from(triple: &Triple) -> Result<Self, Error> {
        let (predicate, object) =
            (NamedNode::new_unchecked(&triple.predicate), oxrdf::Term::try_from(&triple.object)?);
        match &triple.subject {
            Term::Iri(iri) => Ok(Self::new(NamedNode::new_unchecked(iri), predicate, object)),
            Term::Blank(label) => Ok(Self::new(BlankNode::new_unchecked(label), predicate, object)),
            other => Err(Error::usage("bad-argument", format!("{other} cannot be a subject"))),
        }
    }
}

impl From<oxrdf::Term> for Term {
    fn from(term: oxrdf::Term) -> Self {
        match term {
            oxrdf::Term::NamedNode(iri) => Self::Iri(iri.into_string()),
            oxrdf::Term::BlankNode(blank) => Self::Blank(blank.into_string()),
            oxrdf::Term::Triple(triple) => Self::Triple(Box::new((*triple).into())),
            oxrdf::Term::Literal(literal) => {
                let value = literal.value();
                let Some(language) = literal.language() else {
                    return Self::typed(value, literal.datatype().as_str());
                };
                let direction = literal.direction().map(|direction| match direction {
                    BaseDirection::Ltr => Direction::Ltr,
                    BaseDirection::Rtl => Direction::Rtl,
                });
                TermRef::Tagged { value, language, direction }.to_term()
            }
        }
    }
}

impl From<oxrdf::Triple> for Triple {
    fn from(triple: oxrdf::Triple) -> Self {
        let subject = oxrdf::Term::from(triple.subject).into();
        Self { subject, predicate: triple.predicate.into_string(), object: triple.object.into() }
    }
}
