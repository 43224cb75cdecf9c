//! A simulation: a scripted reviewer who knows the right tags works with the real keys, and its time is added up.

use std::collections::HashSet;
use std::path::Path;

use eframe::egui::{Key, Modifiers};
use juncture_base::Progress;
use juncture_detect::{ENGLISH_MODEL, Model};
use juncture_editor::command::{Command, View};
use juncture_editor::harness::EditorHarness;
use juncture_editor::state::{Edit, Switch};
use juncture_formats::Choices;
use juncture_transcript::{Layer, Named, Speaker, Transcript, Word, WordId};

use super::keys::{PressKey, command_of};

const TAG_KEYS: [Key; 14] = {
    use Key::*;
    [X, S, Q, B, I, E, P, F, D, T, C, Num5, Num6, Num7]
};
// These are the costs in seconds. Listening and replaying take the time that they play.
pub const KEY: f64 = 0.3;
pub const DECISION: f64 = 1.0;
/// The reaction time is drawn evenly from this range.
pub const REACTION: std::ops::Range<f64> = 0.3..0.6;
/// A key is tried on a copy of this many words on each side.
const TRIED_WORDS: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    Queue,
    Pass,
    OneSpeaker,
    FromNothing,
}

#[derive(Default)]
struct Totals {
    keys: usize,
    decisions: usize,
    seconds_played: f64,
    seconds_of_speech: f64,
    errors: usize,
    errors_left: usize,
    /// Tag keys that were pressed while the sound ran on, and those of them that did no good.
    aimed: usize,
    missed: usize,
}

impl Totals {
    fn keys_for_a_fix(&self) -> f64 {
        self.keys as f64 / (self.errors - self.errors_left) as f64
    }

    fn minutes_for_an_hour(&self) -> f64 {
        let seconds =
            self.keys as f64 * KEY + self.decisions as f64 * DECISION + self.seconds_played;
        60.0 * seconds / self.seconds_of_speech
    }
}

struct Reviewer<'a> {
    harness: EditorHarness,
    truth: &'a Transcript,
    totals: &'a mut Totals,
    random: fastrand::Rng,
}

/// A key to press at a word, and how many errors it mends.
struct Fix {
    word: WordId,
    key: Key,
    gain: f64,
}

/// Missed and false tags, as the slot error rate counts them, and SUs of a wrong type.
fn errors_among<'a>(
    words: impl IntoIterator<Item = &'a Word>,
    truth: impl IntoIterator<Item = &'a Word>,
) -> usize {
    let mut errors = 0;
    for (word, right) in words.into_iter().zip(truth) {
        for &layer in Layer::ALL {
            errors += usize::from(match layer {
                Layer::Su => word.tags.su != right.tags.su,
                _ => word.tags.has(layer) != right.tags.has(layer),
            });
        }
    }
    errors
}

