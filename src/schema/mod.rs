//! From syntax trees to something to validate with: imports, the specification's requirements, and
//! each shape as a bag expression.

mod ancestors;
mod compile;
mod entries;
mod goal;
mod hierarchy;
mod ids;
mod keys;
mod layout;
mod lint;
mod load;
mod lower;
mod map;
mod member_index;
mod members;
mod model;
mod plan;
mod planner;
mod requirements;
mod strata;
mod target;
mod texts;
mod variants;

pub(crate) use goal::Form;
pub(crate) use ids::{DeclId, ExprId, Goal, PredicateId, ShapeId, Target, TripleId};
pub(crate) use layout::{Field, ID_KEY, count_of, is_end_of_list};
pub(crate) use load::Loader;
pub use load::{Import, SchemaOptions};
pub(crate) use map::MapEntry;
pub use map::{Association, ShapeMap};
pub use model::Schema;
pub(crate) use model::{Action, Constraint, ExprKind, Shape, Site, TripleKind};
pub(crate) use plan::{Part, Plan, Slot};
pub(crate) use texts::Text;

/// The label by which a shape map or a result names the start shape.
pub(crate) const START: &str = "START";
/// The test suite's extension, with `print` and `fail`, is built in.
pub(crate) const TEST_EXTENSION: &str = "http://shex.io/extensions/Test/";
/// So is ShExMap, whose actions mean nothing to a verdict. Its usual prefix ends in a further `#`.
pub(crate) const MAP_EXTENSION: &str = "http://shex.io/extensions/Map/";
