//! Finds how many voices there are. It starts with too many, and gives up the least distinct one at a time.

use anyhow::Result;
use juncture_base::Progress;

use super::blocks::Blocks;
use super::cepstra::Cepstrum;
use super::turns::{Label, Path, Turns};

/// No more voices than this are found unless they are asked for.
const MOST_ESTIMATED: usize = 8;
/// The number of blocks for each voice at the start.
const BLOCKS_A_VOICE: usize = 12;
/// After each change of the voices, the words are reassigned this many times.
const ROUNDS: usize = 3;
/// A turn of this many words is a sustained one. A false voice, made of one speaker's "okay"s and creaks, has no such
/// turns.
const SUSTAINED_WORDS: usize = 8;
/// A voice with a smaller share of its words in such turns counts as having this one.
const LEAST_SUSTAINED_SHARE: f32 = 0.4;
/// Two voices of this distinctness are two people. In the interviews, two parts of one person seldom reach 7,
/// and two people reach over 10.
const DISTINCT: f32 = 8.5;
/// In few words, parts of one person differ more by chance. So this, divided by the number of words, is needed beyond that.
const DISTINCT_BY_CHANCE: f32 = 200.0;

/// A voice for each word, below `wanted` if that is given.
pub fn voices(
    blocks: &Blocks,
    turns: &Turns,
    cepstra: &[Vec<Cepstrum>],
    wanted: Option<usize>,
    progress: &Progress,
) -> Result<Vec<usize>> {
    let by_length = (blocks.words.len() / BLOCKS_A_VOICE).clamp(2, MOST_ESTIMATED);
    let mut count = by_length.max(wanted.unwrap_or(0)).min(blocks.words.len());
    let mut labels = vec![Label::Unknown; cepstra.len()];
    if count > 1 {
        for (words, group) in blocks.words.iter().zip(blocks.groups(count)) {
            labels[words.clone()].fill(Label::Guessed(group));
        }
    }

    progress.begin("Telling the voices apart", count);
    while count > 1 {
        let mut path = turns.path(&labels, count);
        for _ in 1..ROUNDS {
            labels = path.voices.iter().copied().map(Label::Guessed).collect();
            path = turns.path(&labels, count);
        }
        progress.advance(1)?;

        let closest = closest_pair(&path, blocks, cepstra, count);
        let is_done = match wanted {
            Some(wanted) => count <= wanted,
            None => closest.distinctness >= DISTINCT + DISTINCT_BY_CHANCE / cepstra.len() as f32,
        };
        if is_done {
            return Ok(path.voices);
        }
        labels = path
            .voices
            .iter()
            .map(|&voice| closest.without_weaker(voice))
            .collect();
        count -= 1;
    }
    Ok(vec![0; cepstra.len()])
}

/// Two voices, of which the weaker has fewer words in sustained turns.
struct Pair {
    weaker: usize,
    stronger: usize,
    /// The product of their distance, of how much better each explains its own frames, and of the lesser
    /// share of sustained turns.
    distinctness: f32,
}

impl Pair {
    /// A word's label once the weaker voice has joined the stronger, and the later voices have moved up.
    fn without_weaker(&self, voice: usize) -> Label {
        let voice = if voice == self.weaker {
            self.stronger
        } else {
            voice
        };
        Label::Guessed(voice - usize::from(voice > self.weaker))
    }
}

/// What a path says of one voice.
#[derive(Clone)]
struct Usage {
    words: usize,
    sustained_words: usize,
    frames: usize,
    /// For each voice, how much likelier this voice's frames are under its own mixture than under that voice's.
    leads: Vec<f32>,
}

impl Usage {
    fn sustained_share(&self) -> f32 {
        (self.sustained_words as f32 / self.words.max(1) as f32).max(LEAST_SUSTAINED_SHARE)
    }

    fn lead_a_frame(&self, other: usize) -> f32 {
        self.leads[other] / self.frames.max(1) as f32
    }
}

fn usages(path: &Path, cepstra: &[Vec<Cepstrum>], count: usize) -> Vec<Usage> {
    let unused = Usage {
        words: 0,
        sustained_words: 0,
        frames: 0,
        leads: vec![0.0; count],
    };
    let mut usages = vec![unused; count];
    for (word, &voice) in path.voices.iter().enumerate() {
        let usage = &mut usages[voice];
        usage.words += 1;
        usage.frames += cepstra[word].len();
        for (lead, score) in usage.leads.iter_mut().zip(&path.scores[word]) {
            *lead += path.scores[word][voice] - score;
        }
    }
    for turn in path.voices.chunk_by(usize::eq) {
        if turn.len() >= SUSTAINED_WORDS {
            usages[turn[0]].sustained_words += turn.len();
        }
    }
    usages
}

/// The two least distinct voices. There must be at least two.
fn closest_pair(path: &Path, blocks: &Blocks, cepstra: &[Vec<Cepstrum>], count: usize) -> Pair {
    let usages = usages(path, cepstra, count);
    let mut by_strength: Vec<usize> = (0..count).collect();
    by_strength.sort_by_key(|&voice| (usages[voice].sustained_words, usages[voice].words));

    let mut closest = Pair {
        weaker: 0,
        stronger: 1,
        distinctness: f32::INFINITY,
    };
    for (place, &weaker) in by_strength.iter().enumerate() {
        for &stronger in &by_strength[place + 1..] {
            let (a, b) = (&usages[weaker], &usages[stronger]);
            let lead = a.lead_a_frame(stronger).midpoint(b.lead_a_frame(weaker));
            let sustained = a.sustained_share().min(b.sustained_share());
            let distinctness = blocks.distance(&path.voices, weaker, stronger) * lead * sustained;
            if distinctness < closest.distinctness {
                closest = Pair {
                    weaker,
                    stronger,
                    distinctness,
                };
            }
        }
    }
    closest
}
