//! Readable terms that satisfy some node constraints and fail others. Each is a guess that passed the test.

use std::fmt::Write;

use oxiri::Iri;

use super::Check;
use super::datatype::{Datatype, is_sensible_datatype};
use super::pattern::{Pattern, find_text};
use super::region::{self, Bound, Region, Sort};
use crate::graph::Term;
use crate::graph::vocabulary::{XSD_DECIMAL, XSD_DOUBLE, XSD_INTEGER, XSD_STRING};
use crate::syntax::ast::{Exclusion, Facet, StemKind, Value};

const NAMESPACE: &str = "http://example.org/";
/// No sample is padded to more characters than this.
const MAX_LENGTH: u64 = 100_000;
/// How many variants are tried for one sample.
const TRIES: usize = 6;

/// A term that `is_free`, and satisfies each of `all` and none of `none`. `variant` says how many like
/// it are taken already.
pub(crate) fn sample(
    all: &[&Check],
    none: &[&Check],
    variant: usize,
    is_free: &dyn Fn(&Term) -> bool,
) -> Option<Term> {
    let is_wanted = |term: &Term| {
        all.iter().all(|check| check.accepts(term))
            && !none.iter().any(|check| check.accepts(term))
            && is_free(term)
    };
    let (terms, regions) = region::split(all);
    terms.into_iter().find(is_wanted).or_else(|| {
        let regions: Vec<Region<'_>> = regions.iter().flat_map(with_datatypes).collect();
        let guess = |variant, texts: fn(&Guess<'_>) -> Vec<String>| {
            regions.iter().find_map(|region| {
                let guess = Guess { region, none, variant };
                texts(&guess).into_iter().flat_map(|text| guess.terms(text)).find(is_wanted)
            })
        };
        let mut variants = (variant..variant + TRIES).chain(0..variant.min(TRIES));
        let found = variants.find_map(|variant| guess(variant, |guess| guess.texts()));
        found.or_else(|| guess(variant, |guess| guess.searched_texts()))
    })
}

/// A sample must have some datatype, even where the constraints leave it open.
fn with_datatypes<'a>(region: &Region<'a>) -> Vec<Region<'a>> {
    const USUAL: [&str; 5] =
        [XSD_STRING, XSD_INTEGER, XSD_DECIMAL, XSD_DOUBLE, "http://example.org/datatype"];
    match region.sort {
        Sort::Typed(None) => {
            USUAL.map(|iri| Region { sort: Sort::Typed(Some(iri)), ..region.clone() }).into()
        }
        _ => vec![region.clone()],
    }
}

struct Guess<'a> {
    region: &'a Region<'a>,
    none: &'a [&'a Check],
    variant: usize,
}

