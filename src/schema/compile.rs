//! From the texts that were read to a schema, with every mistake on the way and none that follows from another.

use super::texts::Text;
use super::{Schema, lower};
use crate::syntax::Damage;
use crate::text::{Diagnostic, Error, ErrorKind, sort_by_place};

/// The outcome of compiling. Only one with no errors has a schema to validate with.
pub(crate) struct Compiled {
    pub schema: Result<Schema, Error>,
    pub warnings: Vec<Diagnostic>,
}

pub(super) fn compile(texts: Vec<Text>, closed: bool) -> Compiled {
    let (mut sources, mut documents, mut damage) = (Vec::new(), Vec::new(), Damage::default());
    let mut warnings = Vec::new();
    for Text { role, source, reading, .. } in texts {
        sources.push(source);
        documents.push((role, reading.document));
        warnings.extend(reading.warnings);
        damage.add(reading.damage);
    }
    let mut errors = Vec::new();
    let (mut schema, mut outcome) = lower::lower(sources, documents, closed, &mut errors);
    if outcome.is_ok() {
        outcome = schema.check(&mut errors);
        let lints = std::mem::take(&mut schema.warnings).into_iter().chain(schema.lint());
        warnings.extend(lints.filter(|lint| !damage.covers(lint)));
    }

    let is_whole = damage.errors.is_empty() && errors.iter().all(|error| error.code != "undefined-shape");
    errors.retain(|error| match error.code {
        "undefined-shape" | "undefined-triple-expression" => {
            !error.args.values().any(|label| damage.may_hide(label))
        }
        // What was meant to extend the shape may be what has the mistake.
        "abstract-reference" => is_whole,
        _ => !damage.covers(error),
    });
    errors.append(&mut damage.errors);
    sort_by_place(&mut errors);
    let schema = match outcome {
        Ok(()) if errors.is_empty() => Ok(Schema { warnings: warnings.clone(), ..schema }),
        Err(limit) if errors.is_empty() => Err(limit),
        _ => {
            errors.extend(outcome.err().into_iter().flat_map(|limit| limit.diagnostics));
            Err(Error { kind: ErrorKind::Schema, diagnostics: errors })
        }
    };
    Compiled { schema, warnings }
}

impl Schema {
    /// Adds each breach of the specification's requirements to `errors`. It fails only at a limit.
    fn check(&mut self, errors: &mut Vec<Diagnostic>) -> Result<(), Error> {
        if self.check_requirements(errors)? {
            self.add_variants()?;
            self.stratify(errors);
            self.member_indexes = self.member_indexes();
        }
        Ok(())
    }
}
