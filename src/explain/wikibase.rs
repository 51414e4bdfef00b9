//! What the IRIs of a Wikibase, such as Wikidata, say of themselves.
//!
//! Its RDF dump format has `entity/P31` for a property, a dozen predicates for it under `prop/`, and nodes
//! under `entity/statement/`, `reference/` and `value/` whose names are GUIDs or hashes.

/// For a predicate such as `wdt:P31` or `psv:P31`, the IRIs that its property may have. The second is for a
/// site whose entities are not under `entity/`.
pub(super) fn property_entities(predicate: &str) -> Option<[String; 2]> {
    let (site, rest) = predicate.rsplit_once("/prop/")?;
    let id = rest.rsplit('/').next()?;
    let number = id.strip_prefix('P')?;
    (!number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| [format!("{site}/entity/{id}"), format!("{site}/{id}")])
}

pub(super) fn is_statement(iri: &str) -> bool {
    iri.contains("/entity/statement/")
}

/// Whether this is a reference or a full value, which is named by a hash of what it holds.
pub(super) fn is_hashed(iri: &str) -> bool {
    iri.rsplit_once('/').is_some_and(|(folder, hash)| {
        (folder.ends_with("/reference") || folder.ends_with("/value"))
            && hash.len() >= 32
            && hash.bytes().all(|byte| byte.is_ascii_hexdigit())
    })
}

/// Whether this is a `ps:`, which gives a statement's own value.
pub(super) fn is_main_value(predicate: &str) -> bool {
    predicate.rsplit_once('/').is_some_and(|(folder, _)| folder.ends_with("/prop/statement"))
}
