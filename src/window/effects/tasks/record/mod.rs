//! Recording. One thread puts the sound on the disk and shows it, and another turns it into tagged words.

mod monitor;
mod recorder;
#[cfg(test)]
mod tests;
mod transcriber;

use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use crossbeam_channel::Sender;
use juncture_audio::resample::Resampler;
use juncture_base::Progress;
use juncture_core::{ModelCache, ModelChoice};
use juncture_editor::message::{Event, LiveEvent};
use juncture_editor::state::SpeechWork;
use juncture_speech::{Dictation, models_folder};
use monitor::Monitor;
use recorder::WavRecorder;
use transcriber::LiveTranscriber;

use super::speech::ask_to_download;
use crate::window::effects::sound::{Input, Microphone};
use crate::window::effects::threads::{Worker, without_panic};

/// The sound is taken from the microphone, written and shown this often.
const TICK: Duration = Duration::from_millis(60);
/// Windows reports a gap as a stream starts, where none is.
const SETTLING_SECONDS: f64 = 0.5;

/// Records until the job is told to stop. The `choice` for their language tags the words.
pub fn run(
    worker: &Worker,
    home: &Path,
    models: &ModelCache,
    choice: &ModelChoice,
    microphone: Option<&str>,
) -> Result<()> {
    let speech_models = models_folder(home);
    if !SpeechWork::Record.model().is_in(&speech_models) {
        ask_to_download(worker, speech_models, SpeechWork::Record);
        return Ok(());
    }
    let microphone = Microphone::open(microphone).context(
        "no microphone can be opened; plug one in, or choose one with Edit ▸ Settings ▸ Microphone",
    )?;
    let recorder = WavRecorder::create(
        &home.join("recordings"),
        microphone.rate(),
        microphone.channels(),
    )?;
    let transcriber = LiveTranscriber::new(recorder.path().to_owned());
    let report = |event: LiveEvent| worker.send(Event::Live(event));
    report(LiveEvent::Began(recorder.path().to_owned()));

    // A recording normally ends by being cancelled, and the error of a cancelled job is not shown. So errors are sent
    // as events.
    let complain = |error: anyhow::Error| worker.send(Event::Failed(error));
    let (sender, sound) = crossbeam_channel::unbounded();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let write = || {
                transcriber.follow(
                    &sound,
                    &speech_models,
                    |language| models.get(choice.for_language(language)),
                    &report,
                )
            };
            if let Err(error) = without_panic(write) {
                complain(error.context("the words cannot be written down, but the sound is kept"));
            }
            drop(sound);
        });
        if let Err(error) = capture(microphone, recorder, sender, &worker.progress, &report) {
            complain(error.context("the recording has stopped, and all up to here is kept"));
        }
        report(LiveEvent::Stopped);
    });
    Ok(())
}

/// Passes the input on to the WAV file, the window and the transcriber, until the job is cancelled.
fn capture(
    mut input: impl Input,
    mut recorder: WavRecorder,
    transcriber: Sender<Vec<f32>>,
    progress: &Progress,
    report: &impl Fn(LiveEvent),
) -> Result<()> {
    let mut resampler = Resampler::new(input.rate(), Dictation::RATE);
    let mut monitor = Monitor::default();
    while progress.advance(0).is_ok() {
        let arrival = input
            .take(TICK)
            .context("the microphone is gone; was it unplugged?")?;
        recorder.append(&arrival.samples)?;
        let frames = arrival.samples.chunks(usize::from(input.channels()));
        let mix =
            Vec::from_iter(frames.map(|frame| frame.iter().sum::<f32>() / frame.len() as f32));
        let samples = resampler.push(&mix);
        let trace = monitor.trace_after(&samples)?;
        if arrival.has_a_gap && trace.seconds > SETTLING_SECONDS {
            report(LiveEvent::Lost(trace.seconds));
        }
        report(LiveEvent::Sound(trace));
        // A transcriber that has failed has reported it, and the recording goes on without it.
        let _ = transcriber.send(samples);
    }
    recorder.finish()
}
