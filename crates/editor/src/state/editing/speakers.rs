//! Renaming, merging and swapping speakers, and moving words between them. Each is one step of the history.

use std::ops::Range;

use anyhow::{Result, ensure};
use juncture_formats::rename_speakers;
use juncture_transcript::{Cast, Casting, Correction, Source, Span, Speaker};

use super::editor::Editor;

/// A change of who the speakers are. A `usize` is a speaker's index.
#[derive(Clone, Debug, PartialEq)]
pub enum SpeakerChange {
    Rename(usize, String),
    /// The first speaker's words become the second's.
    Merge(usize, usize),
    /// The two speakers exchange everything but their names.
    Swap(usize, usize),
    /// The words in this stretch, on the channel of this speaker, go to the speaker of this name, who may be new.
    Stretch(usize, Range<f64>, String),
}

pub fn change_speakers(editor: &mut Editor, change: &SpeakerChange) -> Result<()> {
    let mut cast = Cast::of(editor.transcript());
    let names = editor.transcript().speaker_names();
    let label = match *change {
        SpeakerChange::Rename(speaker, ref name) => {
            let name = name.trim();
            ensure!(
                speaker < names.len(),
                "the speakers have changed; try again"
            );
            ensure!(!name.is_empty(), "a speaker needs a name");
            if name == names[speaker] {
                return Ok(());
            }
            ensure!(
                !names.iter().any(|other| other == name),
                "there is a speaker {name} already; merge the two, or swap them"
            );
            name.clone_into(&mut cast.speakers[speaker].name);
            rename_speakers(&mut cast.rttm_records, &[[&names[speaker], name]]);
            "renaming"
        }
        SpeakerChange::Merge(from, into) => {
            cast.merge(from, into);
            rename_speakers(&mut cast.rttm_records, &[[&names[from], &names[into]]]);
            "merging of speakers"
        }
        SpeakerChange::Swap(a, b) => {
            cast.speakers.swap(a, b);
            cast.speakers[a].name.clone_from(&names[a]);
            cast.speakers[b].name.clone_from(&names[b]);
            let renamed = [[&*names[a], &*names[b]], [&*names[b], &*names[a]]];
            rename_speakers(&mut cast.rttm_records, &renamed);
            "swap of speakers"
        }
        SpeakerChange::Stretch(speaker, ref time, ref name) => {
            let casting = casting_of_stretch(editor, speaker, time, name.trim(), &cast)?;
            cast.recast(&casting, Source::Person);
            "speaker change"
        }
    };
    set_cast(editor, label, cast);
    Ok(())
}

/// Gives the words to the speakers that the voice model found, and returns how many words changed their speaker.
pub fn take_casting(editor: &mut Editor, casting: &Casting) -> usize {
    let moves = casting.speakers_of_words.iter();
    let count = moves
        .filter(|(id, speaker)| id.speaker != **speaker)
        .count();
    if count > 0 {
        let mut cast = Cast::of(editor.transcript());
        cast.recast(casting, Source::Machine);
        set_cast(editor, "telling apart of speakers", cast);
    }
    count
}

/// Gives the selected words to the speaker of this name, who is added if new. Returns a line for the status bar.
pub fn give_selection_to(editor: &mut Editor, name: &str) -> Result<String> {
    let was_guessed = editor
        .selected()
        .iter()
        .any(|word| word.speaker_by == Source::Machine);
    move_words_to(editor, name)?;
    let hint = "after a few such corrections, Edit ▸ Speakers ▸ Improve mends the rest";
    Ok(if was_guessed { hint } else { "" }.to_owned())
}

fn move_words_to(editor: &mut Editor, name: &str) -> Result<()> {
    ensure!(!name.is_empty(), "name a speaker");
    let span = editor.required_span()?;
    move_span_to(editor, &span, name)
}

/// Gives some words to the speaker of this name, who is added if new, and selects the first of them.
pub fn move_span_to(editor: &mut Editor, span: &Span, name: &str) -> Result<()> {
    let speakers = &editor.transcript().speakers;
    if let Some(index) = speaker_named(speakers, name) {
        return editor.correct(&Correction::Speaker(index), span);
    }
    let mut cast = Cast::of(editor.transcript());
    let added = cast.speaker_like(name, span.speaker);
    let mut enlarged = editor.transcript().clone();
    cast.apply(&mut enlarged);
    let mut step = Correction::Speaker(added).step(&enlarged, span)?;
    step.cast = editor.step_to(step.label, cast).cast;
    editor.apply_undoable(step);
    Ok(())
}

/// Adds a speaker without words, on the channel of the speaker `like`, and returns their index.
pub fn add_speaker(editor: &mut Editor, like: usize) -> usize {
    let mut cast = Cast::of(editor.transcript());
    let added = cast.speaker_like(&unused_name(editor), like);
    set_cast(editor, "new speaker", cast);
    added
}

/// The first letter that is nobody's name.
pub fn unused_name(editor: &Editor) -> String {
    let names = ('A'..='Z')
        .map(String::from)
        .chain((27..).map(|number: usize| format!("Speaker {number}")));
    let mut unused =
        names.filter(|name| speaker_named(&editor.transcript().speakers, name).is_none());
    unused.next().unwrap_or_default()
}

fn casting_of_stretch(
    editor: &Editor,
    dragged: usize,
    time: &Range<f64>,
    name: &str,
    cast: &Cast,
) -> Result<Casting> {
    ensure!(!name.is_empty(), "name a speaker");
    let known = speaker_named(&cast.speakers, name);
    let channels = editor.transcript().seats();
    let mut casting = Casting::default();
    for (id, word) in editor.transcript().words_with_ids() {
        let is_on_channel = channels.get(id.speaker) == channels.get(dragged);
        if !is_on_channel || !time.contains(&word.start.midpoint(word.end)) {
            continue;
        }
        if known.is_none() && casting.added.is_empty() {
            casting
                .added
                .push(new_speaker(name, &cast.speakers[id.speaker]));
        }
        casting
            .speakers_of_words
            .insert(id, known.unwrap_or(cast.speakers.len()));
    }
    ensure!(
        !casting.speakers_of_words.is_empty(),
        "there are no words in this stretch"
    );
    Ok(casting)
}

/// The speaker whom a typed name means. Its case counts only between two speakers.
pub fn speaker_named(speakers: &[Speaker], typed: &str) -> Option<usize> {
    let in_any_case = || {
        speakers
            .iter()
            .position(|speaker| speaker.name.to_lowercase() == typed.to_lowercase())
    };
    speakers
        .iter()
        .position(|speaker| speaker.name == typed)
        .or_else(in_any_case)
}

fn set_cast(editor: &mut Editor, label: &'static str, cast: Cast) {
    editor.apply_undoable(editor.step_to(label, cast));
}

/// A new speaker is on the channel of the speaker whose words they take.
fn new_speaker(name: &str, former_speaker: &Speaker) -> Speaker {
    Speaker {
        name: name.to_owned(),
        channel: former_speaker.channel,
        seat: former_speaker.seat,
        ..Speaker::default()
    }
}