impl Reviewer<'_> {
    fn chord(&mut self, modifiers: Modifiers, key: Key) {
        self.totals.keys += 1;
        self.harness.command(command_of(modifiers, key));
    }

    fn press(&mut self, key: Key) {
        self.chord(Modifiers::NONE, key);
    }

    fn errors(&self) -> usize {
        errors_among(
            self.harness.editor().transcript().words(),
            self.truth.words(),
        )
    }

    fn is_wrong(&self, id: WordId) -> bool {
        errors_among(
            self.harness.editor().transcript().word(id),
            self.truth.word(id),
        ) > 0
    }

    /// The key that mends the most errors at a word.
    fn best_key(&self, id: WordId) -> Option<Fix> {
        let words = self.harness.editor().words(id.speaker);
        let near = id.index.saturating_sub(TRIED_WORDS)..words.len().min(id.index + TRIED_WORDS);
        let truth = &self.truth.speakers[id.speaker].words[near.clone()];
        let before = errors_among(&words[near.clone()], truth) as f64;
        let mut copy = EditorHarness::silent(Transcript {
            speakers: vec![Speaker {
                words: words[near.clone()].to_vec(),
                ..Speaker::default()
            }],
            ..Transcript::default()
        });

        let mut best: Option<Fix> = None;
        for key in TAG_KEYS {
            let before_key = copy.editor().revision();
            copy.select(0, id.index - near.start);
            copy.press(key);
            if copy.editor().revision() == before_key {
                continue;
            }
            let gain = before - errors_among(copy.editor().words(0), truth) as f64;
            if gain > best.as_ref().map_or(0.0, |best| best.gain) {
                best = Some(Fix {
                    word: id,
                    key,
                    gain,
                });
            }
            copy.edit(Edit::Undo);
        }
        best
    }

    /// Among some words, the fix that mends the most errors for each key, arrows included.
    fn best_fix(&self, among: &[WordId]) -> Option<Fix> {
        let focus = self.harness.editor().focus()?;
        let worth = |fix: &Fix| fix.gain / (1 + fix.word.index.abs_diff(focus.index)) as f64;
        let candidates = among.iter().filter(|&&id| id == focus || self.is_wrong(id));
        let fixes = candidates.filter_map(|&id| self.best_key(id));
        fixes.max_by(|a, b| worth(a).total_cmp(&worth(b)))
    }

    /// Goes to a word and presses the key of a fix. Returns whether that has mended anything.
    fn carry_out(&mut self, fix: &Fix) -> bool {
        while let Some(here) = self
            .harness
            .editor()
            .focus()
            .filter(|&here| here != fix.word)
        {
            if here.speaker != fix.word.speaker {
                self.chord(Modifiers::COMMAND, Key::ArrowDown);
            } else if here.index < fix.word.index {
                self.press(Key::ArrowRight);
            } else {
                self.press(Key::ArrowLeft);
            }
        }
        self.try_key(fix.key)
    }

    /// Presses a key, undoes it if it does no good, and returns whether it helped.
    fn try_key(&mut self, key: Key) -> bool {
        let (errors, revision) = (self.errors(), self.harness.editor().revision());
        self.press(key);
        let has_helped = self.errors() < errors;
        if !has_helped && self.harness.editor().revision() != revision {
            self.chord(Modifiers::COMMAND, Key::Z);
        }
        has_helped
    }

    fn mend(&mut self, words: &[WordId]) {
        while let Some(fix) = self.best_fix(words) {
            self.totals.decisions += 1;
            if !self.carry_out(&fix) {
                return;
            }
        }
    }

    /// Listens to what plays, decides on the words under review, and mends them.
    fn judge_the_item(&mut self) {
        self.harness.listen(f64::MAX);
        self.totals.decisions += 1;
        if let Some(item) = self.harness.session().item().cloned() {
            let speaker = item.speaker;
            self.mend(&Vec::from_iter(
                item.words.map(|index| WordId { speaker, index }),
            ));
        }
        self.harness.listen(f64::MAX);
    }

    fn work_through_the_queue(&mut self) {
        self.press(Key::N);
        while self.harness.session().item().is_some() {
            self.judge_the_item();
            self.press(Key::Enter);
        }
    }

    /// The first wrong word of the segment that comes before the doubtful words at its end.
    fn next_error(&self, passed: &HashSet<WordId>) -> Option<(WordId, f64)> {
        let editor = self.harness.editor();
        let mut whole = self.harness.session().segment()?.clone();
        whole.heard = whole.last_end;
        let words = editor.transcript().words_with_ids();
        let wrong = words.filter(|(id, word)| {
            let is_under_review = word.end >= whole.doubt_end && word.expected_errors() >= 0.05;
            whole.has_heard(id.speaker, word)
                && !is_under_review
                && self.is_wrong(*id)
                && !passed.contains(id)
        });
        wrong
            .map(|(id, word)| (id, word.end))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Presses a tag's key a reaction time after the last of some wrong words in a row.
    fn mend_in_passing(&mut self, first: WordId, passed: &mut HashSet<WordId>) {
        let speaker = first.speaker;
        let ids = (first.index..).map(|index| WordId { speaker, index });
        let run = Vec::from_iter(ids.take_while(|&id| self.is_wrong(id)));
        passed.extend(&run);
        let last = run[run.len() - 1];
        self.harness
            .listen_until(self.truth.word(last).unwrap().end);
        self.harness
            .listen(REACTION.start + self.random.f64() * (REACTION.end - REACTION.start));

        let playback = &self.harness.state.playback;
        let aims = playback
            .live_tagging
            .as_ref()
            .zip(playback.cursor)
            .is_some_and(|(live_tagging, cursor)| live_tagging.contains(&cursor));
        if aims && let Some(fix) = self.best_key(last) {
            self.totals.decisions += 1;
            self.totals.aimed += 1;
            self.totals.missed += usize::from(!self.try_key(fix.key));
        }
        self.mend(&run);
        if self.harness.is_paused_in_a_segment() {
            self.press(Key::Space);
        }
    }

    fn make_the_pass(&mut self) {
        let mut passed = HashSet::new();
        self.press(Key::N);
        while self.harness.state.status != "every word is reviewed" {
            while let Some((id, _)) = self.next_error(&passed) {
                self.mend_in_passing(id, &mut passed);
            }
            self.judge_the_item();
            self.press(Key::Enter);
            assert!(self.totals.keys < 1_000_000, "the pass does not end");
        }
    }
}

