//! What the fuzz targets for schemas share.

use dshex::{Schema, SchemaFormat, SchemaOptions};

/// Reads `text` as a schema. If it has the syntax of one, what is printed for it must read back the same.
///
/// ShExJ has node constraints that ShExC must write as conjunctions, so the comparison begins with the first ShExC.
pub fn read_schema(text: &str, options: &SchemaOptions) {
    let _ = Schema::parse(text, options);
    let _ = Schema::convert(text, options, SchemaFormat::ShExR);
    let Ok(shexc) = Schema::convert(text, options, SchemaFormat::ShExC) else { return };
    let plain = SchemaOptions::default().with_format(SchemaFormat::ShExC);
    let convert = |text: &str, to| Schema::convert(text, &plain, to).expect(text);
    let again = convert(&shexc, SchemaFormat::ShExC);
    assert_eq!(convert(&again, SchemaFormat::ShExJ), convert(&shexc, SchemaFormat::ShExJ), "{shexc}");
}
