//! The keywords of JSON-LD 1.1, and sets of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Base,
    Container,
    Context,
    Direction,
    Graph,
    Id,
    Import,
    Included,
    Index,
    Json,
    Language,
    List,
    Nest,
    None,
    Prefix,
    Propagate,
    Protected,
    Reverse,
    Set,
    Type,
    Value,
    Version,
    Vocab,
}

impl Keyword {
    pub fn parse(text: &str) -> Option<Self> {
        Some(match text.strip_prefix('@')? {
            "base" => Self::Base,
            "container" => Self::Container,
            "context" => Self::Context,
            "direction" => Self::Direction,
            "graph" => Self::Graph,
            "id" => Self::Id,
            "import" => Self::Import,
            "included" => Self::Included,
            "index" => Self::Index,
            "json" => Self::Json,
            "language" => Self::Language,
            "list" => Self::List,
            "nest" => Self::Nest,
            "none" => Self::None,
            "prefix" => Self::Prefix,
            "propagate" => Self::Propagate,
            "protected" => Self::Protected,
            "reverse" => Self::Reverse,
            "set" => Self::Set,
            "type" => Self::Type,
            "value" => Self::Value,
            "version" => Self::Version,
            "vocab" => Self::Vocab,
            _ => return None,
        })
    }
}

/// Whether `text` looks like a keyword and is none. Such words are kept for later versions, and ignored.
pub(super) fn is_reserved(text: &str) -> bool {
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphabetic());
    text.strip_prefix('@').is_some_and(is_word) && Keyword::parse(text).is_none()
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Keywords(u32);

impl Keywords {
    pub fn has(self, keyword: Keyword) -> bool {
        self.0 & (1 << keyword as u32) != 0
    }

    pub fn has_any(self, keywords: &[Keyword]) -> bool {
        keywords.iter().any(|&keyword| self.has(keyword))
    }

    pub fn are_among(self, keywords: &[Keyword]) -> bool {
        let mut allowed = Self::default();
        keywords.iter().for_each(|&keyword| allowed.insert(keyword));
        self.0 & !allowed.0 == 0
    }

    pub fn insert(&mut self, keyword: Keyword) {
        self.0 |= 1 << keyword as u32;
    }
}
