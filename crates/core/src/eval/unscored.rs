//! What is left out of a score, as md-eval leaves it out: by the channel and by a word's middle.

use std::collections::BTreeMap;
use std::ops::Range;

use juncture_formats::uem::Stretches;
use juncture_formats::unscored_records;
use juncture_transcript::{Layer, Mark, Named, Source, Sources, Tags, Transcript, Unscored};

use super::align::Pair;

/// A word that reaches no more seconds than this over an edge only touches it.
const TOUCHING: f64 = 0.005;

/// Takes the reference's unscored regions out of the score, and all that `evaluated` does not cover.
/// A channel that it does not name is evaluated whole.
pub fn leave_out_unscored(
    pairs: &mut [Pair],
    reference: &Transcript,
    hypothesis: &Transcript,
    evaluated: Option<&Stretches>,
) {
    let unscored = coverage_by_channel(&unscored_stretches(reference));
    let evaluated = evaluated.map(coverage_by_channel).unwrap_or_default();
    let is_left_out = |channel: usize, time: f64| {
        let covers = |coverage: &Coverage| coverage.covers(time);
        unscored.get(&channel).is_some_and(covers) || !evaluated.get(&channel).is_none_or(covers)
    };

    let channels = reference.nist_channels();
    let mut channel = 0;
    let mut left_out = vec![false; pairs.len()];
    for (place, pair) in pairs.iter_mut().enumerate() {
        // A word that only the hypothesis has is on the channel of the word before it.
        let word = match (pair.reference_word, pair.hypothesis_word) {
            (Some(id), _) => {
                channel = channels[id.speaker];
                reference.word(id)
            }
            (None, id) => id.and_then(|id| hypothesis.word(id)),
        };
        let Some(word) = word else { continue };
        let middle = (word.start + word.end) / 2.0;
        if is_left_out(channel, middle) {
            pair.scored = Sources::default();
        }
        let times = [
            middle.min(word.start + TOUCHING),
            middle,
            middle.max(word.end - TOUCHING),
        ];
        left_out[place] = times.into_iter().any(|time| is_left_out(channel, time));
    }
    for layer in [Layer::Su, Layer::Edit, Layer::Filler] {
        leave_out_cut_regions(pairs, &left_out, layer);
    }
}

/// Stretches of time, in order and without overlaps. Each includes its end.
struct Coverage(Vec<Range<f64>>);

impl Coverage {
    fn new(stretches: &[Range<f64>]) -> Self {
        let mut merged = stretches.to_vec();
        merged.retain(|stretch| stretch.start <= stretch.end);
        merged.sort_by(|a, b| a.start.total_cmp(&b.start));
        merged.dedup_by(|later, earlier| {
            let overlaps = later.start <= earlier.end;
            if overlaps {
                earlier.end = earlier.end.max(later.end);
            }
            overlaps
        });
        Self(merged)
    }

    fn covers(&self, time: f64) -> bool {
        let begun = self.0.partition_point(|stretch| stretch.start <= time);
        self.0[..begun].last().is_some_and(|last| time <= last.end)
    }
}

fn coverage_by_channel(stretches: &Stretches) -> BTreeMap<usize, Coverage> {
    let channels = stretches.iter();
    channels
        .map(|(&channel, stretches)| (channel, Coverage::new(stretches)))
        .collect()
}

/// An SU, an edit or a filler of which any part is left out does not count at all.
fn leave_out_cut_regions(pairs: &mut [Pair], left_out: &[bool], layer: Layer) {
    let mut cut = in_cut_regions(pairs.iter().map(|pair| pair.reference), left_out, layer);
    // A false SU end in what is scored counts, wherever that SU began.
    if layer != Layer::Su {
        let mut false_ones =
            in_cut_regions(pairs.iter().map(|pair| pair.hypothesis), left_out, layer);
        false_ones.retain(|&place| !pairs[place].reference.has(layer));
        cut.extend(false_ones);
    }
    for place in cut {
        pairs[place].scored[layer] = Source::Unset;
        if layer == Layer::Edit {
            pairs[place].scored[Layer::Ip] = Source::Unset;
        }
    }
}

/// The places of one side's tags that belong to a region with a word that is left out.
fn in_cut_regions(tags: impl Iterator<Item = Tags>, left_out: &[bool], layer: Layer) -> Vec<usize> {
    let tags = Vec::from_iter(tags);
    let goes_on = |a: &Tags, b: &Tags| {
        a.su.is_none() && (layer == Layer::Su || (a.class(layer) == b.class(layer) && !a.ip))
    };
    let mut places = Vec::new();
    let mut first = 0;
    for region in tags.chunk_by(goes_on) {
        let within = first..first + region.len();
        first = within.end;
        if left_out[within.clone()].contains(&true) {
            places.extend(within.filter(|&place| tags[place].has(layer)));
        }
    }
    places
}

fn unscored_stretches(reference: &Transcript) -> Stretches {
    let mut stretches = Stretches::new();
    for (channel, time) in unscored_records(reference) {
        stretches.entry(channel).or_default().push(time);
    }
    for (speaker, channel) in reference.speakers.iter().zip(reference.nist_channels()) {
        for &why in Unscored::ALL {
            for run in Mark::Unscored(why).runs(&speaker.words) {
                let time = speaker.words[run.start].start..speaker.words[run.end - 1].end;
                stretches.entry(channel).or_default().push(time);
            }
        }
    }
    stretches
}

#[cfg(test)]
mod tests {
    use juncture_formats::parse;

    use super::*;
    use crate::eval::{Score, pairs};

    fn su_errors(reference: &str, evaluated: Option<&Stretches>) -> usize {
        let reference = parse(reference);
        let hypothesis = parse("a b c d e f /");
        let mut pairs = pairs(&reference, &hypothesis);
        leave_out_unscored(&mut pairs, &reference, &hypothesis, evaluated);
        Score::new(&pairs).of(Layer::Su).errors()
    }

    #[test]
    fn merged_stretches_cover_what_any_of_them_covers() {
        let stretches = [5.0..6.0, 1.0..4.0, 2.0..3.0, 6.0..7.0, 9.0..9.0];
        let coverage = Coverage::new(&stretches);
        for time in (0..20).map(|half_seconds| f64::from(half_seconds) / 2.0) {
            let covers = |stretch: &Range<f64>| stretch.start <= time && time <= stretch.end;
            assert_eq!(coverage.covers(time), stretches.iter().any(covers));
        }
    }

    #[test]
    fn unscored_regions_and_what_is_not_evaluated_do_not_count() {
        assert_eq!(su_errors("a b / c d / e f /", None), 2);
        assert_eq!(su_errors("{noscore a b } / c d / e f /", None), 1);
        assert_eq!(su_errors("{noscore a } b / c d / e f /", None), 1);
        assert_eq!(su_errors("a b / {nometadata c d } / e f /", None), 1);

        let from_c_on = |channel: usize| Stretches::from([(channel, Vec::from([0.6..9.0]))]);
        assert_eq!(su_errors("a b / c d / e f /", Some(&from_c_on(0))), 1);
        assert_eq!(su_errors("a b / c d / e f /", Some(&from_c_on(1))), 2);
    }
}
