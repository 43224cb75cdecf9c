//! Measuring the sound and the words.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock};

use anyhow::Result;
use juncture_audio::Audio;
use juncture_audio::peaks::Peaks;
use juncture_audio::spectrogram::spectrogram;
use juncture_core::ModelCache;
use juncture_core::study::{WithTimbre, features_by_word};
use juncture_detect::Evidence;
use juncture_detect::syntax::{self, Parser};
use juncture_editor::effect::{ExplainRequest, Snapshot, SoundToMeasure};
use juncture_editor::message::{Event, Measurement};
use juncture_editor::state::{
    Cues, CuesKey, Explanation, FormantPoint, ProsodyKey, Spectrogram, TimbreKey, TimbrePlace,
    TreeKey, ViewKey,
};
use juncture_prosody::{Choices, FRAME_SECONDS, Prosody, Timbre};
use juncture_transcript::{Transcript, Word};

use crate::window::effects::threads::Worker;

fn report(worker: &Worker, measurement: Measurement) {
    worker.send(Event::Measured(measurement));
}

/// Opens and measures the audio. Each part is reported as soon as it is ready, so that the waveform shows before the
/// pitch.
pub fn sound(worker: &Worker, sound: SoundToMeasure) -> Result<()> {
    let progress = &worker.progress;
    let is_new = sound.audio.is_none();
    let audio = match sound.audio {
        Some(audio) => audio,
        None => Arc::new(Audio::open(&sound.paths, progress)?),
    };
    let mut transcript = Arc::unwrap_or_clone(sound.transcript);
    let seating = juncture_core::sound::seat(&mut transcript, &audio, progress)?;
    // The speakers' channels are reported first, so that the lanes are right as soon as there is audio.
    report(worker, Measurement::Seats(sound.key, transcript.seats()));
    if is_new {
        report(worker, Measurement::Audio(audio.clone()));
        worker.send_diagnostics(audio.diagnostics());
    }
    worker.send_diagnostics(seating);

    let in_use = BTreeSet::from_iter(transcript.channels(audio.channels()));
    for &channel in in_use.difference(&sound.summarized) {
        let peaks = Peaks::new(&audio, channel, progress)?;
        report(worker, Measurement::Peaks(channel, peaks));
    }

    let prosody = Prosody::new(&audio, &transcript, progress)?;
    worker.send_diagnostics(juncture_core::sound::check(&transcript, &audio, &prosody));
    report(worker, Measurement::Prosody(sound.key, Arc::new(prosody)));
    Ok(())
}

pub fn corrected(
    worker: &Worker,
    key: ProsodyKey,
    prosody: &Prosody,
    transcript: &Transcript,
) -> Result<()> {
    report(
        worker,
        Measurement::Prosody(key, Arc::new(prosody.corrected(transcript))),
    );
    Ok(())
}

pub fn candidates(worker: &Worker, key: ViewKey, audio: &Audio) -> Result<()> {
    let mut by_channel = HashMap::new();
    for &channel in &key.channels {
        by_channel.insert(channel, Choices::new(audio, channel, &key.time)?);
    }
    report(worker, Measurement::Candidates(key, by_channel));
    Ok(())
}

/// The formants in the key's time, wherever a speaker's words have voice. Without any words, it is all the sound.
pub fn formants(worker: &Worker, key: (ViewKey, ProsodyKey), snapshot: &Snapshot) -> Result<()> {
    const SHOWN_FORMANTS: usize = 4;
    let (time, prosody) = (&key.0.time, snapshot.prosody.as_deref());
    let mut points = Vec::new();
    for (speaker, side) in snapshot.transcript.speakers.iter().enumerate() {
        let (Ok(timbre), Ok((track, _))) = (
            Timbre::of(prosody, speaker),
            Prosody::sound_of(prosody, speaker),
        ) else {
            continue;
        };
        let is_heard = |frame: &usize| {
            !snapshot.transcript.has_times() || side.at(*frame as f64 * FRAME_SECONDS).is_some()
        };
        for frame in track.frames(time.start, time.end).filter(is_heard) {
            let formants = timbre.formants_at(frame)?.into_iter().take(SHOWN_FORMANTS);
            points.extend(formants.map(|hz| FormantPoint { speaker, frame, hz }));
        }
    }
    report(worker, Measurement::Formants(key, points));
    Ok(())
}

pub fn timbre(worker: &Worker, key: TimbreKey, snapshot: &Snapshot) -> Result<()> {
    let of = |speaker: usize| Timbre::of(snapshot.prosody.as_deref(), speaker);
    let cues = match &key.place {
        TimbrePlace::Word(id) => {
            of(id.speaker).map(|timbre| timbre.of_stressed_vowel(&snapshot.transcript[*id]))
        }
        TimbrePlace::Stretch(speaker, time) => of(*speaker).map(|timbre| timbre.of_stretch(time)),
    };
    report(
        worker,
        Measurement::Timbre(key, cues.unwrap_or_else(|why| [Err(why); 5])),
    );
    Ok(())
}

pub fn cues(worker: &Worker, key: CuesKey, snapshot: &Snapshot) -> Result<()> {
    let evidence = Evidence::new(&snapshot.transcript, snapshot.prosody.as_deref());
    let rows = features_by_word(&snapshot.transcript, &evidence, WithTimbre::No);
    let cues = Cues::new(evidence.tokens, rows);
    report(worker, Measurement::Cues(key, Arc::new(cues)));
    Ok(())
}

pub fn reasons(worker: &Worker, models: &ModelCache, request: ExplainRequest) -> Result<()> {
    // Detection reports a model that cannot be read. Here it would be reported again at every word.
    let Ok(model) = models.get(&request.model) else {
        return Ok(());
    };
    let evidence = Evidence {
        tokens: request.tokens,
        prosody: request.prosody.as_deref(),
    };
    let word = request.key.word;
    let explanation = Explanation {
        steps: juncture_detect::steps(&model, &evidence, word)?,
        reasons: model.explain(&evidence, word),
    };
    report(worker, Measurement::Reasons(request.key, explanation));
    Ok(())
}

pub fn tree(worker: &Worker, key: TreeKey, words: &[Word]) -> Result<()> {
    static PARSER: LazyLock<Result<Parser>> = LazyLock::new(|| Parser::read(syntax::BUNDLED));
    let parser = match &*PARSER {
        Ok(parser) => parser,
        Err(error) => anyhow::bail!("the bundled parser cannot be read: {error:#}"),
    };
    report(worker, Measurement::Tree(key, parser.parse(words)));
    Ok(())
}

pub fn spectrograms(worker: &Worker, key: ViewKey, audio: &Audio) -> Result<()> {
    let mut pictures = Vec::new();
    for &channel in &key.channels {
        let cells = spectrogram(
            audio,
            channel,
            key.time.start,
            key.time.end,
            Spectrogram::COLUMNS,
            Spectrogram::ROWS,
        )?;
        let shades = cells.iter().map(|cell| (cell * cell * 255.0) as u8);
        pictures.push(Spectrogram {
            channel,
            shades: shades.collect(),
        });
    }
    report(worker, Measurement::Spectrograms(key, pictures));
    Ok(())
}
