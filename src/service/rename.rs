//! Giving a label or a prefix another name, wherever it is written.

use serde::Serialize;

use super::navigation::Subject;
use super::page::{Page, Role};
use super::{Place, Service, TextEdit};
use crate::graph::Names;
use crate::graph::grammar::is_prefix;
use crate::graph::quoting::bracketed;
use crate::syntax::lexer::{Kind, is_one_token};
use crate::syntax::{SchemaFormat, resolve_name, write};
use crate::text::words::{local_name, shown};
use crate::text::{Error, Range};

/// The edits that rename something. Each is for the text as it is before any of them.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "package", derive(tsify::Tsify))]
pub struct Renaming {
    /// For the schema and, where the range has a `source`, for that import.
    schema: Vec<TextEdit>,
    /// For the shape map.
    map: Vec<TextEdit>,
}

fn refusal(message: String) -> Error {
    Error::usage("cannot-rename", message)
}

impl Service {
    /// What [`Self::rename`] would replace at `place`.
    pub fn renamable(&self, place: &Place<'_>) -> Option<Range> {
        let (page, at) = self.page_at(place)?;
        let (subject, index) = page.subject_at(at)?;
        let is_renamable = match subject {
            Subject::Label(_) => true,
            Subject::Prefix(prefix) => {
                page.schema.is_some() && page.prefix_declaration(prefix, index).is_some()
            }
            Subject::Import(_) | Subject::Term(_) => false,
        };
        is_renamable.then(|| page.part(index, &subject))
    }

    /// `name` is a prefix, a label as ShExC writes it, or only the part of a label after its namespace.
    pub fn rename(&self, place: &Place<'_>, name: &str) -> Result<Renaming, Error> {
        let refused =
            || refusal("only a label, or a prefix that the schema declares, can be renamed".to_owned());
        let (page, at) = self.renamable(place).and_then(|_| self.page_at(place)).ok_or_else(refused)?;
        match page.subject_at(at) {
            Some((Subject::Prefix(old), _)) => self.rename_prefix(place, &page, old, name.trim()),
            Some((Subject::Label(old), index)) => {
                let name = name.trim().trim_start_matches('@');
                let new = new_label(&old, name, &page.names_at(index))?;
                self.rename_label(place, &page, &old, &new, name)
            }
            _ => Err(refused()),
        }
    }

    fn rename_prefix(
        &self,
        place: &Place<'_>,
        page: &Page<'_>,
        old: &str,
        name: &str,
    ) -> Result<Renaming, Error> {
        let new = name.strip_suffix(':').unwrap_or(name);
        if !is_prefix(new) {
            return Err(refusal(format!(
                "{} cannot be a prefix, which is a name that begins with a letter",
                shown(new)
            )));
        }
        let in_use = || refusal(format!("the prefix {new}: is already in use"));
        if new != old && (0..page.tokens.len()).any(|index| page.prefix(index) == Some(new)) {
            return Err(in_use());
        }
        let (subject, mut renaming) = (Subject::Prefix(old), Renaming::default());
        let edit =
            |page: &Page<'_>, index| TextEdit { range: page.part(index, &subject), text: new.to_owned() };
        page.mentions(&subject, &mut |index, _| renaming.schema.push(edit(page, index)));

        // A map's shapes take the main text's prefixes, and its nodes only those that the data does not have.
        let map = self.map_page(place);
        let is_in_data = place.graph.prefixes().contains_key(old);
        let mut is_captured = false;
        map.mentions(&subject, &mut |index, names| {
            let is_borrowed = page.source.name().is_none() && map.prefix_declaration(old, index).is_none();
            let is_shape = map.role(index) == Role::Reference;
            if is_borrowed && (is_shape || !is_in_data) {
                renaming.map.push(edit(&map, index));
                // The map may have the new prefix for another namespace, and for a node so may the data.
                is_captured |= (!is_shape || map.prefix_declaration(new, index).is_some())
                    && names.prefixes.get(new).is_some_and(|other| Some(other) != names.prefixes.get(old));
            }
        });
        if is_captured { Err(in_use()) } else { Ok(renaming) }
    }

    fn rename_label(
        &self,
        place: &Place<'_>,
        asked: &Page<'_>,
        old: &str,
        new: &str,
        name: &str,
    ) -> Result<Renaming, Error> {
        if new != old && self.label_definition(new).is_some() {
            return Err(refusal(format!("{} is already a label", self.names().label(new))));
        }
        self.check_is_editable(old)?;
        let subject = Subject::Label(old.to_owned());
        let edits = |page: &Page<'_>| {
            let mut edits = Vec::new();
            page.mentions(&subject, &mut |index, names| {
                let text = respelt(page.text(index), name, new, names);
                edits.push(text.map(|text| TextEdit { range: page.range(index), text }));
            });
            let edits: Option<Vec<TextEdit>> = edits.into_iter().collect();
            edits.ok_or_else(|| {
                refusal(format!("{} cannot be written in every text that has the label", shown(name)))
            })
        };
        let mut renaming = Renaming { schema: Vec::new(), map: edits(&self.map_page(place))? };
        for page in self.pages_for(&subject, asked) {
            renaming.schema.extend(edits(&page)?);
        }
        Ok(renaming)
    }

    /// Only ShExC is edited, and a label must not be left behind in another notation.
    fn check_is_editable(&self, label: &str) -> Result<(), Error> {
        for text in self.texts().iter().filter(|text| text.reading.dialect.is_none()) {
            if write(&text.reading.document, &text.source, SchemaFormat::ShExJ)?
                .contains(&format!("\"{label}\""))
            {
                let which = text.source.name().map_or("the schema".to_owned(), bracketed);
                return Err(refusal(format!(
                    "{} is also in {which}, which is not ShExC",
                    self.names().label(label)
                )));
            }
        }
        Ok(())
    }
}

fn is_label(text: &str) -> bool {
    [Kind::Iri, Kind::Prefixed, Kind::Blank].into_iter().any(|kind| is_one_token(text, kind))
}

/// `old` with `local` for its last part.
fn with_local_name(old: &str, local: &str) -> String {
    [&old[..old.len() - local_name(old).len()], local].concat()
}

fn new_label(old: &str, name: &str, names: &Names) -> Result<String, Error> {
    if is_label(name) {
        return resolve_name(name, names)
            .ok_or_else(|| refusal(format!("the prefix of {} is not declared", shown(name))));
    }
    if name.is_empty() || !is_one_token(&format!("<{name}>"), Kind::Iri) || name.contains([':', '\\']) {
        return Err(refusal(format!("{} cannot be a label: write Name, ex:Name or <Name>", shown(name))));
    }
    Ok(with_local_name(old, name))
}

/// How to write the label `new` in the place of `written`: in the same form if it can be, or else as it was `typed`.
fn respelt(written: &str, typed: &str, new: &str, names: &Names) -> Option<String> {
    let alike = match written.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')) {
        Some(reference) => bracketed(&with_local_name(reference, local_name(new))),
        None => with_local_name(written, local_name(new)),
    };
    [alike, typed.to_owned(), names.label(new)]
        .into_iter()
        .find(|spelling| is_label(spelling) && resolve_name(spelling, names).as_deref() == Some(new))
}
