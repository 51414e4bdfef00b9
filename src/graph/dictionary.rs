//! Interning: each distinct term is stored once and known by a `u32`.

use std::hash::{BuildHasher, Hasher};
use std::sync::OnceLock;

use foldhash::fast::RandomState;
use hashbrown::HashMap;

use super::{Direction, TermRef, Triple};
use crate::hash_index::{HashIndex, scatter};

/// A term of one [`Dictionary`]. Ids rise in the order of first appearance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TermId(pub u32);

impl TermId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// All of a term but its text. A graph has few kinds, so they are interned too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Kind(u32);

impl Kind {
    const IRI: Self = Self(0);
    const BLANK: Self = Self(1);
    /// A blank node that was written without a label. It has no text until it gets one.
    const ANONYMOUS: Self = Self(2);
    /// A triple term. It has no text, and its entry's `start` is an index into `triple_terms`.
    const TRIPLE: Self = Self(3);
    /// Kinds from here on are indexes into `qualifiers`.
    const FIRST_LITERAL: u32 = 4;
}

/// A literal's datatype or language tag.
#[derive(Clone, Debug)]
struct Qualifier {
    role: Role,
    text: Box<str>,
}

impl Qualifier {
    #[inline(always)]
    fn is(&self, role: Role, text: &str) -> bool {
        self.text.len() == text.len() && self.role == role && *self.text == *text
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    Datatype,
    Language(Option<Direction>),
}

#[derive(Clone, Debug)]
struct TripleTerm {
    parts: [TermId; 3],
    /// Made when first asked for, by when its anonymous nodes have their labels.
    triple: OnceLock<Box<Triple>>,
}

/// How much a dictionary held at some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    pub terms: usize,
    pub qualifiers: usize,
    text: usize,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: u32,
    end: u32,
    kind: Kind,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Dictionary {
    text: String,
    entries: Vec<Entry>,
    ids: HashIndex,
    /// The nodes that have no label yet.
    anonymous: Vec<TermId>,
    /// The node labelled `b` and each number, for as many as anonymous nodes took. Those are not in `ids`.
    numbered: Vec<TermId>,
    qualifiers: Vec<Qualifier>,
    qualifier_ids: HashIndex,
    triple_terms: Vec<TripleTerm>,
    triple_term_ids: HashMap<[TermId; 3], TermId>,
    hasher: RandomState,
}

impl Dictionary {
    /// An empty dictionary with room for two dozen terms of a usual length.
    pub fn small() -> Self {
        let (text, entries) = (String::with_capacity(1024), Vec::with_capacity(32));
        Self { text, entries, ids: HashIndex::with_capacity(23), ..Self::default() }
    }

    /// Makes room for so many `times` the terms that there are, in at most `most` bytes for each table.
    pub fn foresee(&mut self, times: usize, most: usize) {
        self.text.reserve_exact(self.text.len().saturating_mul(times - 1).min(most));
        self.entries.reserve_exact(self.len().saturating_mul(times - 1).min(most / size_of::<Entry>()));
    }

    /// Gives back the room to grow, which in a large dictionary may be half of its memory.
    /// A small one is left as it is, which saves copying it.
    pub fn trim(&mut self) {
        self.text.shrink_to(1 << 16);
        self.entries.shrink_to(1 << 12);
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Bytes of text held. Offsets are 32 bits wide, so the builder keeps this below 4 GiB.
    pub fn text_len(&self) -> usize {
        self.text.len()
    }

    pub fn get(&self, id: TermId) -> TermRef<'_> {
        let entry = self.entry(id);
        if entry.kind == Kind::TRIPLE {
            let TripleTerm { parts, triple } = &self.triple_terms[entry.start as usize];
            return TermRef::Triple(triple.get_or_init(|| self.triple(*parts).into()));
        }
        let value = self.text_of(entry);
        match entry.kind {
            Kind::IRI => TermRef::Iri(value),
            Kind::BLANK | Kind::ANONYMOUS => TermRef::Blank(value),
            Kind(literal) => match &self.qualifiers.as_slice()[(literal - Kind::FIRST_LITERAL) as usize] {
                Qualifier { role: Role::Datatype, text } => TermRef::Typed { value, datatype: text },
                &Qualifier { role: Role::Language(direction), ref text } => {
                    TermRef::Tagged { value, language: text, direction }
                }
            },
        }
    }

