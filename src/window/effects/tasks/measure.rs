//! Measuring the sound and the words.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, LazyLock};

use anyhow::Result;
use juncture_audio::Audio;
use juncture_audio::peaks::Peaks;
use juncture_audio::spectrogram::spectrogram;
use juncture_core::study::features_by_word;
use juncture_detect::Evidence;
use juncture_detect::syntax::{self, Parser};
use juncture_editor::effect::{Explaining, Recording, SoundToMeasure};
use juncture_editor::message::{Event, Measurement};
use juncture_editor::state::{
    Cues, CuesKey, Explanation, ProsodyKey, Spectrogram, TreeKey, ViewKey,
};
use juncture_prosody::{Choices, Prosody};
use juncture_transcript::{Transcript, Word};

use super::model_cache::ModelCache;
use crate::window::effects::threads::Worker;

fn report(worker: &Worker, measurement: Measurement) {
    worker.send(Event::Measured(measurement));
}

/// Each part is reported as soon as it is ready, so that the waveform shows before the pitch.
pub fn sound(worker: &Worker, sound: SoundToMeasure) -> Result<()> {
    let audio = match sound.audio {
        Some(audio) => audio,
        None => {
            let mut notes = Vec::new();
            let audio = Arc::new(Audio::open(&sound.paths, &mut notes, &worker.progress)?);
            report(worker, Measurement::Audio(audio.clone(), notes));
            audio
        }
    };

    let in_use = BTreeSet::from_iter(sound.transcript.channels(audio.channels()));
    for &channel in in_use.difference(&sound.summarized) {
        let peaks = Peaks::new(&audio, channel, &worker.progress)?;
        report(worker, Measurement::Peaks(channel, peaks));
    }

    let prosody = Prosody::new(&audio, &sound.transcript, &worker.progress)?;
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

pub fn cues(worker: &Worker, key: CuesKey, recording: &Recording) -> Result<()> {
    let evidence = Evidence::new(&recording.transcript, recording.prosody.as_deref());
    let rows = features_by_word(&recording.transcript, &evidence);
    let cues = Cues::new(evidence.tokens, rows);
    report(worker, Measurement::Cues(key, Arc::new(cues)));
    Ok(())
}

pub fn reasons(worker: &Worker, models: &ModelCache, explaining: Explaining) -> Result<()> {
    // Detection reports a model that cannot be read. Here it would be reported again at every word.
    let Ok(model) = models.get(&explaining.model) else {
        return Ok(());
    };
    let evidence = Evidence {
        tokens: explaining.tokens,
        prosody: explaining.prosody.as_deref(),
    };
    let word = explaining.key.word;
    let explanation = Explanation {
        steps: juncture_detect::steps(&model, &evidence, word)?,
        reasons: model.explain(&evidence, word),
    };
    report(worker, Measurement::Reasons(explaining.key, explanation));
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
