//! The words of one channel in the one order in which Whisper would write them, cut into pieces that it
//! can hear at a time.

use juncture_prosody::{Others, Timeline};
use juncture_transcript::spelling::Tokens;
use juncture_transcript::{Transcript, Word, WordId};

/// Whisper hears this many seconds at a time.
pub const WINDOW_SECONDS: f64 = 30.0;
// A piece's words end at the clearest pause between these two lengths. The rest of the window lets
// Whisper hear how the speech goes on.
const SHORTEST_PIECE_SECONDS: f64 = 18.0;
const LONGEST_PIECE_SECONDS: f64 = 28.0;
/// A piece has at most this many words, because more would not fit Whisper's decoder.
const MOST_WORDS: usize = 150;
/// A piece's sound begins up to this many seconds before its first word.
const LEAD_SECONDS: f64 = 0.3;
/// A speaker's words stay together unless a pause of this many seconds parts them.
const RUN_PAUSE: f64 = 0.3;
/// The share of overlapped words is taken over this many words on each side.
const OVERLAP_REACH: usize = 60;
/// Given times often overlap by this many seconds where the voices do not.
const OVERLAP_SLACK: f64 = 0.05;

pub struct SpokenWord {
    /// The word in the transcript, or the last of its parts if it is a split contraction.
    pub id: WordId,
    /// The word in lower case, without punctuation.
    pub text: String,
    /// The share of the words around it that are said over another voice.
    pub overlap: f32,
    start: f64,
    end: f64,
}

pub struct ChannelWords {
    channel: Option<usize>,
    words: Vec<SpokenWord>,
}

pub struct Piece<'a> {
    pub channel: Option<usize>,
    /// Where the piece's sound starts, in seconds.
    pub start: f64,
    pub words: &'a [SpokenWord],
    /// The word after the piece's words, if it lies in the piece's sound too.
    pub next: Option<&'a SpokenWord>,
}

impl ChannelWords {
    pub fn new(
        transcript: &Transcript,
        channel: Option<usize>,
        is_on_channel: impl Fn(usize) -> bool,
    ) -> Self {
        let tokens = Tokens::new(transcript);
        let words_of = |speaker: usize| &tokens.transcript.speakers[speaker].words;
        let speakers = (0..transcript.speakers.len()).filter(|&speaker| is_on_channel(speaker));
        let timeline = Timeline::new(speakers.clone().flat_map(words_of));
        let mut runs = Vec::new();
        for speaker in speakers {
            let others = timeline.others_with_estimated(words_of(speaker));
            runs.extend(runs_of(transcript, &tokens, speaker, &others));
        }
        runs.sort_by(|a, b| a[0].start.total_cmp(&b[0].start));

        // A run that lies within another speaker's is left out, as Whisper leaves it out.
        let mut words: Vec<SpokenWord> = Vec::new();
        for run in runs {
            let is_covered = words
                .last()
                .is_some_and(|last| run[run.len() - 1].end <= last.end);
            if !is_covered {
                words.extend(run);
            }
        }
        smooth_overlap(&mut words);
        Self { channel, words }
    }

    /// Words that lie beyond the sound's `seconds` are in no piece.
    pub fn pieces(&self, seconds: f64) -> Vec<Piece<'_>> {
        let mut pieces = Vec::new();
        let mut first = 0;
        while first < self.words.len() && self.words[first].start < seconds {
            let mut start = (self.words[first].start - LEAD_SECONDS).max(0.0);
            if let Some(previous) = self.words[..first].last() {
                start = start.max(previous.end.min(self.words[first].start));
            }
            let end = first + piece_length(&self.words[first..], start, seconds);
            let next = self.words.get(end);
            pieces.push(Piece {
                channel: self.channel,
                start,
                words: &self.words[first..end],
                next: next.filter(|word| word.end < start + WINDOW_SECONDS),
            });
            first = end;
        }
        pieces
    }
}

