//! A simulation from the bare sound: the interviews are recognized and tagged, and a scripted reviewer who knows what was
//! said mends words, speakers and SU ends with the real commands, in one pass.

use std::collections::{HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::time::Instant;

use juncture_base::{Progress, files};
use juncture_core::{Model, Options, Recording};
use juncture_editor::command::{Command, Text};
use juncture_editor::harness::EditorHarness;
use juncture_editor::message::{Event, Message, ModelEvent};
use juncture_editor::state::{CaretMotion, Edit, JobKind, Position, SpeakerProbs};
use juncture_speech::Transcribing;
use juncture_transcript::spelling::{hesitates, normalize};
use juncture_transcript::{
    Correction, Layer, Source, SuType, Transcript, Word, WordId, diff, text_of,
};

use super::reviewer::{DECISION, KEY, REACTION};

// These are further costs in seconds. A letter's is that of 50 words a minute.
const LETTER: f64 = 0.2;
/// A click or a drag, with the way to the mouse and back.
const CLICK: f64 = 1.5;

/// What has to be done at a word. Words are known by their starts, which stay while others come and go.
enum Fix {
    /// Other words for those from this start on, or none.
    Words {
        first: f64,
        text: String,
    },
    WordsAfter(String),
    /// The words from this start on are the other speaker's.
    Speaker {
        first: f64,
    },
    Su(Option<SuType>),
}

struct Task {
    /// The start of the last word that it is about.
    start: f64,
    fix: Fix,
    /// The wrong, missing and extra words that it mends.
    word_errors: usize,
}

#[derive(Default)]
struct Totals {
    word_errors: usize,
    word_fixes: usize,
    /// The keys and clicks of the word fixes, without their letters.
    for_words: usize,
    other_fixes: usize,
    keys: usize,
    clicks: usize,
    letters: usize,
    decisions: usize,
    seconds_played: f64,
    seconds_of_speech: f64,
    seconds_recognizing: f64,
    word_errors_left: usize,
}

/// The words in order of time, without the filled pauses, which the interviews' transcripts lack.
fn in_time(transcript: &Transcript) -> Vec<(WordId, &Word)> {
    let mut words = Vec::from_iter(
        transcript
            .words_with_ids()
            .filter(|(_, word)| !hesitates(&word.text)),
    );
    words.sort_by(|(_, a), (_, b)| a.start.total_cmp(&b.start));
    words
}

fn tasks_for(transcript: &Transcript, truth: &Transcript) -> VecDeque<Task> {
    let (ours, right) = (in_time(transcript), in_time(truth));
    let mut numbers = HashMap::new();
    let [old, new] = [&ours, &right].map(|words| {
        let number_of = |(_, word): &(WordId, &Word)| {
            let unused = numbers.len();
            *numbers
                .entry(normalize(&word.text).spelling)
                .or_insert(unused)
        };
        Vec::from_iter(words.iter().map(number_of))
    });
    let steps = diff(&old, &new);
    let (equal, different): (Vec<_>, Vec<_>) = steps
        .into_iter()
        .partition(|step| old[step.old_range()] == new[step.new_range()]);
    let pairs = Vec::from_iter(
        equal
            .iter()
            .flat_map(|step| step.old_range().zip(step.new_range())),
    );
    let is_namesake =
        |&(our, their): &(usize, usize)| ours[our].0.speaker == right[their].0.speaker;
    let are_swapped = 2 * pairs.iter().filter(|pair| is_namesake(pair)).count() < pairs.len();

    let mut tasks = Vec::new();
    let mut add = |last: usize, fix: Fix, word_errors: usize| {
        tasks.push(Task {
            start: ours[last].1.start,
            fix,
            word_errors,
        })
    };
    for step in different {
        let said = Vec::from_iter(
            right[step.new_range()]
                .iter()
                .map(|(_, word)| (*word).clone()),
        );
        let (mut text, mut errors) = (text_of(&said), step.old_range().len().max(said.len()));
        if step.old_range().is_empty() {
            add(
                step.old_range().start.saturating_sub(1),
                Fix::WordsAfter(text),
                errors,
            );
            continue;
        }
        let places = Vec::from_iter(step.old_range());
        for run in places.chunk_by(|&a, &b| {
            ours[a].0.speaker == ours[b].0.speaker && ours[b].1.start - ours[a].1.end < 1.0
        }) {
            let fix = Fix::Words {
                first: ours[run[0]].1.start,
                text: std::mem::take(&mut text),
            };
            add(run[run.len() - 1], fix, std::mem::take(&mut errors));
        }
    }
    let is_misplaced = |pair: &(usize, usize)| is_namesake(pair) == are_swapped;
    for run in pairs.chunk_by(|a, b| {
        is_misplaced(a)
            && is_misplaced(b)
            && b.0 == a.0 + 1
            && ours[a.0].0.speaker == ours[b.0].0.speaker
    }) {
        if is_misplaced(&run[0]) {
            add(
                run[run.len() - 1].0,
                Fix::Speaker {
                    first: ours[run[0].0].1.start,
                },
                0,
            );
        }
    }
    for &(our, their) in pairs
        .iter()
        .filter(|&&(_, their)| right[their].1.set_by[Layer::Su] != Source::Unset)
    {
        add(our, Fix::Su(right[their].1.tags.su), 0);
    }
    tasks.sort_by(|a, b| a.start.total_cmp(&b.start));
    tasks.into()
}

struct Reviewer<'a> {
    harness: EditorHarness,
    model: &'a Model,
    totals: &'a mut Totals,
    random: fastrand::Rng,
}

