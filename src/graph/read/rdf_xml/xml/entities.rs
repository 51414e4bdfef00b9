//! General entities, and the bound on what they may expand to (XML 1.0, section 4).

use hashbrown::HashMap;

use super::Fault;
use super::markup::{Cursor, is_space};
use crate::graph::builder::MAX_HELD;
use crate::text::{Span, words};

/// How many entities may be inside one another.
pub(super) const MAX_DEPTH: usize = 64;

/// The entities that need no declaration. The parser knows them.
pub(super) fn is_predefined(name: &str) -> bool {
    matches!(name, "lt" | "gt" | "amp" | "apos" | "quot")
}

/// How much a text may still grow.
#[derive(Clone, Copy)]
pub(super) struct Allowance(usize);

impl Allowance {
    pub fn for_text(text: &str) -> Self {
        Self(text.len().saturating_mul(20).clamp(1 << 24, MAX_HELD))
    }

    /// Whether there was that much left.
    pub fn take(&mut self, amount: usize) -> bool {
        let is_enough = amount <= self.0;
        self.0 = self.0.saturating_sub(amount);
        is_enough
    }

    pub fn expand_by(&mut self, bytes: usize, span: Span) -> Result<(), Fault> {
        if self.take(bytes) {
            return Ok(());
        }
        Err(Fault::limit(
            "entity-expansion",
            "the XML entities expand to far more text than the file has",
            span,
        ))
    }
}

pub(super) fn too_deep(span: Span) -> Fault {
    Fault::limit("entity-expansion", format!("XML entities may nest {MAX_DEPTH} deep"), span)
}

struct Entity {
    name: String,
    /// The replacement text (4.5). An external entity has none.
    text: Option<String>,
    declaration: Span,
}

/// What it takes to expand an entity.
#[derive(Clone, Copy)]
struct Cost {
    /// The length of all the replacement texts that are read.
    bytes: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
enum Measure {
    Begun,
    Done(Cost),
}

#[derive(Default)]
pub(super) struct Entities {
    /// In the order declared.
    all: Vec<Entity>,
    by_name: HashMap<String, usize>,
}

impl Entities {
    /// Of two declarations the first holds (4.2).
    pub fn declare(&mut self, name: &str, text: Option<String>, declaration: Span) {
        if !is_predefined(name) && !self.by_name.contains_key(name) {
            self.by_name.insert(name.to_owned(), self.all.len());
            self.all.push(Entity { name: name.to_owned(), text, declaration });
        }
    }

    /// Refuses an entity that contains itself, or that alone is beyond `allowance`. After this, whatever
    /// follows references goes no deeper than [`MAX_DEPTH`].
    pub fn check(&self, allowance: Allowance) -> Result<(), Fault> {
        let mut measures = vec![None; self.all.len()];
        for index in 0..self.all.len() {
            let cost = self.measure(index, 0, &mut measures)?;
            let mut trial = allowance;
            trial.expand_by(cost.bytes, self.all[index].declaration)?;
        }
        Ok(())
    }

    /// The replacement text for the reference at `span`, which is charged for.
    pub fn text(&self, name: &str, span: Span, allowance: &mut Allowance) -> Result<&str, Fault> {
        let refuse = |why: &str| Fault::syntax(format!("the entity &{}; {why}", words::clip(name, 60)), span);
        let &index = self.by_name.get(name).ok_or_else(|| refuse("is not declared in this file"))?;
        let text =
            self.all[index].text.as_ref().ok_or_else(|| refuse("is external, and nothing is fetched"))?;
        allowance.expand_by(text.len(), span)?;
        Ok(text)
    }

    /// Appends an attribute's value with its entities expanded and its white space as spaces (3.3.3), to
    /// stand between double quotes. References to characters are left to the parser.
    pub fn expand_value(
        &self,
        value: &str,
        span: Span,
        allowance: &mut Allowance,
        out: &mut String,
    ) -> Result<(), Fault> {
        let mut cursor = Cursor::new(value);
        loop {
            out.push_str(cursor.take_while(|c| !matches!(c, '&' | '"') && !is_space(c)));
            let start = cursor.at;
            match cursor.reference("&") {
                Some(name) if is_predefined(name) => out.push_str(&value[start..cursor.at]),
                Some(name) => self.expand_value(self.text(name, span, allowance)?, span, allowance, out)?,
                None if cursor.rest().is_empty() => return Ok(()),
                None if cursor.eat("\"") => out.push_str("&quot;"),
                None if cursor.eat("&") => out.push('&'),
                None => {
                    cursor.at += 1;
                    out.push(' ');
                }
            }
        }
    }

    fn measure(&self, index: usize, depth: usize, measures: &mut [Option<Measure>]) -> Result<Cost, Fault> {
        let Entity { name, text, declaration } = &self.all[index];
        match measures[index] {
            Some(Measure::Done(cost)) => return Ok(cost),
            Some(Measure::Begun) => {
                let cause = format!("the entity &{}; contains itself", words::clip(name, 60));
                return Err(Fault::syntax(cause, *declaration));
            }
            None if depth == MAX_DEPTH => return Err(too_deep(*declaration)),
            None => measures[index] = Some(Measure::Begun),
        }
        let text = text.as_deref().unwrap_or_default();
        let mut cost = Cost { bytes: text.len(), depth: 1 };
        for (at, _) in text.match_indices('&') {
            let mut cursor = Cursor { text, at };
            if let Some(&inner) = cursor.reference("&").and_then(|name| self.by_name.get(name)) {
                let inner = self.measure(inner, depth + 1, measures)?;
                cost = Cost {
                    bytes: cost.bytes.saturating_add(inner.bytes),
                    depth: cost.depth.max(inner.depth + 1),
                };
            }
        }
        if cost.depth > MAX_DEPTH {
            return Err(too_deep(*declaration));
        }
        measures[index] = Some(Measure::Done(cost));
        Ok(cost)
    }
}
