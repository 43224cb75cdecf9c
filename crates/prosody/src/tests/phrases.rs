//! Synthetic speech: glottal pulses through two formants.

use std::f64::consts::{PI, TAU};

use juncture_audio::Audio;
use juncture_base::Progress;
use juncture_transcript::spelling::Tokens;
use juncture_transcript::{Transcript, Word};

use crate::features::{Features, SpeakerFeatures};
use crate::{Prosody, Timeline};

const RATE: f64 = 16000.0;
const NOISE_FLOOR: f64 = 0.001;

struct Formant {
    feedback: [f64; 2],
    past: [f64; 2],
}

impl Formant {
    fn new(hz: f64, bandwidth: f64) -> Self {
        let radius = (-PI * bandwidth / RATE).exp();
        Self {
            feedback: [2.0 * radius * (TAU * hz / RATE).cos(), -radius * radius],
            past: [0.0; 2],
        }
    }

    fn ring(&mut self, input: f64) -> f64 {
        let [a, b] = self.feedback;
        let output = (1.0 - a - b) * input + a * self.past[0] + b * self.past[1];
        self.past = [output, self.past[0]];
        output
    }
}

/// A recording that is built from left to right.
pub struct SyntheticSpeech {
    source: Vec<f64>,
    random: fastrand::Rng,
    pub transcript: Transcript,
}

impl SyntheticSpeech {
    /// It starts with enough ordinary speech by A, around `hz`, to give them a range.
    pub fn after_warm_up(hz: f64) -> Self {
        let mut speech = Self {
            source: Vec::new(),
            random: fastrand::Rng::with_seed(1),
            transcript: Transcript::default(),
        };
        for _ in 0..12 {
            speech.word(|speech| speech.glide(0.6, hz * 1.12, hz * 0.9));
            speech.pause(0.3);
        }
        speech
    }

    pub fn now(&self) -> f64 {
        self.source.len() as f64 / RATE
    }

    /// Gives A a word that lasts for as long as `say` goes on.
    pub fn word(&mut self, say: impl FnOnce(&mut Self)) {
        let start = self.now();
        say(self);
        let word = Word::new("word", start, self.now());
        self.transcript.speaker_mut("A").words.push(word);
    }

    pub fn pause(&mut self, seconds: f64) {
        self.source.extend(vec![0.0; (seconds * RATE) as usize]);
    }

    /// One pulse, and the time until the next.
    fn period(&mut self, seconds: f64, strength: f64) {
        self.source.push(strength);
        self.pause(seconds - 0.5 / RATE);
    }

    pub fn glide(&mut self, seconds: f64, from_hz: f64, to_hz: f64) {
        let start = self.now();
        while self.now() < start + seconds {
            let hz = from_hz * (to_hz / from_hz).powf((self.now() - start) / seconds);
            self.period(1.0 / hz, 1.0);
        }
    }

    /// A level pitch whose loudness swells and fades.
    pub fn syllable(&mut self, seconds: f64, hz: f64) {
        let start = self.now();
        while self.now() < start + seconds {
            let swell = (PI * (self.now() - start) / seconds).sin();
            self.period(1.0 / hz, 0.3 + 0.7 * swell);
        }
    }

    pub fn creak(&mut self, seconds: f64) {
        let end = self.now() + seconds;
        while self.now() < end {
            let period = 0.014 + 0.02 * self.random.f64();
            let strength = 0.4 + 0.4 * self.random.f64();
            self.period(period, strength);
        }
    }

    /// Noise through the same formants, as in an "h".
    pub fn breath(&mut self, seconds: f64) {
        for _ in 0..(seconds * RATE) as usize {
            self.source.push(0.03 * (self.random.f64() - 0.5));
        }
    }

    pub fn audio(&self) -> Audio {
        let mut formants = [Formant::new(600.0, 110.0), Formant::new(1300.0, 160.0)];
        let mut source = self.source.iter();
        let mut random = fastrand::Rng::with_seed(2);
        Audio::synthetic(RATE as u32, 1, self.now() + 0.3, |_, _| {
            let pulse = source.next().copied().unwrap_or(0.0);
            let voice = formants
                .iter_mut()
                .fold(pulse, |input, formant| formant.ring(input));
            voice + NOISE_FLOOR * (random.f64() - 0.5)
        })
    }

    pub fn prosody(&self) -> Prosody {
        Prosody::new(&self.audio(), &self.transcript, &Progress::default()).unwrap()
    }

    /// The features of A's words.
    pub fn features(&self, prosody: &Prosody) -> Vec<Features> {
        let tokens = Tokens::new(&self.transcript);
        let timeline = Timeline::new(tokens.transcript.words());
        let all = 0..self.transcript.speakers[0].words.len();
        SpeakerFeatures::new(&tokens, 0, Some(prosody)).rows(&tokens, &timeline, all, Some(prosody))
    }

    pub fn last_features(&self, prosody: &Prosody) -> Features {
        self.features(prosody).pop().unwrap()
    }
}
