//! One open recording: its files, its editor, what has been measured, and the stretch in view.

use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use juncture_audio::Audio;
use juncture_base::ContentHash;
use juncture_base::files::stem;
use juncture_core::study::OpenLayers;
use juncture_core::{Language, OpenFile};
use juncture_detect::{Reason, Step};
use juncture_formats::trees::Tree;
use juncture_formats::{Choices, Report};
use juncture_prosody::Prosody;
use juncture_transcript::Span;

use super::apply::apply;
use super::edit::Edit;
use super::editing::Editor;
use super::measured::{
    Cues, CuesKey, Measured, ProsodyKey, ReasonsKey, TimbreKey, TimbrePlace, TrackingKey, TreeKey,
};
use super::review::{Review, Segment};
use super::typing::{Handover, Typing};
use super::work_list::Summary;

/// This many seconds are in view at first, which is about a sentence with room for its words.
pub const FIRST_VIEW: f64 = 5.0;
/// The share of the view's width that is kept free on both sides of something that is to be judged.
pub const JUMP_MARGIN: f64 = 0.35;
const SHORTEST_VIEW: f64 = 0.02;
/// This many seconds after the last word can be in view.
const ROOM_AT_THE_END: f64 = 0.2;

/// Where the work is saved.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Project {
    pub path: PathBuf,
    /// The hash of the file as this window last read or wrote it, or `None` if it has done neither.
    pub hash: Option<ContentHash>,
}

/// How the file was read, and which of the reader's guesses a person has overruled.
#[derive(Default)]
pub struct Provenance {
    pub report: Report,
    pub choices: Choices,
}

/// A stretch of time on one speaker's channel.
#[derive(Clone, Debug, PartialEq)]
pub struct Stretch {
    pub speaker: usize,
    pub time: Range<f64>,
}

/// When the file that the words came from was last looked at, and its size and date then.
#[derive(Default)]
pub struct SourceWatch {
    pub looked_at: Option<f64>,
    pub stamp: Option<String>,
}

pub struct Session {
    /// The transcript or project that was opened.
    pub source: PathBuf,
    pub audio_paths: Vec<PathBuf>,
    /// Whether there are audio paths, and a file at each of them.
    pub audio_found: bool,
    pub project: Project,
    pub provenance: Provenance,
    pub language: Language,
    /// The layers that had words without a tag when the file was read or last saved.
    pub open_layers: OpenLayers,
    pub editor: Editor,
    pub review: Review,
    /// The editor's count of corrections at the last save. With `None`, the work is unsaved whatever the count.
    pub saved_at: Option<u64>,
    /// The stretch in view, in seconds.
    pub view: Range<f64>,
    /// The stretch that was selected by dragging over the sound. Selecting a word clears it.
    pub stretch: Option<Stretch>,
    pub measured: Measured,
    /// Whether detection is to run once the pitch is tracked.
    pub wants_detection: bool,
    /// The caret, while keys type and do not tag.
    pub typing: Option<Typing>,
    pub(crate) handover: Option<Handover>,
    /// The revision of the words at which the aligner was last asked to time the typed ones.
    pub(crate) typed_alignment_at: Option<u64>,
    /// The count of alignments at which listening last began by itself.
    pub(crate) listened_at: Option<u64>,
    /// Whether the next detection comes of that listening, and so must leave alone what is under review.
    pub(crate) spares_segment: bool,
    /// The user's tier that was last labelled. With `None`, a new label goes to the last of all.
    pub(crate) last_tier: Option<usize>,
    pub(crate) source_watch: SourceWatch,
}

impl Session {
    /// Carries out an edit, and returns a line for the status bar.
    pub(crate) fn apply(&mut self, edit: &Edit) -> Result<String> {
        let status = apply(edit, &mut self.editor, &mut self.review);
        self.review.follow(&mut self.editor);
        status
    }

    /// The segment of the pass that is under review, while the selection is near it.
    pub fn segment(&self) -> Option<&Segment> {
        self.review.pass.segment(&self.editor)
    }

