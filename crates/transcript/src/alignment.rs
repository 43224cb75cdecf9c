//! What the aligner found where the transcript and the recording differ.

use std::fmt;

/// The aligner's remark on one word. Aligning again replaces it, and leaves the word's note alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlignmentMark {
    /// The recording lacks this word, so its times are estimated.
    NotHeard,
    /// Next to this word there is speech, between these seconds, for which the transcript has no words.
    SpeechMissing { start: f64, end: f64 },
}

impl fmt::Display for AlignmentMark {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::NotHeard => formatter.write_str("The aligner did not hear this word."),
            Self::SpeechMissing { start, end } => {
                let (start, end) = (clock(start), clock(end.ceil()));
                write!(
                    formatter,
                    "The transcript lacks the speech from {start} to {end}."
                )
            }
        }
    }
}

fn clock(seconds: f64) -> String {
    let whole = seconds as u64;
    match whole / 3600 {
        0 => format!("{}:{:02}", whole / 60, whole % 60),
        hours => format!("{hours}:{:02}:{:02}", whole / 60 % 60, whole % 60),
    }
}

#[test]
fn missing_speech_is_named_with_times_that_enclose_it() {
    let mark = AlignmentMark::SpeechMissing {
        start: 65.7,
        end: 3600.2,
    };
    assert_eq!(
        mark.to_string(),
        "The transcript lacks the speech from 1:05 to 1:00:01."
    );
}