fn review(method: Method, tagged: &Transcript, truth: &Transcript, totals: &mut Totals) {
    let mut start = tagged.clone();
    if method == Method::FromNothing {
        start.clear_tags(|_| true);
        for word in start.words_mut() {
            word.probs = None;
        }
    }
    let mut reviewer = Reviewer {
        harness: EditorHarness::with_sound(start),
        truth,
        totals,
        random: fastrand::Rng::with_seed(1),
    };
    reviewer.totals.errors += reviewer.errors();
    let toggle = |switch: Switch| Command::View(View::Toggle(switch));
    match method {
        Method::Queue => {
            reviewer.harness.command(toggle(Switch::Queue));
            reviewer.work_through_the_queue();
        }
        Method::OneSpeaker => {
            reviewer.harness.command(toggle(Switch::OneSpeaker));
            reviewer.make_the_pass();
        }
        Method::Pass | Method::FromNothing => reviewer.make_the_pass(),
    }
    reviewer.totals.errors_left += reviewer.errors();
    reviewer.totals.seconds_played += reviewer.harness.seconds_played;
    reviewer.totals.seconds_of_speech += truth.end();
}

#[test]
#[ignore = "needs JUNCTURE_TABLES"]
fn reviewing_the_model_takes_few_keys_and_less_time_than_tagging_from_nothing() {
    let tables = std::env::var_os("JUNCTURE_TABLES").expect("JUNCTURE_TABLES");
    let model = Model::load(ENGLISH_MODEL).unwrap();
    let methods = [
        Method::Queue,
        Method::Pass,
        Method::OneSpeaker,
        Method::FromNothing,
    ];
    let mut all_totals = methods.map(|_| Totals::default());
    for table in juncture_base::files::walk(&Path::new(&tables).join("swbd/dev")).unwrap() {
        let truth = juncture_formats::read(&table, &Choices::default())
            .unwrap()
            .transcript;
        let mut tagged = truth.clone();
        tagged.clear_tags(|_| true);
        model
            .detect(&mut tagged, None, &Progress::default())
            .unwrap();
        for (method, totals) in methods.into_iter().zip(&mut all_totals) {
            review(method, &tagged, &truth, totals);
        }
    }
    for (method, totals) in methods.iter().zip(&all_totals) {
        println!(
            "{method:?}: {:.0} minutes an hour, {:.2} keys a fix, {} of {} errors left; {} of {} keys in playback missed",
            totals.minutes_for_an_hour(),
            totals.keys_for_a_fix(),
            totals.errors_left,
            totals.errors,
            totals.missed,
            totals.aimed,
        );
    }
    let [queue, pass, _, from_nothing] = all_totals;
    assert!(queue.keys_for_a_fix() <= 2.55 && queue.errors_left * 2 < queue.errors);
    assert!(pass.keys_for_a_fix() <= 2.3 && pass.errors_left < queue.errors_left);
    assert!(pass.minutes_for_an_hour() < from_nothing.minutes_for_an_hour());
}
