//! What the fuzz targets for schemas share.

use dshex::{Schema, SchemaFormat, SchemaOptions};

/// Reads `text` as a schema. If it has the syntax of one, its printed forms must read back the same.
pub fn read_schema(text: &str, options: &SchemaOptions) {
    let _ = Schema::parse(text, options);
    let Ok(shexj) = Schema::convert(text, options, SchemaFormat::ShExJ) else { return };
    let _ = Schema::convert(text, options, SchemaFormat::ShExR);
    if let Ok(shexc) = Schema::convert(text, options, SchemaFormat::ShExC) {
        let plain = SchemaOptions::default().with_format(SchemaFormat::ShExC);
        assert_eq!(Schema::convert(&shexc, &plain, SchemaFormat::ShExJ), Ok(shexj), "{shexc}");
    }
}
