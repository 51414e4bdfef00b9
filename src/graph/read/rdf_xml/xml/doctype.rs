//! Reads a document type declaration, as far as a processor that does not validate must (XML 1.0, 5.1).

use std::rc::Rc;

use hashbrown::HashMap;

use super::Fault;
use super::entities::{self, Allowance, Entities};
use super::markup::Cursor;
use crate::text::{Span, words};

#[derive(Default)]
pub(super) struct Doctype {
    pub entities: Entities,
    /// By the name of their element.
    pub attributes: HashMap<String, AttributeList>,
    /// Where declarations in other files are called for.
    pub unread: Vec<Span>,
}

/// What `<!ATTLIST` says about the attributes of one element (3.3).
#[derive(Default)]
pub(super) struct AttributeList {
    /// For each attribute, whether it has a type other than CDATA, so that its spaces collapse.
    pub is_tokenised: HashMap<String, bool>,
    pub defaults: Vec<DefaultValue>,
}

pub(super) struct DefaultValue {
    pub name: String,
    pub value: String,
}

impl Doctype {
    /// The cursor is after `<!DOCTYPE`, and is left after the declaration.
    pub fn read(cursor: &mut Cursor<'_>, allowance: &mut Allowance) -> Result<Self, Fault> {
        let mut reader = Reader {
            doctype: Self::default(),
            parameters: HashMap::new(),
            allowance,
            references: Vec::new(),
        };
        reader.doctype(cursor)?;
        reader.doctype.entities.check(*reader.allowance)?;
        Ok(reader.doctype)
    }
}

struct Reader<'a> {
    doctype: Doctype,
    /// The replacement text of each parameter entity. An external one has none.
    parameters: HashMap<String, Option<Rc<str>>>,
    allowance: &'a mut Allowance,
    /// The references to the parameter entities that are being read, the outermost first.
    references: Vec<Span>,
}

