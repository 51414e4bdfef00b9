//! OCL invariants to ShEx, SHACL and SPIN.
//!
//! The parser gives clauses, [`meaning`] turns each into a [`formula`], and each target writes those.

mod ast;
mod collection;
mod compare;
mod context;
mod formula;
mod lexer;
mod meaning;
mod naming;
mod parser;
mod scalar;
mod shacl;
mod shexc;
mod spin;
mod turtle;
mod value;

use std::fmt::Write;

use hashbrown::HashMap;
use serde::Serialize;

use self::context::{Context, Invariant};
use self::formula::THIS;
use self::meaning::Meaning;
use self::naming::{iri, names};
use super::query::{comment, prologue};
use crate::text::{Diagnostic, Error, ErrorKind, SourceText, words};

/// A language that OCL is translated to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub enum OclTarget {
    /// ShEx, in the compact syntax.
    ShExC,
    /// SHACL in Turtle, with SPARQL constraints for what the core cannot say.
    Shacl,
    /// SPIN in Turtle: an ASK query for each invariant, true of the instances that break it.
    Spin,
}

/// OCL in another language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct OclTranslation {
    /// The invariants that the target can express.
    pub text: String,
    /// One for each clause that was left out, at the part of it that has no translation.
    pub skipped: Vec<Diagnostic>,
}

/// Translates OCL invariants. The class `C` and the property `p` become `namespace` followed by `C` and by `p`,
/// and the shape for a context is labelled like its class.
///
/// ```
/// use dshex::{OclTarget, from_ocl};
///
/// let ocl = "context Person inv adult: self.age >= 18";
/// let shapes = from_ocl(ocl, "http://example.org/", OclTarget::ShExC)?;
/// assert!(shapes.text.contains("{ :age MININCLUSIVE 18 }") && shapes.skipped.is_empty());
/// # Ok::<(), dshex::Error>(())
/// ```
pub fn from_ocl(text: &str, namespace: &str, to: OclTarget) -> Result<OclTranslation, Error> {
    let (source, names) = (SourceText::new(text, None), names(namespace)?);
    let (mut contexts, mut places, mut skipped) = (Vec::new(), HashMap::new(), Vec::new());
    for clause in parser::clauses(&source)? {
        let unnamed = || format!("line {}", source.range(clause.span).start.line);
        let name = clause.name.clone().unwrap_or_else(unnamed);
        let place = (!clause.is_of_feature).then(|| {
            *places.entry(clause.class.clone()).or_insert_with(|| {
                contexts.push(Context { class: iri(namespace, &clause.class), invariants: Vec::new() });
                contexts.len() - 1
            })
        });
        let obstacle = match Meaning::of(&clause, &source, namespace, &names) {
            Ok(formula) => match formula.need(THIS, clause.body.span) {
                Some(need) if to == OclTarget::ShExC => {
                    Diagnostic::new("untranslatable", format!("ShEx cannot express {}", need.what))
                        .at(source.range(need.span))
                        .with_help("SHACL and SPIN can, by way of SPARQL")
                }
                need => {
                    let invariant = Invariant { name, formula, needs_sparql: need.is_some() };
                    if let Some(place) = place {
                        contexts[place].invariants.push(invariant);
                    }
                    continue;
                }
            },
            Err(mut error) if error.kind == ErrorKind::Schema => error.diagnostics.remove(0),
            Err(error) => return Err(error),
        };
        let name = if clause.name.is_some() { words::shown(&name) } else { format!("the clause on {name}") };
        skipped.push(Diagnostic { message: format!("{name} is left out: {}", obstacle.message), ..obstacle });
    }
    let mut body = match to {
        OclTarget::ShExC => shexc::write(&contexts, &names),
        OclTarget::Shacl => shacl::write(&contexts, &names),
        OclTarget::Spin => spin::write(&contexts, &names),
    };
    for diagnostic in &skipped {
        let _ = writeln!(body, "{}", comment(&diagnostic.message));
    }
    Ok(OclTranslation { text: prologue(&body, &names) + body.trim_end() + "\n", skipped })
}