impl Reviewer<'_> {
    fn press(&mut self, command: Command) {
        self.totals.keys += 1;
        self.harness.command(command);
    }

    fn click(&mut self, commands: impl IntoIterator<Item = Command>) {
        self.totals.clicks += 1;
        commands
            .into_iter()
            .for_each(|command| self.harness.command(command));
    }

    fn word_at(&self, start: f64) -> Option<WordId> {
        let mut words = self.harness.editor().transcript().words_with_ids();
        words
            .find(|(_, word)| word.start == start)
            .map(|(id, _)| id)
    }

    /// Lets the model tag what was typed, as the window does in the background.
    fn let_the_model_work(&mut self) {
        self.harness.send(Message::Frame);
        let jobs = Vec::from_iter(
            self.harness
                .effects
                .iter()
                .filter_map(|effect| match effect {
                    juncture_editor::effect::Effect::Start(job, task) => Some((*job, task.kind())),
                    _ => None,
                }),
        );
        for &(job, kind) in &jobs {
            if kind == JobKind::Detect {
                let all = self.model.all_probabilities(
                    self.harness.editor().transcript(),
                    None,
                    &Progress::none(),
                );
                let speakers = all
                    .unwrap()
                    .into_iter()
                    .map(|probs| SpeakerProbs { first: 0, probs })
                    .collect();
                let words_revision = self.harness.session().words_revision();
                self.harness.send(Message::FromJob(
                    job,
                    Event::Model(ModelEvent::Detected {
                        words_revision,
                        speakers,
                    }),
                ));
            }
            self.harness.send(Message::JobEnded(job, Ok(())));
        }
        if !jobs.is_empty() {
            self.let_the_model_work();
        }
    }

    fn carry_out(&mut self, task: &Task, last: WordId) {
        let word = self.harness.editor().transcript()[last].clone();
        if matches!(task.fix, Fix::Su(su) if su.is_some() == word.tags.su.is_some()) {
            return;
        }
        self.harness.listen_until(word.end);
        self.harness
            .listen(REACTION.start + self.random.f64() * (REACTION.end - REACTION.start));
        self.totals.decisions += 1;
        let actions = self.totals.keys + self.totals.clicks;
        match &task.fix {
            Fix::Words { first, text } => self.retype(
                self.word_at(*first)
                    .filter(|id| id.speaker == last.speaker)
                    .unwrap_or(last),
                last,
                text,
            ),
            Fix::WordsAfter(text) => {
                self.press(Command::Text(Text::TypeAfter));
                if self.harness.editor().focus() != Some(last) {
                    self.click([Command::Text(Text::Click(Position::end_of(
                        last,
                        self.harness.editor(),
                    )))]);
                    self.write(" ");
                }
                self.write(text);
                self.press(Command::Text(Text::End));
            }
            Fix::Speaker { first } => {
                let first = self.word_at(*first).unwrap_or(last);
                self.click([Command::Edit(Edit::Select(first))]);
                if first != last {
                    self.click([Command::Edit(Edit::SelectTo(last))]);
                }
                let other = self.harness.editor().transcript().speakers[1 - last.speaker]
                    .name
                    .clone();
                self.press(Command::Edit(Edit::Speaker(other)));
            }
            Fix::Su(su) => {
                let key = Command::Edit(Edit::Su(su.or(word.tags.su).unwrap()));
                self.press(key.clone());
                if self.harness.editor().focus() != Some(last) {
                    self.press(Command::Edit(Edit::Undo));
                    self.click([Command::Edit(Edit::Select(last))]);
                    self.press(key);
                }
            }
        }
        if matches!(task.fix, Fix::Words { .. } | Fix::WordsAfter(_)) {
            self.totals.word_fixes += 1;
            self.totals.word_errors += task.word_errors;
            self.totals.for_words += self.totals.keys + self.totals.clicks - actions;
        } else {
            self.totals.other_fixes += 1;
        }
        self.let_the_model_work();
        if self.harness.is_paused_in_a_segment() {
            self.press(Command::Sound(juncture_editor::command::Sound::Onward));
        }
    }

    fn retype(&mut self, first: WordId, last: WordId, text: &str) {
        let is_selected =
            |harness: &EditorHarness| first == last && harness.editor().focus() == Some(last);
        if text.is_empty() {
            // A word is deleted once it is selected, since a wrong guess would cost an undo.
            if !is_selected(&self.harness) || !self.harness.playing.is_empty() {
                self.click([Command::Edit(Edit::Select(first))]);
            }
            if first != last {
                self.click([Command::Edit(Edit::SelectTo(last))]);
            }
            return self.press(Command::Edit(Edit::Correct(Correction::Delete)));
        }
        self.press(Command::Text(Text::Retype));
        if !is_selected(&self.harness) {
            let end = Position::end_of(last, self.harness.editor());
            self.click(
                [
                    Text::Click(Position::start_of(first)),
                    Text::Extend(CaretMotion::To(end)),
                ]
                .map(Command::Text),
            );
        }
        self.write(text);
        self.press(Command::Text(Text::End));
    }

    fn write(&mut self, text: &str) {
        self.totals.letters += text.chars().count();
        self.harness
            .command(Command::Text(Text::Insert(text.to_owned())));
    }

    fn make_the_pass(&mut self, mut tasks: VecDeque<Task>) {
        self.press(Command::Edit(Edit::Doubt(1)));
        while self.harness.state.status != "every word is reviewed" {
            let end = self
                .harness
                .session()
                .segment()
                .map_or(0.0, |segment| segment.last_end);
            while let Some(task) = tasks.pop_front_if(|task| task.start < end) {
                if let Some(last) = self.word_at(task.start) {
                    self.carry_out(&task, last);
                }
            }
            self.harness.listen(f64::MAX);
            self.totals.decisions += 1;
            self.press(Command::Edit(Edit::Accept));
            assert!(self.totals.keys < 100_000, "the pass does not end");
        }
    }
}

