//! What the fuzz targets for schemas share.

use dshex::{Schema, SchemaFormat, SchemaOptions};

/// Reads `text` as a schema. If it has the syntax of one, it is printed, and that is read in turn.
pub fn read_schema(text: &str, options: &SchemaOptions) {
    if let Some(shexc) = print(text, options) {
        let plain = SchemaOptions::default().with_format(SchemaFormat::ShExC);
        Schema::convert(&shexc, &plain, SchemaFormat::ShExJ).expect(&shexc);
    }
}

/// As [`read_schema`], and what is printed must be the same schema. That cannot be asked of ShExJ,
/// some of whose node constraints become conjunctions.
pub fn read_shexc(text: &str, options: &SchemaOptions) {
    let (Some(printed), to) = (print(text, options), SchemaFormat::ShExJ) else { return };
    let plain = SchemaOptions::default().with_format(SchemaFormat::ShExC);
    assert_eq!(Schema::convert(&printed, &plain, to), Schema::convert(text, options, to), "{printed}");
}

fn print(text: &str, options: &SchemaOptions) -> Option<String> {
    let _ = Schema::parse(text, options);
    let _ = Schema::convert(text, options, SchemaFormat::ShExR);
    Schema::convert(text, options, SchemaFormat::ShExC).ok()
}
