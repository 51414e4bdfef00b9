//! What the tests share.

pub(crate) mod additions;
pub(crate) mod crowded;
pub(crate) mod dice;
pub(crate) mod random;
pub(crate) mod wide;

use std::io::Write;
use std::path::PathBuf;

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

/// A folder of the shared test data. Without it the test is skipped, or in CI fails.
pub(crate) fn shared(folder: &str) -> Option<PathBuf> {
    let root = std::env::var_os("DSHEX_TEST_DATA").map_or(PathBuf::from("../shared"), PathBuf::from);
    let path = root.join(folder);
    if !path.exists() {
        assert!(std::env::var_os("CI").is_none(), "{} is absent", path.display());
        // The harness would hide what `eprintln!` says in a test that passes.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let _ = writeln!(std::io::stderr(), "skipped {test}: {} is absent", path.display());
    }
    path.exists().then_some(path)
}