#[test]
#[ignore = "a benchmark; needs JUNCTURE_DATA and the recognizer"]
fn benchmark_from_the_bare_sound() {
    let data = PathBuf::from(std::env::var_os("JUNCTURE_DATA").expect("JUNCTURE_DATA"));
    let tables = PathBuf::from(std::env::var_os("JUNCTURE_TABLES").expect("JUNCTURE_TABLES"));
    let models = juncture_speech::models_folder(&files::home());
    let model = Model::load("neural").unwrap();
    let mut totals = Totals::default();
    // The first interview's given times are wrong.
    for table in files::walk(&tables.join("interviews"))
        .unwrap()
        .iter()
        .skip(1)
    {
        let truth = juncture_formats::read(table, &Default::default())
            .unwrap()
            .transcript;
        let audio = data
            .join("audio/interviews")
            .join(Path::new(&files::stem(table)).with_extension("flac"));
        let mut recording = Recording::from_audio(vec![audio], &Options::default()).unwrap();
        let began = Instant::now();
        recording
            .transcribe(
                &models,
                &Transcribing {
                    speakers: Some(2),
                    ..Default::default()
                },
                &Progress::none(),
            )
            .unwrap();
        recording.detect(&model, &Progress::none()).unwrap();
        totals.seconds_recognizing += began.elapsed().as_secs_f64();

        let harness = EditorHarness::with_sound(recording.transcript().clone());
        let mut reviewer = Reviewer {
            harness,
            model: &model,
            totals: &mut totals,
            random: fastrand::Rng::with_seed(1),
        };
        reviewer.make_the_pass(tasks_for(recording.transcript(), &truth));
        let harness = reviewer.harness;
        totals.word_errors_left += tasks_for(harness.editor().transcript(), &truth)
            .iter()
            .map(|task| task.word_errors)
            .sum::<usize>();
        totals.seconds_played += harness.seconds_played;
        totals.seconds_of_speech += recording.audio().unwrap().seconds();
    }

    let Totals {
        keys,
        clicks,
        letters,
        decisions,
        word_errors,
        word_fixes,
        for_words,
        other_fixes,
        word_errors_left,
        ..
    } = totals;
    let seconds = keys as f64 * KEY
        + clicks as f64 * CLICK
        + letters as f64 * LETTER
        + decisions as f64 * DECISION
        + totals.seconds_played;
    let [minutes, recognizing] = [seconds, totals.seconds_recognizing]
        .map(|seconds| 60.0 * seconds / totals.seconds_of_speech);
    println!(
        "review: {minutes:.0} minutes an hour, after {recognizing:.1} of recognizing; {:.0} minutes of speech",
        totals.seconds_of_speech / 60.0
    );
    println!(
        "review: {word_errors} word errors at {word_fixes} places, of which {word_errors_left} are left; {other_fixes} fixes of SUs and speakers"
    );
    println!(
        "review: beyond the letters, {:.2} keys or clicks for a word error, {:.2} for a place, and {:.2} for a fix of any kind with moving and confirming",
        for_words as f64 / word_errors as f64,
        for_words as f64 / word_fixes as f64,
        (keys + clicks) as f64 / (word_errors + other_fixes) as f64
    );
    assert!(for_words <= 2 * word_errors);
}
