//! What a person can do to a transcript. Each correction leaves the tags around it consistent.

use anyhow::{Result, ensure};

use super::draft::Draft;
use super::{
    EditType, FillerType, Mark, Source, Sources, Span, Splice, Step, SuType, Tags, Transcript,
    Word, WordId, retag, reword,
};

/// A change to the words of a [`Span`], or to their tags.
#[derive(Clone, Debug, PartialEq)]
pub enum Correction {
    /// Sets or removes the SU end after the span's last word.
    Su(Option<SuType>),
    /// Sets or removes the IP after the span's last word.
    Ip(bool),
    /// Sets or removes the type of the edit that holds the span's last word.
    EditType(Option<EditType>),
    /// Sets [`Tags::repair_words`] on the span's last word.
    RepairWords(Option<u8>),
    /// Sets [`Tags::partner`] on the span's last word.
    Partner(Option<u8>),
    /// Makes the words one edit region, or takes them out of theirs.
    Edit(bool),
    Filler(Option<FillerType>),
    /// Sets or removes a mark: a break after the span's last word, or another on all its words.
    Mark(Mark, bool),
    /// Removes every tag but the SU ends.
    Fluent,
    /// The tags are right as they are.
    Confirm,
    /// Gives the words these tags, one for each word.
    Take(Vec<Tags>),
    /// Replaces the note on the span's last word.
    Note(String),
    /// New text for the span, with any number of words. Those that stay keep their times and tags.
    Retype(String),
    Delete,
    /// Ends the turn after the span's last word, or lets it go on.
    TurnEnd(bool),
    /// A new start for the span's first word. A neighbour that touches it follows.
    Start(f64),
    /// A new end for the span's last word. A neighbour that touches it follows.
    End(f64),
    /// A new end for this phone of the span's last word. The next phone follows.
    PhoneEnd(usize, f64),
    /// Moves the words to the speaker with this index.
    Speaker(usize),
}

impl Correction {
    /// What the correction is called when it is undone or redone.
    pub fn label(&self) -> &'static str {
        match self {
            Self::Su(_) => "SU",
            Self::Ip(_) => "IP",
            Self::EditType(_) => "edit type",
            Self::RepairWords(_) => "end of the repair",
            Self::Partner(_) => "correspondence",
            Self::Edit(_) => "edit",
            Self::Filler(_) => "filler",
            Self::Mark(Mark::Break(_), _) => "break",
            Self::Mark(Mark::Aside, _) => "aside",
            Self::Mark(Mark::Unscored(_), _) => "unscored region",
            Self::Fluent | Self::Take(_) => "tags",
            Self::Confirm => "review",
            Self::Note(_) => "note",
            Self::Retype(_) => "typing",
            Self::TurnEnd(_) => "end of a turn",
            Self::Delete => "deletion",
            Self::Start(_) | Self::End(_) => "word edge",
            Self::PhoneEnd(..) => "phone edge",
            Self::Speaker(_) => "speaker change",
        }
    }

    /// The step that makes this correction, or why it cannot be made.
    pub fn step(&self, transcript: &Transcript, span: &Span) -> Result<Step> {
        let words = &transcript.speakers[span.speaker].words;
        ensure!(
            !span.words.is_empty() && span.words.end <= words.len(),
            "select a word first"
        );

        let mut draft = Draft::around(transcript, span);
        let ends_speaker = span.words.end == words.len();
        self.change(&mut draft, ends_speaker)?;
        let mut splices = vec![draft.finish()];
        let mut focus = self.focus(span);

        if let Self::Speaker(receiver) = *self {
            ensure!(
                receiver != span.speaker && receiver < transcript.speakers.len(),
                "choose another speaker"
            );
            let arrival = arrive(transcript, receiver, &words[span.words.clone()]);
            splices.push(arrival.splice);
            focus = arrival.first_word;
        }

        Ok(Step {
            label: self.label(),
            splices,
            focus: Some(focus),
            ..Step::default()
        })
    }

    /// Which of its speaker's words to select after this correction to `span`.
    fn focus(&self, span: &Span) -> WordId {
        let index = match self {
            Self::Delete | Self::Retype(_) => span.words.start,
            _ => span.words.end - 1,
        };
        WordId {
            speaker: span.speaker,
            index,
        }
    }

    /// Changes the draft's selected words. `ends_speaker` says that they are their speaker's last.
    fn change(&self, draft: &mut Draft, ends_speaker: bool) -> Result<()> {
        let words = &mut draft.words;
        let selected = draft.selected.clone();
        let first = selected.start;
        let last = selected.end - 1;
        match self {
            Self::Su(su) => {
                ensure!(
                    su.is_some() || !ends_speaker,
                    "a speaker's last word always ends an SU"
                );
                retag::set_su(&mut words[last], *su);
            }
            Self::Ip(true) => retag::add_ip(&mut words[last]),
            Self::Ip(false) => retag::remove_ip(words, last),
            Self::EditType(edit_type) => retag::set_edit_type(words, last, *edit_type)?,
            Self::RepairWords(count) => retag::set_repair_words(&mut words[last], *count)?,
            Self::Partner(steps) => retag::set_partner(&mut words[last], *steps)?,
            Self::Edit(true) => retag::mark_region(words, selected),
            Self::Edit(false) => {
                for word in &mut words[selected] {
                    retag::unmake_edit(word);
                }
            }
            Self::Filler(filler) => {
                for word in &mut words[selected] {
                    retag::change_filler(word, *filler);
                }
            }
            Self::Mark(mark @ Mark::Break(_), is_on) => {
                ensure!(
                    !(*is_on && ends_speaker),
                    "a speaker's last word ends an SU, so no break can follow it"
                );
                retag::set_mark(&mut words[last], *mark, *is_on);
            }
            Self::Mark(mark, is_on) => {
                for word in &mut words[selected] {
                    retag::set_mark(word, *mark, *is_on);
                }
            }
            Self::Fluent => {
                for word in &mut words[selected] {
                    retag::make_fluent(word);
                }
            }
            Self::Confirm => {
                for word in &mut words[selected] {
                    word.set_by = Sources::all(Source::Person);
                }
            }
            Self::Take(tags) => {
                for (word, tags) in words[selected].iter_mut().zip(tags) {
                    retag::set_all_layers(word, *tags);
                }
            }
            Self::Note(note) => words[last].note = note.trim().to_owned(),
            Self::Retype(text) => reword::retype(words, selected, text, draft.not_before)?,
            Self::TurnEnd(true) => reword::end_turn(&mut words[last]),
            Self::TurnEnd(false) => words[last].ends_turn = false,
            Self::Delete | Self::Speaker(_) => reword::delete(words, selected),
            Self::Start(time) => reword::move_start(words, first, *time),
            Self::End(time) => reword::move_end(words, last, *time),
            Self::PhoneEnd(phone, time) => {
                reword::move_phone_edge(&mut words[last], *phone, *time)?
            }
        }
        Ok(())
    }
}