    /// The words under review, while the selection is among them.
    pub fn item(&self) -> Option<&Span> {
        self.review.item(&self.editor)
    }

    pub fn title(&self) -> String {
        stem(&self.source)
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved_at != Some(self.editor.revision().corrections)
    }

    pub fn summary(&self) -> Summary {
        Summary::new(self.editor.transcript(), *self.editor.tally())
    }

    /// The files that an export is made from: the project, which holds the work, and then the audio.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        [std::slice::from_ref(&self.project.path), &self.audio_paths].concat()
    }

    pub fn open_file(&self) -> OpenFile {
        OpenFile {
            path: self.source.clone(),
            project: self.project.path.clone(),
            transcript: self.editor.snapshot(),
            audio_paths: self.audio_paths.clone(),
        }
    }

    /// The length of the recording, by its audio and its words. It is at least a second.
    pub fn seconds(&self) -> f64 {
        let mut seconds: f64 = 1.0;
        for speaker in &self.editor.transcript().speakers {
            if let Some(last) = speaker.words.last() {
                seconds = seconds.max(last.end + ROOM_AT_THE_END);
            }
        }
        if let Some(audio) = &self.measured.audio {
            seconds = seconds.max(audio.seconds());
        }
        seconds
    }

    /// The stretch that was dragged over, or else that of the selected words.
    pub fn selection(&self) -> Option<Stretch> {
        if self.stretch.is_some() {
            return self.stretch.clone();
        }
        Some(Stretch {
            speaker: self.editor.focus()?.speaker,
            time: self.editor.selected_time()?,
        })
    }

    /// The words whose middles lie in a stretch. They are those of the speaker on its channel who has most there.
    pub fn words_in(&self, stretch: &Stretch) -> Option<Span> {
        let channels = self.channels();
        let span_of = |speaker: usize| {
            let before = |time: f64| {
                self.editor
                    .words(speaker)
                    .partition_point(|word| word.start.midpoint(word.end) < time)
            };
            Span {
                speaker,
                words: before(stretch.time.start)..before(stretch.time.end),
            }
        };
        let on_channel = (0..channels.len())
            .filter(|&speaker| channels.get(speaker) == channels.get(stretch.speaker));
        let spans = on_channel
            .map(span_of)
            .filter(|span| !span.words.is_empty());
        spans.max_by_key(|span| (span.words.len(), span.speaker == stretch.speaker))
    }

    /// The audio, or the error for a command that needs it.
    pub(crate) fn required_audio(&self) -> Result<Arc<Audio>> {
        let audio = self.measured.audio.clone();
        audio.context("there is no audio; choose it in the File menu")
    }

    pub fn channel_count(&self) -> usize {
        match &self.measured.audio {
            Some(audio) => audio.channels(),
            None => 0,
        }
    }

    /// Each speaker's channel. It is `None` for the mix of all channels, and when there is no audio.
    pub fn channels(&self) -> Vec<Option<usize>> {
        self.editor.transcript().channels(self.channel_count())
    }
}

/// The keys that the session has now, and the results that go with them.
impl Session {
    /// A count that changes with the words, with the speakers and with what the speech model heard.
    pub fn words_revision(&self) -> u64 {
        let revision = self.editor.revision();
        revision.words + revision.speakers + revision.listenings
    }

    pub(crate) fn prosody_key(&self) -> ProsodyKey {
        let revision = self.editor.revision();
        ProsodyKey {
            tracking: TrackingKey {
                speakers: revision.speakers,
                alignments: revision.alignments,
            },
            words: revision.words,
            pitch: revision.pitch,
        }
    }

    pub fn cues_key(&self) -> CuesKey {
        CuesKey {
            words_revision: self.words_revision(),
            prosody: self.measured.prosody.latest_key().copied(),
        }
    }

