//! Stolcke, Shriberg and others (1998): an event language model and a prosodic tree, combined in one
//! of three ways.

mod combination;
mod event;
mod regions;
mod selection;
mod side;
mod train;

use std::ops::Range;

use anyhow::Result;
use combination::Combination;
use event::{EVENT_NAMES, Posteriors};
use juncture_base::Progress;
use juncture_learn::Lexicon;
use juncture_learn::cart::{Column, Tree};
use juncture_learn::ngram::Ngram;
use juncture_prosody::DurationStats;
use juncture_transcript::Probs;
use serde::{Deserialize, Serialize};
use side::{Segmentation, Side};

use crate::conversation::Conversation;
use crate::corpus::Stretch;
use crate::detector::{About, Detector, Reason};
use crate::evidence::{positions_within, widened};
use crate::su_type::{NO_POS_TAGS, SuTyper};

#[derive(Serialize, Deserialize)]
pub struct Stolcke1998 {
    about: About,
    lexicon: Lexicon,
    durations: DurationStats,
    language_model: Ngram,
    /// The prosodic features, and then the language model's log odds, which only the joint tree asks
    /// about.
    columns: Vec<Column>,
    /// The joint tree if the combination is the joint one, and otherwise the prosodic tree.
    tree: Tree,
    /// Each event's share of the boundaries in training.
    priors: Posteriors,
    combination: Combination,
    su_types: SuTyper,
}

impl Stolcke1998 {
    pub const SYSTEM: &str = "stolcke1998";

    /// The posteriors of the event after each word of a stretch.
    fn posteriors(&self, stretch: &Stretch) -> Vec<Posteriors> {
        let side = Side::new(stretch, &self.lexicon, &self.durations);
        let by_language =
            side.language_posteriors(&self.language_model, Segmentation::TurnsAndPauses);
        let bins = side.bins(&self.columns, &by_language);

        let mut posteriors = Vec::with_capacity(by_language.len());
        for (index, row) in bins.chunks(self.columns.len()).enumerate() {
            let language = by_language[index];
            // The tree learned from timed words only, where a missing pause means a speaker's last
            // word. So it is not asked about a word without times.
            if stretch.words()[index].is_estimated() {
                posteriors.push(language);
            } else {
                let tree = self.tree.probabilities(row);
                posteriors.push(self.combination.apply(&language, &tree, &self.priors));
            }
        }
        posteriors
    }
}

impl Detector for Stolcke1998 {
    fn about(&self) -> &About {
        &self.about
    }

    fn probabilities(
        &self,
        evidence: &Conversation,
        speaker: usize,
        tokens: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Probs>> {
        let wide = widened(evidence, speaker, &tokens);
        let stretch = Stretch::for_detection(evidence, speaker, wide.clone());
        let words = stretch.words();

        let mut probs = regions::word_probs(words, &self.posteriors(&stretch));
        self.su_types.assign(words, NO_POS_TAGS, &mut probs);

        progress.advance(tokens.len())?;
        Ok(probs[positions_within(&tokens, &wide)].to_vec())
    }

    fn explain(&self, evidence: &Conversation, speaker: usize, token: usize) -> Vec<Reason> {
        let wide = widened(evidence, speaker, &(token..token + 1));
        let position = token - wide.start;
        let stretch = Stretch::for_detection(evidence, speaker, wide);
        let posteriors = self.posteriors(&stretch)[position];

        let mut lines = Vec::new();
        for (name, p) in EVENT_NAMES.iter().zip(posteriors) {
            lines.push(format!("{name}: {:.0}%", 100.0 * p));
        }
        vec![Reason::new("The event after this word", lines)]
    }
}