/// The receiving speaker's half of a change of speaker.
struct Arrival {
    splice: Splice,
    /// Where the first of the moved words lands.
    first_word: WordId,
}

/// Puts the `moved` words among those of `speaker`, by their times.
fn arrive(transcript: &Transcript, speaker: usize, moved: &[Word]) -> Arrival {
    let words = &transcript.speakers[speaker].words;
    let place_of = |word: &Word| words.partition_point(|other| other.start <= word.start);
    let first = place_of(&moved[0]);
    let last = place_of(&moved[moved.len() - 1]);

    let span = Span {
        speaker,
        words: first..last,
    };
    let mut draft = Draft::around(transcript, &span);
    let mut moved = moved.to_vec();
    let is_whole_turn = first == last && transcript.is_a_turn_of_its_own(speaker, moved[0].start);
    if let Some(word) = moved
        .last_mut()
        .filter(|word| is_whole_turn && word.tags.su.is_none())
    {
        reword::end_turn(word);
    }
    reword::take_in(&mut draft.words, &moved);
    Arrival {
        splice: draft.finish(),
        first_word: WordId {
            speaker,
            index: first,
        },
    }
}

impl Step {
    /// The step that gives a speaker new words where they have none, and where those words will be. `blank` has the time
    /// that the words share, and says whether they end a turn.
    pub fn writing(
        transcript: &Transcript,
        speaker: usize,
        blank: &Word,
        text: &str,
    ) -> Result<(Self, Span)> {
        let place = transcript.speakers[speaker]
            .words
            .partition_point(|word| word.start <= blank.start);
        let mut draft = Draft::around(
            transcript,
            &Span {
                speaker,
                words: place..place,
            },
        );
        reword::insert_at(&mut draft.words, blank, text)?;
        let count = text.split_whitespace().count();
        let span = Span {
            speaker,
            words: place..place + count,
        };
        let step = Self {
            label: "typing",
            splices: vec![draft.finish()],
            focus: Some(span.first()),
            ..Self::default()
        };
        Ok((step, span))
    }
}
