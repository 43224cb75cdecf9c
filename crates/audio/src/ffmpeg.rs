//! The formats that Juncture does not read itself, decoded by ffmpeg if that is on the PATH.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufRead, BufReader, ErrorKind, Seek};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use juncture_base::{Diagnostic, Progress};

use super::containers::{self, tracks};
use super::input::{Input, Unsupported};
use super::layout::{MAX_SECONDS, Uncompressed, problem, temporary_file};

/// The containers that ffmpeg may open. Playlists, which name other files, are not among them.
const CONTAINERS: &str = "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dss,dts,eac3,flac,flv,\
    matroska,mov,mp3,mpeg,mpegts,mxf,ogg,rm,tta,voc,w64,wav,wv";
/// These filters keep the sound at its time stamps. The first puts silence in gaps. The second
/// puts silence before a late start, which is no fault. The log calls the first one "gaps".
const KEEP_TIMES: &str = "aresample@gaps=async=1,aresample=async=1:first_pts=0";
const POLL: Duration = Duration::from_millis(10);

/// Decodes one sound track into a temporary file. `reason` says why ffmpeg is needed.
pub fn decode(path: &Path, reason: &Unsupported, progress: &Progress) -> Result<Uncompressed> {
    progress.begin("Decoding audio with ffmpeg", 1);
    // Without an output, ffmpeg only lists what the file holds, and then fails.
    let (status, listing) = run(command(path)?, reason, progress)?;
    ensure!(listing.is_opened, listing.failure(reason, status));
    let is_played = Vec::from_iter(listing.tracks.iter().map(|track| track.is_played));
    let (chosen, track_choice) = tracks::choose(&is_played)?;

    let wav = temporary_file()?;
    let codec = if listing.tracks[chosen].is_float {
        "pcm_f32le"
    } else {
        "pcm_s16le"
    };
    // Whatever goes past the limit is refused, so the rest need not be decoded.
    let longest = (MAX_SECONDS + 2).to_string();
    let mut command = command(path)?;
    command
        .args(["-map", &format!("0:a:{chosen}")])
        .args(["-af", KEEP_TIMES, "-t", &longest])
        .args(["-c:a", codec, "-f", "wav", "pipe:1"])
        .stdout(wav.try_clone()?);
    let (status, report) = run(command, reason, progress)?;
    ensure!(status.success(), report.failure(reason, status));

    let decoded = containers::open(Input::new(Box::new(wav), progress)?)
        .with_context(|| format!("{reason}, and ffmpeg gave no usable sound"))?;
    // The diagnostics are about the user's file, and not about ffmpeg's WAV, which states no length.
    Ok(Uncompressed {
        diagnostics: Vec::from_iter(track_choice.into_iter().chain(report.diagnostic())),
        ..decoded
    })
}

/// The command that opens a file. It has no output yet.
fn command(path: &Path) -> Result<Command> {
    // With this prefix, no name is taken for an option or for an address.
    let mut source = OsString::from("file:");
    source.push(std::path::absolute(path)?);

    let mut command = Command::new("ffmpeg");
    command
        .args(["-nostdin", "-hide_banner", "-nostats"])
        .args(["-loglevel", "level+verbose"])
        .args(["-protocol_whitelist", "file"])
        .args(["-format_whitelist", CONTAINERS])
        .arg("-i")
        .arg(source)
        .env("AV_LOG_FORCE_NOCOLOR", "1")
        .stdin(Stdio::null());
    Ok(command)
}

fn run(
    mut command: Command,
    reason: &Unsupported,
    progress: &Progress,
) -> Result<(ExitStatus, Report)> {
    let log = temporary_file()?;
    let child = match command.stderr(log.try_clone()?).spawn() {
        Ok(child) => child,
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("{reason}; install ffmpeg so that it is on the PATH, or convert the file to WAV")
        }
        Err(error) => bail!("{reason}, and ffmpeg cannot be started: {error}"),
    };
    Ok((wait(child, progress)?, Report::read(log)?))
}

/// Waits for a program to end, and kills it if the job is cancelled.
fn wait(mut child: Child, progress: &Progress) -> Result<ExitStatus> {
    loop {
        if let Err(cancelled) = progress.advance(0) {
            child.kill()?;
            child.wait()?;
            return Err(cancelled);
        }
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        std::thread::sleep(POLL);
    }
}

/// What ffmpeg's log says of the file.
#[derive(Default)]
struct Report {
    first_error: Option<String>,
    has_gaps: bool,
    is_opened: bool,
    tracks: Vec<SoundTrack>,
}

struct SoundTrack {
    is_played: bool,
    /// Whether the codec keeps floats, which may lie above full scale.
    is_float: bool,
}

impl Report {
    fn read(mut log: File) -> Result<Self> {
        log.rewind()?;
        let mut report = Self::default();
        for line in BufReader::new(log).split(b'\n') {
            report.add(&String::from_utf8_lossy(&line?));
        }
        Ok(report)
    }

    fn failure(&self, reason: &Unsupported, status: ExitStatus) -> String {
        let cause = self.first_error.clone().unwrap_or(status.to_string());
        format!("{reason}, and ffmpeg cannot read the file: {cause}")
    }

    fn diagnostic(&self) -> Option<Diagnostic> {
        match &self.first_error {
            Some(error) => Some(problem(format!(
                "the audio is damaged, and later times may be off; ffmpeg says: {error}"
            ))),
            None if self.has_gaps => Some(problem(
                "the audio has gaps or overlaps; ffmpeg kept to the file's times",
            )),
            None => None,
        }
    }

    fn add(&mut self, line: &str) {
        for level in ["[error] ", "[fatal] "] {
            if let Some((_, message)) = line.split_once(level) {
                self.first_error.get_or_insert(message.trim().to_owned());
            }
        }
        self.has_gaps |= line.contains("gaps @") && line.contains("audio samples");

        let info = line.strip_prefix("[info]").unwrap_or_default().trim_start();
        self.is_opened |= info.starts_with("Input #0");
        if info.starts_with("Stream #0:")
            && let Some((_, codec)) = info.split_once(": Audio: ")
        {
            self.tracks.push(SoundTrack {
                is_played: codec.contains("(default)"),
                is_float: codec.starts_with("pcm_f")
                    || (codec.starts_with("wavpack") && codec.contains("flt")),
            });
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn cancelling_ends_the_program() {
        // `cat` runs until its input is closed, and writing to that fails once it has ended.
        let mut child = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let mut pipe = child.stdin.take().unwrap();
        let progress = Progress::default();
        progress.cancel();

        assert_eq!(wait(child, &progress).unwrap_err().to_string(), "cancelled");
        assert!(std::io::Write::write_all(&mut pipe, b"x").is_err());
    }
}
