//! What the package's small module, `dshex/lite`, leaves out.
//!
//! Both modules are built from the same code. In the small one [`require_full`] always fails, so whatever
//! follows a call of it is unreachable, and the linker drops it.

use crate::text::{Diagnostic, Error, ErrorKind};

pub(crate) const IS_LITE: bool = cfg!(feature = "lite");

/// Fails in the small module. `what` names what was asked of it.
#[inline(always)]
pub(crate) fn require_full(what: &str) -> Result<(), Error> {
    if IS_LITE { Err(refusal(what)) } else { Ok(()) }
}

fn refusal(what: &str) -> Error {
    Diagnostic::new(
        "not-in-lite",
        format!("{what} is not part of \"dshex/lite\", but of the full entry \"dshex\""),
    )
    .with_help("import from \"dshex\" in place of \"dshex/lite\"")
    .into_error(ErrorKind::Usage)
}