    /// The subject, predicate and object of a triple term.
    pub fn parts(&self, id: TermId) -> Option<[TermId; 3]> {
        let entry = self.entries[id.index()];
        (entry.kind == Kind::TRIPLE).then(|| self.triple_terms[entry.start as usize].parts)
    }

    pub fn triple(&self, [subject, predicate, object]: [TermId; 3]) -> Triple {
        Triple {
            subject: self.get(subject).to_term(),
            predicate: self.get(predicate).lexical().to_owned(),
            object: self.get(object).to_term(),
        }
    }

    pub fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        if let TermRef::Triple(triple) = term {
            let [subject, predicate, object] = triple.terms().map(|part| self.find(part));
            return self.triple_term_ids.get(&[subject?, predicate?, object?]).copied();
        }
        let (kind, text) = (self.kind_of(term).ok()?, term.lexical());
        self.lookup(self.hash(kind, text), kind, text)
    }

    pub fn intern(&mut self, term: TermRef<'_>) -> TermId {
        if let TermRef::Triple(triple) = term {
            let parts = triple.terms().map(|part| self.intern(part));
            return self.intern_triple(parts);
        }
        let kind = self.kind_of(term).unwrap_or_else(|qualifier| self.add_qualifier(qualifier));
        self.intern_text(kind, term.lexical())
    }

    pub fn intern_triple(&mut self, parts: [TermId; 3]) -> TermId {
        *self.triple_term_ids.entry(parts).or_insert_with(|| {
            self.entries.push(Entry { start: self.triple_terms.len() as u32, end: 0, kind: Kind::TRIPLE });
            self.triple_terms.push(TripleTerm { parts, triple: OnceLock::new() });
            TermId(self.entries.len() as u32 - 1)
        })
    }

    #[inline(always)]
    pub fn extent(&self) -> Extent {
        Extent { terms: self.entries.len(), qualifiers: self.qualifiers.len(), text: self.text.len() }
    }

    /// Forgets all that has come since the dictionary had this extent.
    pub fn truncate(&mut self, extent: Extent) {
        while let Some(&entry) = self.entries[extent.terms..].last() {
            let id = TermId(self.len() as u32 - 1);
            if entry.kind == Kind::TRIPLE {
                self.triple_terms.pop().map(|last| self.triple_term_ids.remove(&last.parts));
            } else if entry.kind == Kind::ANONYMOUS {
                self.anonymous.pop();
            } else {
                self.ids.remove(self.hash(entry.kind, self.text_of(entry)), id.0);
            }
            self.entries.pop();
        }
        while let Some(last) = self.qualifiers[extent.qualifiers..].last() {
            self.qualifier_ids.remove(self.hash(Kind::IRI, &last.text), self.qualifiers.len() as u32 - 1);
            self.qualifiers.pop();
        }
        self.text.truncate(extent.text);
    }

    /// A new blank node, which [`Self::label_anonymous`] will name.
    pub fn add_anonymous(&mut self) -> TermId {
        self.entries.push(Entry { start: 0, end: 0, kind: Kind::ANONYMOUS });
        let id = TermId(self.len() as u32 - 1);
        self.anonymous.push(id);
        id
    }

    /// Labels the anonymous nodes `b0`, `b1` and so on in the order of their appearance, passing over
    /// the labels that are taken. Returns the nodes.
    pub fn label_anonymous(&mut self) -> Vec<TermId> {
        let anonymous = std::mem::take(&mut self.anonymous);
        let has_labels = !anonymous.is_empty() && self.entries.iter().any(|entry| entry.kind == Kind::BLANK);
        let mut label = String::from("b");
        for &id in &anonymous {
            loop {
                label.truncate(1);
                label.push_str(itoa::Buffer::new().format(self.numbered.len()));
                let owner = has_labels.then(|| self.find(TermRef::Blank(&label))).flatten();
                self.numbered.push(owner.unwrap_or(id));
                if owner.is_none() {
                    break;
                }
            }
            self.entries[id.index()] = self.store(Kind::BLANK, &label);
        }
        anonymous
    }

