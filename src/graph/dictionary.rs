//! Interning: each distinct term is stored once and known by a `u32`.

use std::fmt::Write;
use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::TermRef;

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
    /// Kinds from here on are indexes into `qualifiers`.
    const FIRST_LITERAL: u32 = 3;
}

/// A literal's datatype or language tag.
#[derive(Clone, Debug)]
struct Qualifier {
    is_language: bool,
    text: Box<str>,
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
    /// Each id is stored with its hash, so that growing the table reads no text.
    ids: HashTable<(TermId, u32)>,
    /// The node labelled `b` and each number, for as many as anonymous nodes took. Those are not in `ids`.
    numbered: Vec<TermId>,
    qualifiers: Vec<Qualifier>,
    qualifier_ids: HashTable<u32>,
    hasher: RandomState,
}

/// Hash tables look at both ends of a 64-bit hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn hash(hasher: &RandomState, kind: Kind, text: &str) -> u32 {
    let mut hasher = hasher.build_hasher();
    hasher.write_u32(kind.0);
    hasher.write(text.as_bytes());
    hasher.finish() as u32
}

impl Dictionary {
    /// An empty dictionary with room for two dozen terms of a usual length.
    pub fn small() -> Self {
        let (text, entries) = (String::with_capacity(1024), Vec::with_capacity(32));
        Self { text, entries, ids: HashTable::with_capacity(24), ..Self::default() }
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
        let entry = self.entries[id.index()];
        let value = self.text_of(entry);
        match entry.kind {
            Kind::IRI => TermRef::Iri(value),
            Kind::BLANK | Kind::ANONYMOUS => TermRef::Blank(value),
            Kind(literal) => match &self.qualifiers[(literal - Kind::FIRST_LITERAL) as usize] {
                Qualifier { is_language: true, text } => TermRef::Tagged { value, language: text },
                Qualifier { is_language: false, text } => TermRef::Typed { value, datatype: text },
            },
        }
    }

    pub fn find(&self, term: TermRef<'_>) -> Option<TermId> {
        let (kind, text) = (self.kind_of(term).ok()?, term.lexical());
        self.lookup(hash(&self.hasher, kind, text), kind, text)
    }

    pub fn intern(&mut self, term: TermRef<'_>) -> TermId {
        let kind = self.kind_of(term).unwrap_or_else(|qualifier| self.add_qualifier(qualifier));
        self.intern_text(kind, term.lexical())
    }

    /// A new blank node, which [`Self::label_anonymous`] will name.
    pub fn add_anonymous(&mut self) -> TermId {
        self.entries.push(Entry { start: 0, end: 0, kind: Kind::ANONYMOUS });
        TermId(self.len() as u32 - 1)
    }

    /// Whether `id` is an anonymous node that has no label yet.
    pub fn is_anonymous(&self, id: TermId) -> bool {
        self.entries[id.index()].kind == Kind::ANONYMOUS
    }

    pub fn has_anonymous(&self) -> bool {
        self.entries.iter().any(|entry| entry.kind == Kind::ANONYMOUS)
    }

    /// Gives term `i` the id `new_ids[i]`, which must be a permutation.
    pub fn renumber(&mut self, new_ids: &[TermId]) {
        for (entry, id) in self.entries.clone().into_iter().zip(new_ids) {
            self.entries[id.index()] = entry;
        }
        for (id, _) in &mut self.ids {
            *id = new_ids[id.index()];
        }
    }

    /// Labels the anonymous nodes `b0`, `b1` and so on in the order of their appearance, passing over
    /// the labels that are taken. Returns the nodes.
    pub fn label_anonymous(&mut self) -> Vec<TermId> {
        let anonymous: Vec<TermId> =
            (0..self.len() as u32).map(TermId).filter(|&id| self.is_anonymous(id)).collect();
        let has_labels = self.entries.iter().any(|entry| entry.kind == Kind::BLANK);
        let mut label = String::new();
        for &id in &anonymous {
            loop {
                label.clear();
                let _ = write!(label, "b{}", self.numbered.len());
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

    #[inline(always)]
    fn text_of(&self, entry: Entry) -> &str {
        &self.text[entry.start as usize..entry.end as usize]
    }

    #[inline(always)]
    fn lookup(&self, hash: u32, kind: Kind, text: &str) -> Option<TermId> {
        let same = |&(id, other): &(TermId, u32)| {
            other == hash && {
                let entry = self.entries[id.index()];
                entry.kind == kind && self.text_of(entry) == text
            }
        };
        let found = self.ids.find(widen(hash), same).map(|&(id, _)| id);
        if found.is_none() && kind == Kind::BLANK { self.find_numbered(text) } else { found }
    }

    fn find_numbered(&self, label: &str) -> Option<TermId> {
        let id = *self.numbered.get(label.strip_prefix('b')?.parse::<usize>().ok()?)?;
        (self.text_of(self.entries[id.index()]) == label).then_some(id)
    }

    #[inline(always)]
    fn intern_text(&mut self, kind: Kind, text: &str) -> TermId {
        let hash = hash(&self.hasher, kind, text);
        self.lookup(hash, kind, text).unwrap_or_else(|| {
            let id = TermId(self.len() as u32);
            let entry = self.store(kind, text);
            self.entries.push(entry);
            self.ids.insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
            id
        })
    }

    fn store(&mut self, kind: Kind, text: &str) -> Entry {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        Entry { start, end: self.text.len() as u32, kind }
    }

    /// The term's kind, or else the qualifier that has not been seen yet.
    fn kind_of(&self, term: TermRef<'_>) -> Result<Kind, Qualifier> {
        let (is_language, text) = match term {
            TermRef::Iri(_) => return Ok(Kind::IRI),
            TermRef::Blank(_) => return Ok(Kind::BLANK),
            TermRef::Typed { datatype, .. } => (false, datatype),
            TermRef::Tagged { language, .. } => (true, language),
        };
        let same = |&i: &u32| {
            let known = &self.qualifiers[i as usize];
            known.is_language == is_language && *known.text == *text
        };
        // Most graphs have so few that looking at each is quicker than hashing.
        let count = self.qualifiers.len() as u32;
        let hashed = || self.qualifier_ids.find(self.hasher.hash_one(text), same).copied();
        match if count <= 16 { (0..count).find(same) } else { hashed() } {
            Some(i) => Ok(Kind(Kind::FIRST_LITERAL + i)),
            None => Err(Qualifier { is_language, text: text.into() }),
        }
    }

    fn add_qualifier(&mut self, qualifier: Qualifier) -> Kind {
        let i = self.qualifiers.len() as u32;
        self.qualifiers.push(qualifier);
        let hash = |&i: &u32| self.hasher.hash_one(&*self.qualifiers[i as usize].text);
        self.qualifier_ids.insert_unique(hash(&i), i, hash);
        Kind(Kind::FIRST_LITERAL + i)
    }
}