/// A speaker's words, divided at the pauses. Each word's `overlap` is not smoothed yet, so it is 0 or 1.
fn runs_of(
    transcript: &Transcript,
    tokens: &Tokens,
    speaker: usize,
    others: &Others,
) -> Vec<Vec<SpokenWord>> {
    let mut runs: Vec<Vec<SpokenWord>> = Vec::new();
    let mut last_end = f64::MIN;
    for (token, origin) in tokens.transcript.speakers[speaker]
        .words
        .iter()
        .zip(&tokens.origins[speaker])
    {
        let middle = Word::new("", token.start + OVERLAP_SLACK, token.end - OVERLAP_SLACK);
        let word = SpokenWord {
            id: WordId {
                speaker,
                index: origin.words.end - 1,
            },
            text: spelling(
                &transcript.speakers[speaker].words[origin.words.clone()],
                token,
            ),
            overlap: f32::from(others.overlap(&middle)),
            start: token.start,
            end: token.end,
        };
        match runs.last_mut() {
            Some(run) if token.start - last_end < RUN_PAUSE => run.push(word),
            _ => runs.push(vec![word]),
        }
        last_end = token.end;
    }
    runs
}

/// The transcriber's own spelling is closer to the sound than the token's, in which "um" is "uh".
fn spelling(words: &[Word], token: &Word) -> String {
    let whole: String = words
        .iter()
        .map(|word| word.text.to_lowercase().replace('’', "'"))
        .collect();
    let own = whole.trim_matches(|letter: char| !letter.is_alphanumeric());
    let is_plain = own
        .chars()
        .all(|letter| letter.is_alphanumeric() || "'-".contains(letter));
    if is_plain {
        own.to_owned()
    } else {
        token.text.trim_end_matches('-').to_owned()
    }
}

fn smooth_overlap(words: &mut [SpokenWord]) {
    let own: Vec<f32> = words.iter().map(|word| word.overlap).collect();
    for (index, word) in words.iter_mut().enumerate() {
        let nearby =
            &own[index.saturating_sub(OVERLAP_REACH)..own.len().min(index + OVERLAP_REACH)];
        word.overlap = nearby.iter().sum::<f32>() / nearby.len() as f32;
    }
}

/// How many of `words` go into a piece that begins at `start`. It is at least one.
fn piece_length(words: &[SpokenWord], start: f64, seconds: f64) -> usize {
    let fits =
        |word: &&SpokenWord| word.end <= start + LONGEST_PIECE_SECONDS && word.start < seconds;
    let most = words
        .iter()
        .take(MOST_WORDS)
        .take_while(fits)
        .count()
        .max(1);
    let mut best = most;
    let mut best_pause = f64::MIN;
    for length in 1..=most {
        let Some(next) = words.get(length) else {
            return length;
        };
        let pause = next.start - words[length - 1].end;
        if next.start >= start + SHORTEST_PIECE_SECONDS && pause >= best_pause {
            best = length;
            best_pause = pause;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    fn say(transcript: &mut Transcript, speaker: &str, start: f64, text: &str) {
        for (index, text) in text.split(' ').enumerate() {
            let start = start + 0.5 * index as f64;
            let word = Word::new(text, start, start + 0.5);
            transcript.speaker_mut(speaker).words.push(word);
        }
    }

    #[test]
    fn turns_come_whole_and_a_covered_backchannel_is_left_out() {
        let mut transcript = Transcript::default();
        say(
            &mut transcript,
            "A",
            0.0,
            "Um, we [noise] do n't th[e]- know.",
        );
        say(&mut transcript, "B", 0.1, "yeah");
        say(&mut transcript, "B", 3.0, "why not");
        let words = ChannelWords::new(&transcript, None, |_| true);
        let texts: Vec<&str> = words.words.iter().map(|word| word.text.as_str()).collect();
        assert_eq!(texts.join(" "), "um we don't th know why not");
        assert_eq!(
            words.words[2].id,
            WordId {
                speaker: 0,
                index: 4
            }
        );
        assert!(words.words[0].overlap > 0.3);

        let alone = ChannelWords::new(&transcript, Some(1), |speaker| speaker == 1);
        assert_eq!(alone.words.len(), 3);
        assert_eq!(alone.words[0].overlap, 0.0);
    }

    #[test]
    fn a_piece_ends_at_the_clearest_late_pause_and_none_lies_beyond_the_sound() {
        let mut transcript = Transcript::default();
        let ten_seconds = ["so"; 20].join(" ");
        for start in [0.0, 12.0, 23.0, 33.0, 100.0] {
            say(&mut transcript, "A", start, &ten_seconds);
        }
        let words = ChannelWords::new(&transcript, None, |_| true);
        let pieces = words.pieces(60.0);
        let lengths: Vec<usize> = pieces.iter().map(|piece| piece.words.len()).collect();
        assert_eq!(lengths, [40, 40]);
        assert_eq!(pieces[1].start, 23.0 - LEAD_SECONDS);
        assert!(pieces[0].next.is_some() && pieces[1].next.is_none());
    }
}
