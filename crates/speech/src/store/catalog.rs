//! The pretrained models that Juncture uses.

use juncture_transcript::Language;

use super::pinned::Pinned;
use super::pretrained::{Pretrained, VOCABULARY, WEIGHTS};
use crate::workers::MOST_WORKERS;

pub static ALIGNER: Pretrained = Pretrained {
    name: "facebook/wav2vec2-base-960h",
    revision: "22aad52d435eb6dbaf354bdad9b0da84ce7d6156",
    files: [
        Pinned {
            name: VOCABULARY,
            bytes: 291,
            sha256: "19727f8944fe6459fc3f240ae2c198395b740f6a029bd23e06656266b83bcf64",
        },
        Pinned {
            name: WEIGHTS,
            bytes: 377_607_901,
            sha256: "8aa76ab2243c81747a1f832954586bc566090c83a0ac167df6f31f0fa917d74a",
        },
    ],
};

const WHISPER_VOCABULARY: Pinned = Pinned {
    name: VOCABULARY,
    bytes: 835_550,
    sha256: "8f680bba319e01a653d2e8a5dbc17a9157179e0576e6ce74ce0c06356c6e24f9",
};

static WHISPER_BASE: Pretrained = Pretrained {
    name: "openai/whisper-base",
    revision: "e37978b90ca9030d5170a5c07aadb050351a65bb",
    files: [
        WHISPER_VOCABULARY,
        Pinned {
            name: WEIGHTS,
            bytes: 290_403_936,
            sha256: "07cadb9f25677c8d50df603e66a98fbd842cce45047139baeb16e6219a1e807b",
        },
    ],
};

static WHISPER_SMALL: Pretrained = Pretrained {
    name: "openai/whisper-small",
    revision: "973afd24965f72e36ca33b3055d56a652f456b4d",
    files: [
        WHISPER_VOCABULARY,
        Pinned {
            name: WEIGHTS,
            bytes: 966_995_080,
            sha256: "1d7734884874f1a1513ed9aa760a4f8e97aaa02fd6d93a3a85d27b2ae9ca596b",
        },
    ],
};

static WHISPER_TURBO: Pretrained = Pretrained {
    name: "openai/whisper-large-v3-turbo",
    revision: "41f01f3fe87f28c78e2fbf8b568835947dd65ed9",
    files: [
        Pinned {
            name: VOCABULARY,
            bytes: 1_036_558,
            sha256: "e2aa043ef015641d363d8288e7c241c85e36a5c761fb303598e0710233344387",
        },
        Pinned {
            name: WEIGHTS,
            bytes: 1_617_824_864,
            sha256: "542566a422ae4f3fd23f1ba11add198fca01bbf82e66e6a2857b3f608b1eb9d1",
        },
    ],
};

/// The stage that weighs what was heard is fitted to this model.
pub static LISTENER: &Pretrained = &WHISPER_BASE;

/// Which of Whisper's models writes the words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Base,
    Small,
    Turbo,
}

impl Size {
    pub const ALL: [Self; 3] = [Self::Base, Self::Small, Self::Turbo];

    /// The smaller models garble most languages but English.
    pub fn recommended_for(language: Language) -> Self {
        if language == Language::ENGLISH {
            Self::Base
        } else {
            Self::Turbo
        }
    }

    pub const fn model(self) -> &'static Pretrained {
        match self {
            Self::Base => &WHISPER_BASE,
            Self::Small => &WHISPER_SMALL,
            Self::Turbo => &WHISPER_TURBO,
        }
    }

    /// About how many seconds it needs on this computer for so many of speech, going by the number of cores.
    pub fn expected_seconds(self, of_speech: f64) -> f64 {
        let times_real_time_on_a_core = match self {
            Self::Base => 12.0,
            Self::Small => 4.0,
            Self::Turbo => 2.5,
        };
        of_speech
            / (times_real_time_on_a_core * rayon::current_num_threads().min(MOST_WORKERS) as f64)
    }
}