    pub fn reasons_key(&self) -> Option<ReasonsKey> {
        Some(ReasonsKey {
            word: self.editor.focus()?,
            cues: self.cues_key(),
            detections: self.editor.revision().detections,
        })
    }

    pub fn timbre_key(&self) -> Option<TimbreKey> {
        let place = match &self.stretch {
            Some(stretch) => TimbrePlace::Stretch(
                self.words_in(stretch)
                    .map_or(stretch.speaker, |words| words.speaker),
                stretch.time.clone(),
            ),
            None => TimbrePlace::Word(self.editor.focus()?),
        };
        Some(TimbreKey {
            place,
            cues: self.cues_key(),
        })
    }

    pub(crate) fn tree_key(&self) -> Option<TreeKey> {
        Some(TreeKey {
            revision: self.editor.revision().any,
            unit: self.editor.unit_of(self.editor.focus()?)?,
        })
    }

    /// The last pitch that was tracked. It stays in use while it is tracked again.
    pub fn prosody(&self) -> Option<&Arc<Prosody>> {
        self.measured.prosody.latest()
    }

    pub fn cues(&self) -> Option<&Arc<Cues>> {
        self.measured.cues.get(&self.cues_key())
    }

    /// The pitch candidates that were last found on a channel.
    pub fn choices(&self, channel: Option<usize>) -> Option<&juncture_prosody::Choices> {
        self.measured.choices.latest()?.get(&channel)
    }

    /// The parse of the selected SU.
    pub fn tree(&self) -> Option<&Tree> {
        // The last one stays in view while the next is made, so that the inspector does not jump.
        self.measured.tree.latest()?.as_ref()
    }

    /// Why the model tagged the selected word as it did.
    pub fn reasons(&self) -> &[Reason] {
        let found = self
            .reasons_key()
            .and_then(|key| self.measured.reasons.get(&key));
        found.map_or(&[], |explanation| &explanation.reasons)
    }

    /// The probabilities after each kind of evidence. The last ones stay in view while the next are computed.
    pub fn evidence_steps(&self) -> &[Step] {
        let latest = self.measured.reasons.latest();
        latest.map_or(&[], |explanation| &explanation.steps)
    }
}

/// The stretch in view.
impl Session {
    pub fn width(&self) -> f64 {
        self.view.end - self.view.start
    }

    /// Shows this time, or the nearest that fits in the recording.
    pub fn show(&mut self, time: Range<f64>) {
        let seconds = self.seconds();
        let width = (time.end - time.start).clamp(SHORTEST_VIEW, seconds);
        let start = ((time.start + time.end - width) / 2.0).clamp(0.0, seconds - width);
        self.view = start..start + width;
    }

    fn centre_on(&mut self, time: f64, width: f64) {
        self.show(time - width / 2.0..time + width / 2.0);
    }

    /// Zooms about the selection if it is in view, and else about the middle.
    pub fn zoom(&mut self, factor: f64) {
        let centre = match self.selection() {
            Some(Stretch { time, .. }) if self.view.contains(&middle(&time)) => middle(&time),
            _ => middle(&self.view),
        };
        self.centre_on(centre, self.width() * factor);
    }

    /// Centres the focus if it is not in view with `margin` of the view's width to spare.
    pub(crate) fn reveal(&mut self, margin: f64) {
        let Some(word) = self.editor.focused_word() else {
            return;
        };
        let time = middle(&(word.start..word.end));
        let spare = margin * self.width();
        if time < self.view.start + spare || time > self.view.end - spare {
            self.centre_on(time, self.width());
        }
    }

    /// Scrolls by a page when the playing cursor leaves the view or nears its end.
    pub fn follow(&mut self, cursor: f64) {
        let width = self.width();
        let comfortable = self.view.start..self.view.end - width / 50.0;
        if !comfortable.contains(&cursor) {
            let start = cursor - width / 20.0;
            self.show(start..start + width);
        }
    }
}

fn middle(time: &Range<f64>) -> f64 {
    (time.start + time.end) / 2.0
}