    fn hash(&self, kind: Kind, text: &str) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(text.as_bytes());
        scatter(hasher.finish() as u32 ^ kind.0)
    }

    #[inline(always)]
    fn entry(&self, id: TermId) -> Entry {
        self.entries.as_slice()[id.index()]
    }

    #[inline(always)]
    fn text_of(&self, entry: Entry) -> &str {
        &self.text[entry.start as usize..entry.end as usize]
    }

    #[inline(always)]
    fn lookup(&self, hash: u32, kind: Kind, text: &str) -> Option<TermId> {
        let same = |id| {
            let entry = self.entry(TermId(id));
            entry.kind == kind
                && self.text.as_bytes()[entry.start as usize..entry.end as usize] == *text.as_bytes()
        };
        let found = self.ids.find(hash, same).map(TermId);
        if found.is_none() && kind == Kind::BLANK { self.find_numbered(text) } else { found }
    }

    fn find_numbered(&self, label: &str) -> Option<TermId> {
        let id = *self.numbered.get(label.strip_prefix('b')?.parse::<usize>().ok()?)?;
        (self.text_of(self.entries[id.index()]) == label).then_some(id)
    }

    #[inline(always)]
    fn intern_text(&mut self, kind: Kind, text: &str) -> TermId {
        let hash = self.hash(kind, text);
        self.lookup(hash, kind, text).unwrap_or_else(|| {
            let id = TermId(self.len() as u32);
            let entry = self.store(kind, text);
            self.entries.push(entry);
            self.ids.insert(hash, id.0);
            id
        })
    }

    fn store(&mut self, kind: Kind, text: &str) -> Entry {
        /// Past this length the text grows by a quarter. Doubled, it would be the largest waste of a dump's memory.
        const LONG: usize = 1 << 25;
        if self.text.len() > LONG && self.text.capacity() - self.text.len() < text.len() {
            self.text.reserve_exact(self.text.len() / 4 + text.len());
        }
        let start = self.text.len() as u32;
        self.text.push_str(text);
        Entry { start, end: self.text.len() as u32, kind }
    }

    /// The term's kind, or else the qualifier that has not been seen yet.
    fn kind_of(&self, term: TermRef<'_>) -> Result<Kind, Qualifier> {
        let (role, text) = match term {
            TermRef::Iri(_) => return Ok(Kind::IRI),
            TermRef::Blank(_) => return Ok(Kind::BLANK),
            TermRef::Triple(_) => return Ok(Kind::TRIPLE),
            TermRef::Typed { datatype, .. } => (Role::Datatype, datatype),
            TermRef::Tagged { language, direction, .. } => (Role::Language(direction), language),
        };
        /// Most graphs have so few that looking at each is quicker than hashing.
        const FEW: usize = 16;
        let qualifiers = self.qualifiers.as_slice();
        let found = if qualifiers.len() <= FEW {
            qualifiers.iter().position(|known| known.is(role, text)).map(|i| i as u32)
        } else {
            self.qualifier_ids.find(self.hash(Kind::IRI, text), |i| qualifiers[i as usize].is(role, text))
        };
        match found {
            Some(i) => Ok(Kind(Kind::FIRST_LITERAL + i)),
            None => Err(Qualifier { role, text: text.into() }),
        }
    }

    fn add_qualifier(&mut self, qualifier: Qualifier) -> Kind {
        let i = self.qualifiers.len() as u32;
        self.qualifier_ids.insert(self.hash(Kind::IRI, &qualifier.text), i);
        self.qualifiers.push(qualifier);
        Kind(Kind::FIRST_LITERAL + i)
    }
}
