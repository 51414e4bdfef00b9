//! From syntax trees to something to validate with: imports, the specification's requirements, and
//! each shape as a bag expression.

mod ancestors;
mod compile;
mod goal;
mod hierarchy;
mod layout;
mod lint;
mod load;
mod lower;
mod map;
mod members;
mod model;
mod plan;
mod requirements;
mod strata;
mod target;
mod variants;

pub(crate) use goal::{Form, Goal};
pub(crate) use layout::{Field, ID_KEY, count_of, is_end_of_list};
pub use load::{Import, SchemaOptions};
pub(crate) use load::{Loader, Text};
pub(crate) use map::MapEntry;
pub use map::{Association, ShapeMap};
pub use model::Schema;
pub(crate) use model::{
    Action, Constraint, DeclId, ExprId, ExprKind, PredicateId, Shape, ShapeId, Site, TripleId, TripleKind,
};
pub(crate) use plan::{Part, Plan, Slot};
pub(crate) use target::Target;

/// The label by which a shape map or a result names the start shape.
pub(crate) const START: &str = "START";
/// The test suite's extension, with `print` and `fail`, is built in.
pub(crate) const TEST_EXTENSION: &str = "http://shex.io/extensions/Test/";
/// So is ShExMap, whose actions mean nothing to a verdict. Its usual prefix ends in a further `#`.
pub(crate) const MAP_EXTENSION: &str = "http://shex.io/extensions/Map/";
