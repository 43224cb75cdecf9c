//! The files in `models/`, as bytes. This crate depends on nothing, so only a changed model rebuilds it.
//!
//! The large files are returned by functions that are never inlined. The compiler would copy a constant,
//! a static or an inlined function into the crate's metadata, which doubles the size of the library.

macro_rules! model_file {
    ($function:ident, $file:literal) => {
        #[doc = concat!("The bytes of `models/", $file, "`.")]
        #[inline(never)]
        pub fn $function() -> &'static [u8] {
            include_bytes!(concat!("../../../models/", $file))
        }
    };
}

model_file!(neural, "neural.safetensors");
model_file!(neural_ami, "neural-ami.safetensors");
model_file!(multilingual, "multilingual.safetensors");
model_file!(kim2004, "kim2004.model");
model_file!(heeman1997, "heeman1997.model");
model_file!(stolcke1998, "stolcke1998.model");
model_file!(lexical_tbl, "lexical-tbl.model");
model_file!(phones, "phones.safetensors");

/// The text of `models/english.pronunciations`.
#[inline(never)]
pub fn pronunciations() -> &'static str {
    include_str!("../../../models/english.pronunciations")
}

/// The bytes of `models/parser.model`.
pub static PARSER: &[u8] = include_bytes!("../../../models/parser.model");
