//! The pitch tracker and Praat's, both against a laryngograph.

use std::f64::consts::PI;
use std::path::Path;

use super::data::*;
use crate::harness::*;

const PRAAT: &str = r#"form Pitch
    sentence path
endform
Read from file: path$
To Pitch (ac): 0.01, 75, 15, "no", 0.03, 0.45, 0.01, 0.35, 0.14, 600
frames = Get number of frames
writeInfoLine: "time", tab$, "f0", tab$, "stylized"
for frame to frames
    time = Get time from frame number: frame
    hz = Get value in frame: frame, "Hertz"
    appendInfoLine: time, tab$, hz, tab$, hz
endfor
"#;

const TELEPHONE_RATE: u32 = 8000;

/// What the laryngograph says.
enum Truth {
    /// The times at which the vocal folds close, as in CMU ARCTIC.
    Pulses(Vec<f64>),
    /// F0 every 10 ms, as in PTDB-TUG. The first frame is centred on 16 ms.
    Frames(Vec<f64>),
}

impl Truth {
    fn beside(audio: &Path) -> Self {
        let pulses = audio.with_extension("pm");
        if pulses.exists() {
            return Self::Pulses(first_column(&pulses));
        }
        let frames = audio.with_extension("f0");
        let frames = frames.to_string_lossy().replace("mic_", "ref_");
        Self::Frames(first_column(Path::new(&frames)))
    }

    /// It is 0 where unvoiced.
    fn f0_at(&self, time: f64) -> f64 {
        match self {
            Self::Pulses(pulses) => {
                let next = pulses.partition_point(|&pulse| pulse <= time);
                if next == 0 || next == pulses.len() {
                    return 0.0;
                }
                let period = pulses[next] - pulses[next - 1];
                if period < 0.02 { 1.0 / period } else { 0.0 }
            }
            Self::Frames(frames) => {
                let index = ((time - 0.016) / 0.01).round() as usize;
                frames.get(index).copied().unwrap_or(0.0)
            }
        }
    }
}

fn first_column(path: &Path) -> Vec<f64> {
    let number = |line: &str| line.split_whitespace().next()?.parse().ok();
    read(path).lines().filter_map(number).collect()
}

/// Keeps one sample in `step`, after a windowed sinc filter that reaches 16 kept samples to each side.
fn downsample(samples: &[f64], step: usize) -> Vec<f64> {
    let mut taps = Vec::new();
    for index in 0..=32 * step {
        let x = (index as f64 / step as f64 - 16.0) * PI + 1e-9;
        taps.push((0.9 * x).sin() / x * (x / 32.0).cos().powi(2) / step as f64);
    }
    let silence = vec![0.0; 16 * step];
    let padded = [&silence, samples, &silence].concat();
    let filter = |near: &[f64]| near.iter().zip(&taps).map(|(a, b)| a * b).sum();
    padded
        .windows(taps.len())
        .step_by(step)
        .map(filter)
        .collect()
}

fn through_mu_law(sample: f64) -> f64 {
    let code = ((255.0 * sample.abs().min(1.0)).ln_1p() / 256_f64.ln() * 127.0).round();
    (256_f64.powf(code / 127.0) - 1.0) / 255.0 * sample.signum()
}

/// Writes the recording at 8 kHz with white noise 10 dB below it, through µ-law.
fn write_as_telephone(audio: &Path, out: &Path) {
    let mut reader = hound::WavReader::open(audio).unwrap();
    let step = (reader.spec().sample_rate / TELEPHONE_RATE) as usize;
    let mut samples = Vec::new();
    for sample in reader.samples::<i16>() {
        samples.push(f64::from(sample.unwrap()) / 32768.0);
    }
    let samples = downsample(&samples, step);
    let power = samples.iter().map(|x| x * x).sum::<f64>() / samples.len() as f64;
    let noise_level = (power / 10.0).sqrt();

    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: TELEPHONE_RATE,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    let mut writer = hound::WavWriter::create(out, spec).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    for sample in samples {
        // The sum of twelve uniform numbers is nearly normal, with variance 1.
        let noise: f64 = (0..12).map(|_| random.f64() - 0.5).sum();
        let heard = through_mu_law(sample + noise_level * noise);
        writer.write_sample((heard * 32767.0) as i16).unwrap();
    }
}

/// Counts of frames.
#[derive(Default)]
struct Errors {
    frames: usize,
    voiced_in_both: usize,
    /// Voiced in both, and more than a fifth off.
    gross: usize,
    voiced_in_one: usize,
    /// Tracked rightly, but not stylized.
    right_dropped: usize,
    /// Gross errors that the stylized F0 has too.
    wrong_kept: usize,
}

impl Errors {
    fn add(&mut self, track: &str, truth: &Truth) {
        for row in rows(track) {
            let right = truth.f0_at(row.number("time"));
            let found: f64 = row.text("f0").parse().unwrap_or(0.0);
            self.frames += 1;
            if right > 0.0 && found > 0.0 {
                self.voiced_in_both += 1;
                let is_gross = |hz: f64| (hz / right - 1.0).abs() > 0.2;
                self.gross += usize::from(is_gross(found));
                match row.text("stylized").parse() {
                    Ok(stylized) => {
                        self.wrong_kept += usize::from(is_gross(found) && is_gross(stylized))
                    }
                    Err(_) => self.right_dropped += usize::from(!is_gross(found)),
                }
            } else if right > 0.0 || found > 0.0 {
                self.voiced_in_one += 1;
            }
        }
    }

    /// Gross errors and F0 frame errors, in percent.
    fn rates(&self) -> [f64; 2] {
        [
            100.0 * self.gross as f64 / self.voiced_in_both as f64,
            100.0 * (self.gross + self.voiced_in_one) as f64 / self.frames as f64,
        ]
    }
}

#[test]
#[ignore = "needs the data and Praat"]
fn pitch_errors_are_no_higher_than_praats() {
    let folder = Folder::new();
    let script = folder.write("pitch.praat", PRAAT);
    for condition in ["clean", "noisy"] {
        let mut ours = Errors::default();
        let mut praats = Errors::default();
        for mut audio in files(&data("audio/pitch"), ".wav") {
            let truth = Truth::beside(&audio);
            if condition == "noisy" {
                write_as_telephone(&audio, &folder.join("noisy.wav"));
                audio = folder.join("noisy.wav");
            }
            ours.add(&juncture(args!["pitch", audio]), &truth);
            praats.add(&tool("praat", args!["--run", script, audio]), &truth);
        }
        let right = ours.voiced_in_both - ours.gross;
        println!(
            "{condition}: stylizing drops {} of {right} right frames, and keeps {} of {} wrong ones",
            ours.right_dropped, ours.wrong_kept, ours.gross
        );
        // A weak pitch at the end of a vowel is at times taken for creak.
        assert!(ours.right_dropped * 250 < right);
        let ours = ours.rates();
        let praats = praats.rates();
        println!("{condition}: gross and frame errors {ours:.2?}, Praat's {praats:.2?}");
        assert!(ours[0] <= praats[0] && ours[1] <= praats[1]);
    }
}
