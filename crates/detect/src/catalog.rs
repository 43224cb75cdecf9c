//! The models that are compiled in, and the systems that a model's file can hold.

use anyhow::{Context, Result, bail};
use juncture_transcript::Language;

use super::adapted::Adapted;
use super::detector::Detector;
use super::heeman1997::Heeman1997;
use super::kim2004::Kim2004;
use super::lexical_tbl::LexicalTbl;
use super::model_file;
use super::neural::Neural;
use super::pos::Tagger;
use super::stolcke1998::Stolcke1998;
use super::word_list::WordList;

/// A model that is compiled into the program.
pub struct Bundled {
    pub name: &'static str,
    /// The codes of the languages that it was trained on.
    pub(super) languages: &'static [&'static str],
    pub(super) file: fn() -> &'static [u8],
    pub(super) acoustic_json: Option<&'static str>,
}

macro_rules! english {
    ($name:literal, $function:ident) => {
        Bundled {
            name: $name,
            languages: &["en"],
            file: juncture_models::$function,
            acoustic_json: Some(include_str!(concat!(
                "../../../models/",
                $name,
                ".acoustic.json"
            ))),
        }
    };
}

/// The default model for English.
pub const ENGLISH_MODEL: &str = "neural";
/// The default model for every other language.
pub const MULTILINGUAL_MODEL: &str = "multilingual";

pub static BUNDLED: &[Bundled] = &[
    english!("neural", neural),
    english!("neural-ami", neural_ami),
    english!("kim2004", kim2004),
    english!("heeman1997", heeman1997),
    english!("stolcke1998", stolcke1998),
    english!("lexical-tbl", lexical_tbl),
    Bundled {
        name: MULTILINGUAL_MODEL,
        languages: &["de", "en", "fr", "nn", "no", "pcm", "sl", "tr"],
        file: juncture_models::multilingual,
        // None of its corpora in other languages has audio.
        acoustic_json: None,
    },
];

impl Bundled {
    pub fn has_learned(&self, language: Language) -> bool {
        self.languages.contains(&language.code())
    }

    /// Whether it was trained on several languages, and so carries over to others.
    pub fn is_multilingual(&self) -> bool {
        self.languages.len() > 1
    }
}

pub fn find_bundled(name: &str) -> Option<&'static Bundled> {
    BUNDLED.iter().find(|bundled| bundled.name == name)
}

/// The part-of-speech tagger of the bundled `kim2004`.
pub fn bundled_tagger() -> Result<Tagger> {
    let bundled = find_bundled(Kim2004::SYSTEM).context("kim2004 is not bundled")?;
    let (_, body) =
        model_file::open((bundled.file)())?.context("the bundled kim2004 is damaged")?;
    let model: Kim2004 = model_file::read(body)?;
    Ok(model.tagger().clone())
}

/// Reads a model's file, of whichever system it is.
pub fn read_detector(file: &[u8]) -> Result<Box<dyn Detector>> {
    let Some((system, body)) = model_file::open(file)? else {
        // Only a neural model has no header line.
        return Ok(Box::new(Neural::read(file)?));
    };
    Ok(match system {
        Kim2004::SYSTEM => Box::new(model_file::read::<Kim2004>(body)?),
        Stolcke1998::SYSTEM => Box::new(model_file::read::<Stolcke1998>(body)?),
        LexicalTbl::SYSTEM => Box::new(model_file::read::<LexicalTbl>(body)?),
        Heeman1997::SYSTEM => Box::new(model_file::read::<Heeman1997>(body)?),
        WordList::SYSTEM => Box::new(model_file::read::<WordList>(body)?),
        Adapted::SYSTEM => Box::new(Adapted::read(body, read_detector)?),
        _ => bail!(
            "the model is of the system \"{system}\", which is no detector of this version of Juncture"
        ),
    })
}
