//! Gives one symbol to all the characters that a pattern cannot tell apart.
//!
//! Spelt in UTF-8, `\p{L}` takes hundreds of states, and `\p{L}{1,200}` two hundred times as many. Over
//! these symbols it takes two or three. ASCII characters stand for themselves.

use std::ops::Range;

use hashbrown::HashMap;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::regex::Regex;

const FIRST_NON_ASCII: u32 = 0x80;
/// How many times in all an interval may be visited on behalf of a class.
const MAX_WORK: usize = 20_000_000;

#[derive(Debug)]
pub(super) struct Alphabet {
    /// The code points past ASCII are cut into intervals, none of which a class splits.
    starts: Vec<u32>,
    /// The symbol of each interval.
    symbols: Vec<char>,
}

impl Alphabet {
    /// The alphabet, and `regex` over it. `None` if there are too many large classes.
    pub fn new(regex: &Regex) -> Option<(Self, Regex)> {
        let mut ranges = Vec::new();
        for_each_class(regex, &mut |class| ranges.push(class.ranges()));
        let ends = ranges
            .iter()
            .copied()
            .flatten()
            .flat_map(|range| [range.start().into(), u32::from(range.end()) + 1]);
        let mut starts: Vec<u32> =
            ends.filter(|&end| end > FIRST_NON_ASCII).chain([FIRST_NON_ASCII]).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut alphabet = Self { starts, symbols: Vec::new() };

        // Each class splits every group of intervals into those inside it and those outside.
        let mut groups = vec![0u32; alphabet.starts.len()];
        let (mut last_group, mut work) = (0, 0);
        for class in ranges {
            let mut inside: HashMap<u32, u32> = HashMap::new();
            for i in class.iter().flat_map(|range| alphabet.intervals(range)) {
                groups[i] = *inside.entry(groups[i]).or_insert_with(|| {
                    last_group += 1;
                    last_group
                });
                work += 1;
            }
            if work > MAX_WORK {
                return None;
            }
        }

        let (mut unused, mut symbols) = ('\u{80}'..=char::MAX, HashMap::<u32, u32>::new());
        for group in groups {
            let symbol = *symbols.entry(group).or_insert_with(|| unused.next().unwrap_or(char::MAX).into());
            alphabet.symbols.push(char::from_u32(symbol)?);
        }
        let over_symbols = alphabet.translate(regex);
        Some((alphabet, over_symbols))
    }

    /// The symbol of a character past ASCII.
    pub fn symbol(&self, c: char) -> char {
        self.symbols[self.intervals_up_to(c) - 1]
    }

    /// The first character of each interval. After the surrogates comes U+E000.
    pub fn first_characters(&self) -> impl Iterator<Item = char> {
        self.starts.iter().map(|&start| char::from_u32(start).unwrap_or('\u{E000}'))
    }

    fn intervals_up_to(&self, c: char) -> usize {
        self.starts.partition_point(|&start| start <= c.into())
    }

    fn intervals(&self, range: &ClassUnicodeRange) -> Range<usize> {
        self.intervals_up_to(range.start()).saturating_sub(1)..self.intervals_up_to(range.end())
    }

    fn translate(&self, regex: &Regex) -> Regex {
        let each = |parts: &[Regex]| parts.iter().map(|part| self.translate(part)).collect();
        match regex {
            Regex::Class(class) => Regex::Class(self.translate_class(class)),
            Regex::Anchor(look) => Regex::Anchor(*look),
            Regex::Ahead { .. } => Regex::Sequence(Vec::new()),
            Regex::Sequence(parts) => Regex::Sequence(each(parts)),
            Regex::Choice(parts) => Regex::Choice(each(parts)),
            Regex::Repeat { regex, min, max } => {
                Regex::Repeat { regex: self.translate(regex).into(), min: *min, max: *max }
            }
        }
    }

    fn translate_class(&self, class: &ClassUnicode) -> ClassUnicode {
        let ascii = class.iter().filter(|range| range.start().is_ascii());
        let ascii = ascii.map(|range| ClassUnicodeRange::new(range.start(), range.end().min('\x7F')));
        let symbols = class.iter().flat_map(|range| &self.symbols[self.intervals(range)]);
        ClassUnicode::new(ascii.chain(symbols.map(|&symbol| ClassUnicodeRange::new(symbol, symbol))))
    }
}

fn for_each_class<'a>(regex: &'a Regex, visit: &mut dyn FnMut(&'a ClassUnicode)) {
    match regex {
        Regex::Class(class) => visit(class),
        Regex::Anchor(_) | Regex::Ahead { .. } => {}
        Regex::Sequence(parts) | Regex::Choice(parts) => {
            parts.iter().for_each(|part| for_each_class(part, visit))
        }
        Regex::Repeat { regex, .. } => for_each_class(regex, visit),
    }
}