impl Reader<'_> {
    /// What a parameter entity holds is placed at the reference to it.
    fn place(&self, span: Span) -> Span {
        self.references.first().copied().unwrap_or(span)
    }

    fn expected(&self, what: &str, cursor: &Cursor<'_>) -> Fault {
        let found = cursor.rest().chars().next().map_or(0, char::len_utf8);
        Fault::syntax(
            format!("expected {what} in the DOCTYPE"),
            self.place(Span::new(cursor.at, cursor.at + found)),
        )
    }

    fn expect(&self, sign: &str, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        cursor.skip_spaces();
        if cursor.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"), cursor)) }
    }

    fn name<'t>(&self, cursor: &mut Cursor<'t>) -> Result<&'t str, Fault> {
        cursor.skip_spaces();
        cursor.name().ok_or_else(|| self.expected("a name", cursor))
    }

    fn quoted<'t>(&self, cursor: &mut Cursor<'t>) -> Result<&'t str, Fault> {
        cursor.skip_spaces();
        cursor.quoted().ok_or_else(|| self.expected("a text in quotes", cursor))
    }

    /// The production doctypedecl.
    fn doctype(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        self.name(cursor)?;
        cursor.skip_spaces();
        let start = cursor.at;
        if self.external_id(cursor)? {
            self.doctype.unread.push(cursor.span_from(start));
        }
        cursor.skip_spaces();
        if cursor.eat("[") {
            self.declarations(cursor)?;
            self.expect("]", cursor)?;
        }
        self.expect(">", cursor)
    }

    /// Moves past an ExternalID, if there is one.
    fn external_id(&self, cursor: &mut Cursor<'_>) -> Result<bool, Fault> {
        if cursor.eat("PUBLIC") {
            self.quoted(cursor)?;
        } else if !cursor.eat("SYSTEM") {
            return Ok(false);
        }
        self.quoted(cursor)?;
        Ok(true)
    }

    /// The production intSubset.
    fn declarations(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        loop {
            cursor.skip_spaces();
            let start = cursor.at;
            if cursor.eat("<!ENTITY") {
                self.entity(start, cursor)?;
            } else if cursor.eat("<!ATTLIST") {
                self.attribute_list(cursor)?;
            } else if cursor.eat("<!ELEMENT") || cursor.eat("<!NOTATION") {
                self.skip_declaration(cursor)?;
            } else if let Some(name) = cursor.reference("%") {
                self.include(name, self.place(cursor.span_from(start)))?;
            } else if !cursor.skip_aside() {
                return Ok(());
            }
        }
    }

    fn skip_declaration(&self, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        loop {
            cursor.take_while(|c| !matches!(c, '>' | '"' | '\''));
            if cursor.quoted().is_none() {
                return self.expect(">", cursor);
            }
        }
    }

    /// Reads the declarations of a parameter entity.
    fn include(&mut self, name: &str, reference: Span) -> Result<(), Fault> {
        let text = match self.parameters.get(name) {
            Some(Some(text)) => Rc::clone(text),
            None if self.doctype.unread.is_empty() => {
                let cause = format!("the entity %{}; is not declared", words::clip(name, 60));
                return Err(Fault::syntax(cause, reference));
            }
            _ => {
                self.doctype.unread.push(reference);
                return Ok(());
            }
        };
        if self.references.len() == entities::MAX_DEPTH {
            return Err(entities::too_deep(reference));
        }
        self.allowance.expand_by(text.len(), reference)?;
        self.references.push(reference);
        let mut cursor = Cursor::new(&text);
        self.declarations(&mut cursor)?;
        if !cursor.rest().is_empty() {
            return Err(self.expected("a declaration", &cursor));
        }
        self.references.pop();
        Ok(())
    }

    /// The production EntityDecl.
    fn entity(&mut self, start: usize, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        cursor.skip_spaces();
        let is_parameter = cursor.eat("%");
        let name = self.name(cursor)?;
        cursor.skip_spaces();
        let text = if self.external_id(cursor)? {
            self.skip_declaration(cursor)?;
            None
        } else {
            let value = self.quoted(cursor)?;
            self.expect(">", cursor)?;
            Some(self.replacement_text(value, self.place(cursor.span_from(start)))?)
        };
        if is_parameter {
            self.parameters.entry(name.to_owned()).or_insert(text.map(Rc::from));
        } else {
            let declaration = self.place(cursor.span_from(start));
            self.doctype.entities.declare(name, text, declaration);
        }
        Ok(())
    }

    /// References to characters are replaced at once, and those to entities when this one is used (4.5).
    fn replacement_text(&self, value: &str, declaration: Span) -> Result<String, Fault> {
        let value = value.replace("\r\n", "\n");
        let (mut cursor, mut text) = (Cursor::new(&value), String::new());
        loop {
            text.push_str(cursor.take_while(|c| !matches!(c, '&' | '%')));
            if let Some(character) = cursor.character_reference() {
                text.push(character);
            } else if cursor.reference("%").is_some() {
                return Err(Fault::syntax(
                    "a parameter entity cannot be used inside a declaration",
                    declaration,
                ));
            } else if let Some(sign) = cursor.rest().chars().next() {
                text.push(sign);
                cursor.at += 1;
            } else {
                return Ok(text);
            }
        }
    }

    /// The production AttlistDecl. Of two definitions of an attribute the first holds.
    fn attribute_list(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Fault> {
        let element = self.name(cursor)?;
        loop {
            cursor.skip_spaces();
            if cursor.eat(">") {
                return Ok(());
            }
            let name = self.name(cursor)?;
            let is_tokenised = !attribute_type_is_cdata(cursor);
            cursor.skip_spaces();
            let value = if cursor.eat("#REQUIRED") || cursor.eat("#IMPLIED") {
                None
            } else {
                cursor.eat("#FIXED");
                Some(self.quoted(cursor)?.replace("\r\n", "\n"))
            };
            let list = self.doctype.attributes.entry_ref(element).or_default();
            if !list.is_tokenised.contains_key(name) {
                list.is_tokenised.insert(name.to_owned(), is_tokenised);
                list.defaults.extend(value.map(|value| DefaultValue { name: name.to_owned(), value }));
            }
        }
    }
}

/// Moves past an AttType: a word, a list of choices in brackets, or both.
fn attribute_type_is_cdata(cursor: &mut Cursor<'_>) -> bool {
    cursor.skip_spaces();
    let word = cursor.name();
    cursor.skip_spaces();
    if cursor.eat("(") {
        cursor.skip_past(")");
    }
    word == Some("CDATA")
}
