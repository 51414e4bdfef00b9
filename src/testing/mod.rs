//! What the property tests share.

pub(crate) mod random;

use proptest::test_runner::{Config, RngSeed};

/// `cases` seeded cases. `DSHEX_CASES` and `DSHEX_SEED` in the environment set another number and seed.
pub(crate) fn config(cases: u32) -> Config {
    let setting = |name| std::env::var(name).ok().map(|text: String| text.parse().expect(name));
    Config {
        cases: setting("DSHEX_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(setting("DSHEX_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        ..Config::default()
    }
}
