//! Which layers a model tags for a study. The rule is the same for a file on disk and one in a window.

use juncture_transcript::{Layer, Named, Source, Tags, Transcript};

/// The layers of a file that still had words without a tag when it was read.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenLayers {
    /// The layers that no person has touched, which a model therefore tags.
    pub(super) for_the_model: Vec<Layer>,
    /// The layers that a person has tagged in part. No model completes them, and only the tagged part is counted.
    partly_decided: Vec<Layer>,
}

impl OpenLayers {
    pub fn of(transcript: &Transcript) -> Self {
        let mut layers = Self::default();
        for &layer in Layer::ALL {
            let any =
                |test: fn(Source) -> bool| transcript.words().any(|word| test(word.set_by[layer]));
            if !any(|source| source == Source::Unset) {
                continue;
            }
            if any(Source::is_human) && !any(|source| source == Source::Machine) {
                layers.partly_decided.push(layer);
            } else {
                layers.for_the_model.push(layer);
            }
        }
        layers
    }

    /// Removes the tags that a model has set since the file was read, where a study does not count them.
    pub(super) fn remove_uncounted(&self, transcript: &mut Transcript, model_knows_language: bool) {
        let of_the_model = self.for_the_model.iter().filter(|_| !model_knows_language);
        for &layer in self.partly_decided.iter().chain(of_the_model) {
            for word in transcript
                .words_mut()
                .filter(|word| word.set_by[layer] == Source::Machine)
            {
                word.tags.copy_layer(layer, &Tags::default());
                word.set_by[layer] = Source::Unset;
            }
        }
    }
}