impl Guess<'_> {
    /// The terms with this text that Turtle can write.
    fn terms(&self, text: String) -> Vec<Term> {
        let is_label =
            || !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        match self.region.sort {
            Sort::Iri if self.is_writable(&text) => vec![Term::Iri(text)],
            Sort::Blank if is_label() => vec![Term::Blank(text)],
            Sort::Typed(Some(datatype))
                if is_sensible_datatype(datatype) && Datatype::of(datatype).admits(&text) =>
            {
                vec![Term::typed(text, datatype)]
            }
            Sort::Tagged => {
                let (stem, _) = self.region.stem(StemKind::Language);
                let usual =
                    if stem.is_empty() { "en fr de zu".to_owned() } else { format!("{stem} {stem}-x-a") };
                let tags =
                    usual.split(' ').chain(self.excluded(StemKind::Language).map(|out| out.text.as_str()));
                tags.filter(|tag| !tag.is_empty()).map(|tag| Term::tagged(&*text, tag)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// An IRI may be relative only if its stem is.
    fn is_writable(&self, iri: &str) -> bool {
        let stem = self.region.prefix();
        Iri::parse(iri).is_ok()
            || !stem.is_empty() && !stem.contains(':') && oxiri::IriRef::parse(iri).is_ok()
    }

    /// What the value sets that must fail leave out.
    fn excluded(&self, kind: StemKind) -> impl Iterator<Item = &Exclusion> {
        let values = self.none.iter().flat_map(|check| check.constraint().values.iter().flatten());
        values.flat_map(move |value| match value {
            Value::Stem { kind: own, exclusions, .. } if *own == kind => &exclusions[..],
            _ => &[],
        })
    }

    /// The facets to be met, and those that may be failed. Samples are sought at the edges of both.
    fn facets(&self) -> impl Iterator<Item = &Facet> {
        self.region.facets().chain(self.none.iter().flat_map(|check| &check.constraint().facets))
    }

    fn texts(&self) -> Vec<String> {
        let (prefix, n) = (self.region.prefix(), self.variant + 1);
        let numbered = |word: &str| if n == 1 { word.to_owned() } else { format!("{word}{n}") };
        let mut texts = match (self.region.sort, self.region.sort.datatype()) {
            (Sort::Iri, _) if prefix.is_empty() => {
                vec![format!("{NAMESPACE}node{n}"), format!("urn:example:{n}")]
            }
            (Sort::Blank, _) => vec![format!("node{n}")],
            _ if !prefix.is_empty() => {
                vec![format!("{prefix}{n}"), format!("{prefix}x{n}"), prefix.to_owned()]
            }
            (_, Datatype::Moment(layout)) => vec![moment(layout, self.variant)],
            (_, Datatype::Duration(units, _)) => vec![format!("P{n}{}", &units[units.len() - 1..])],
            (_, Datatype::Other | Datatype::Boolean) => vec![numbered(self.word())],
            _ => self.numbers(),
        };
        for example in self.region.patterns().iter().map(|pattern| pattern.example(self.variant)) {
            let start = if prefix.is_empty() && self.region.sort == Sort::Iri { NAMESPACE } else { prefix };
            let joined =
                [format!("{example}{n}"), format!("{start}{example}"), format!("{}{example}", texts[0])];
            texts.extend([example].into_iter().chain(joined).filter(|text| !text.is_empty()));
        }
        let kind = if self.region.sort == Sort::Iri { StemKind::Iri } else { StemKind::Literal };
        texts.extend(self.excluded(kind).flat_map(|out| [out.text.clone(), format!("{}{n}", out.text)]));

        let fit = |length| texts.iter().take(8).map(move |text| self.fitted(text, length as usize));
        let fitted: Vec<String> = self.edge_lengths().flat_map(fit).collect();
        texts.extend(fitted);
        texts
    }

    fn edge_lengths(&self) -> impl Iterator<Item = u64> {
        let edges = self.facets().filter_map(region::lengths).flat_map(|lengths| {
            [*lengths.start(), *lengths.end(), lengths.start().wrapping_sub(1), lengths.end().wrapping_add(1)]
        });
        edges.filter(|length| *length <= MAX_LENGTH && self.region.lengths().contains(length))
    }

    fn word(&self) -> &'static str {
        match self.region.sort {
            Sort::Typed(Some(datatype)) if datatype.ends_with("#anyURI") => "http://example.org/page",
            _ => "text",
        }
    }

    /// `text`, padded or cut to `length`. What is cut keeps the variant's last digit.
    fn fitted(&self, text: &str, length: usize) -> String {
        let padding = if self.region.sort.datatype() == Datatype::Other { 'x' } else { '0' };
        let mut chars: Vec<char> = text.chars().collect();
        if length < chars.len() && length > 0 && self.variant > 0 {
            chars[length - 1] = char::from_digit(self.variant as u32 % 36, 36).unwrap_or(padding);
        }
        chars.resize(length, padding);
        chars.into_iter().collect()
    }

    fn numbers(&self) -> Vec<String> {
        let step = self.variant as i128;
        let is_integer = matches!(self.region.sort.datatype(), Datatype::Integer(..));
        let point = if is_integer { "" } else { ".0" };
        let mut bounds = self.region.bounds();
        bounds.extend(self.facets().filter_map(Bound::of));
        let mut integers = vec![1 + step, -1 - step, 0];
        for bound in &bounds {
            let edge =
                bound.nearest_integer().or_else(|| Some(bound.text.parse::<f64>().ok()? as i128 / 2 * 2));
            let offsets = [step, -step, step + 1, -step - 1];
            integers.extend(edge.iter().flat_map(|edge| offsets.map(|offset| edge.saturating_add(offset))));
        }
        let mut texts: Vec<String> = integers.iter().map(|integer| format!("{integer}{point}")).collect();
        texts.extend(bounds.iter().map(|bound| bound.text.to_owned()));
        let mut edges: Vec<f64> = bounds.iter().filter_map(|bound| bound.text.parse().ok()).collect();
        edges.sort_by(f64::total_cmp);
        let share = 1.0 / (2 + self.variant) as f64;
        // The JSON-LD reader brings this printer, and the standard one would add 6 kB to the module.
        let printed = |x: f64| ryu_js::Buffer::new().format(x).to_owned();
        texts.extend(edges.windows(2).map(|pair| printed(pair[0] + (pair[1] - pair[0]) * share)));
        texts.extend(edges.iter().flat_map(|edge| [edge * 2.0, edge / 2.0]).map(printed));
        for facet in self.facets() {
            if let Facet::TotalDigits(digits @ ..=MAX_LENGTH)
            | Facet::FractionDigits(digits @ ..=MAX_LENGTH) = facet
            {
                let longer = format!("{}{}", "1".repeat(*digits as usize), 1 + step % 9);
                texts.extend([format!("{}.{longer}", edges.first().map_or(0, |edge| *edge as i128)), longer]);
            }
        }
        // Another spelling of a value is another term.
        let respelt: Vec<String> = texts.iter().map(|text| format!("0{text}")).collect();
        texts.into_iter().chain(respelt).collect()
    }

    /// Where guessing fails, the patterns' automata are searched.
    fn searched_texts(&self) -> Vec<String> {
        let mut all = self.region.patterns();
        let none: Vec<&Pattern> = self.none.iter().filter_map(|check| check.patterns.first()).collect();
        if all.is_empty() && none.is_empty() {
            return Vec::new();
        }
        let form = match (self.region.sort, self.region.sort.datatype()) {
            (Sort::Iri, _) => r"^[a-z]+:[\w/:.@_~=+-]*(#[\w/:.@_~=+-]*)?$",
            (Sort::Blank, _) => "^[A-Za-z0-9_]+$",
            (_, Datatype::Integer(..)) => "^[+-]?[0-9]+$",
            (_, Datatype::Decimal | Datatype::Float | Datatype::Double) => r"^[+-]?[0-9]+(\.[0-9]+)?$",
            _ => "",
        };
        let form = Pattern::new(form, "").ok();
        all.extend(&form);
        let find =
            |lengths, none: &[&Pattern]| find_text(self.region.prefix(), &lengths, &all, none, self.variant);
        let mut found = vec![find(self.region.lengths(), &none), find(self.region.lengths(), &[])];
        found.extend(self.edge_lengths().take(8).map(|length| find(length..=length, &[])));
        found.into_iter().flatten().flatten().collect()
    }
}

/// A date or a time in one of the layouts of [`Datatype::Moment`].
fn moment(layout: &str, variant: usize) -> String {
    let mut text = String::new();
    for part in layout.chars() {
        let _ = match part {
            'y' => write!(text, "{}", 2000 + variant),
            'm' => write!(text, "{:02}", 1 + variant % 12),
            'd' => write!(text, "{:02}", 1 + variant % 28),
            't' => write!(text, "12:{:02}:{:02}", variant % 60, variant / 60 % 60),
            'z' => write!(text, "Z"),
            separator => write!(text, "{separator}"),
        };
    }
    text
}
