//! Downloads one pinned file. It goes on where an earlier try stopped, and keeps nothing but the right content.

use std::fs::{File, TryLockError};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result, anyhow, bail};
use juncture_base::{Progress, files};
use ureq::Agent;
use ureq::http::StatusCode;
use ureq::tls::{RootCerts, TlsConfig};

use super::pinned::Pinned;

/// A download is given up after this many tries in a row that brought it no further.
const TRIES: u32 = 4;
/// A server that says "too many requests" gets this many times the usual wait, or what it asks for up to a limit.
const BUSY_FACTOR: u32 = 30;
const LONGEST_ASKED_WAIT: Duration = Duration::from_mins(10);
const BLOCK_BYTES: usize = 1 << 16;
const BLOCKS_IN_FLIGHT: usize = 16;
/// While it waits, a download looks this often whether it was cancelled.
const POLL: Duration = Duration::from_millis(50);
/// A request that was given up still ends after this long.
const LONGEST_REQUEST: Duration = Duration::from_hours(6);

pub struct Downloader {
    agent: Agent,
    /// A try ends once the server has sent nothing for this long.
    pub idle_timeout: Duration,
    /// The wait before the second try. It doubles with each further one.
    pub first_wait: Duration,
}

/// Why a try ended without the file.
enum Failure {
    /// The server has nothing at this address.
    Absent(Error),
    /// Another try may do better.
    Transient(Error),
    /// The server has too many requests, and may have said how long to wait.
    Busy(Error, Option<Duration>),
    Fatal(Error),
}

/// What the thread of one request passes on.
enum ReplyPart {
    Head {
        status: StatusCode,
        length: Option<u64>,
        is_a_page: bool,
        asked_wait: Option<Duration>,
    },
    Bytes(Vec<u8>),
    End,
}

impl Downloader {
    /// Makes a downloader that trusts the certificates that the system trusts, and takes the proxy of the environment or of Windows.
    pub fn new() -> Self {
        // Installing fails only if a provider is there already.
        #[expect(
            deprecated,
            reason = "the other provider adds minutes of C to every first build"
        )]
        drop(rustls::crypto::ring::default_provider().install_default());

        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .build();
        let config = Agent::config_builder()
            .tls_config(tls)
            .http_status_as_error(false)
            .timeout_global(Some(LONGEST_REQUEST))
            .build();
        Self {
            agent: config.new_agent(),
            idle_timeout: Duration::from_secs(30),
            first_wait: Duration::from_secs(1),
        }
    }

    /// Saves the file in `folder`: from one of the `copies` on the disk if that is right, and else from the first of
    /// the `urls` at which the server has anything.
    pub fn save(
        &self,
        copies: &[PathBuf],
        urls: &[String],
        file: &Pinned,
        folder: &Path,
        progress: &Progress,
    ) -> Result<()> {
        let mut partial = Partial::open(folder, file, progress)?;
        // Another program may have fetched it while this one waited for its turn.
        if file.is_in(folder) {
            return Ok(());
        }

        if let Some(copy) = copies.iter().find(|copy| file.is_at(copy)) {
            partial
                .copy_from(copy)
                .with_context(|| copy.display().to_string())?;
        }

        let mut urls = urls.iter().peekable();
        let mut furthest = partial.length;
        let mut failures = 0;
        while let Some(url) = urls.peek() {
            let usual_wait = self.first_wait * 2_u32.pow(failures);
            let (error, pause) = match self.try_once(url, file, &mut partial, progress) {
                Ok(()) => break,
                Err(Failure::Fatal(error)) => return Err(error),
                Err(Failure::Transient(error)) => (error, usual_wait),
                Err(Failure::Busy(error, asked)) => {
                    progress.begin("Waiting for the busy server", 1);
                    (
                        error,
                        asked
                            .unwrap_or(BUSY_FACTOR * usual_wait)
                            .min(LONGEST_ASKED_WAIT),
                    )
                }
                Err(Failure::Absent(error)) => {
                    urls.next();
                    urls.peek().ok_or(error)?;
                    continue;
                }
            };
            failures = if partial.length > furthest {
                0
            } else {
                failures + 1
            };
            furthest = furthest.max(partial.length);
            if failures == TRIES {
                bail!("{error:#}, at the last of {TRIES} tries");
            }
            wait(pause, progress)?;
        }

        std::fs::rename(&partial.path, folder.join(file.name))?;
        file.record_check(folder);
        Ok(())
    }

    /// Fetches what `partial` lacks, and checks the whole.
    fn try_once(
        &self,
        url: &str,
        file: &Pinned,
        partial: &mut Partial,
        progress: &Progress,
    ) -> Result<(), Failure> {
        if partial.length < file.bytes {
            self.fetch_rest(url, file, partial, progress)?;
        }
        if !file.is_at(&partial.path) {
            partial.empty()?;
            let error = anyhow!("what the server sent does not have the right checksum");
            return Err(Failure::Transient(error));
        }
        files::flush(&partial.file).map_err(|error| partial.fault(error))
    }

    fn fetch_rest(
        &self,
        url: &str,
        file: &Pinned,
        partial: &mut Partial,
        progress: &Progress,
    ) -> Result<(), Failure> {
        let parts = self.request(url, partial.length);
        loop {
            match self.next_part(&parts, progress)? {
                ReplyPart::Head {
                    status,
                    length,
                    is_a_page,
                    asked_wait,
                } => {
                    check_status(status, asked_wait)?;
                    let is_rest = status == StatusCode::PARTIAL_CONTENT;
                    let start = if is_rest { partial.length } else { 0 };
                    check_content(length, is_a_page, file.bytes - start)?;
                    if !is_rest {
                        partial.empty()?;
                    }
                    progress.begin("Downloading", file.bytes as usize);
                    progress.advance(start as usize).map_err(Failure::Fatal)?;
                }
                ReplyPart::Bytes(bytes) => {
                    partial.append(&bytes)?;
                    // A reply without an end is cut off here, and then fails the checksum.
                    if partial.length > file.bytes {
                        return Ok(());
                    }
                    progress.advance(bytes.len()).map_err(Failure::Fatal)?;
                }
                ReplyPart::End if partial.length == file.bytes => return Ok(()),
                ReplyPart::End => {
                    return Err(Failure::Transient(anyhow!("the reply was cut short")));
                }
            }
        }
    }

    /// Asks for the bytes from `start` on. A read cannot be interrupted, so it has a thread of its own.
    fn request(&self, url: &str, start: u64) -> Receiver<Result<ReplyPart>> {
        let (sender, parts) = mpsc::sync_channel(BLOCKS_IN_FLIGHT);
        let agent = self.agent.clone();
        let url = url.to_owned();
        std::thread::spawn(move || {
            let end = pass_on(&agent, &url, start, &sender);
            // Nobody receives once the try has been given up.
            let _ = sender.send(end.map(|()| ReplyPart::End));
        });
        parts
    }

    fn next_part(
        &self,
        parts: &Receiver<Result<ReplyPart>>,
        progress: &Progress,
    ) -> Result<ReplyPart, Failure> {
        let began = Instant::now();
        while began.elapsed() < self.idle_timeout {
            match parts.recv_timeout(POLL) {
                Ok(part) => return part.map_err(Failure::Transient),
                Err(RecvTimeoutError::Timeout) => progress.advance(0).map_err(Failure::Fatal)?,
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        let seconds = self.idle_timeout.as_secs();
        let error = anyhow!("the server sent nothing for {seconds} s");
        Err(Failure::Transient(error))
    }
}

fn pass_on(agent: &Agent, url: &str, start: u64, to: &SyncSender<Result<ReplyPart>>) -> Result<()> {
    let send = |part: ReplyPart| to.send(Ok(part)).ok().context("given up");
    let mut request = agent.get(url);
    if start > 0 {
        request = request.header("Range", format!("bytes={start}-"));
    }
    let response = request.call()?;
    let asked_wait = response.headers().get("retry-after");
    let asked_wait = asked_wait.and_then(|seconds| seconds.to_str().ok()?.parse().ok());
    send(ReplyPart::Head {
        asked_wait: asked_wait.map(Duration::from_secs),
        status: response.status(),
        length: response.body().content_length(),
        is_a_page: response.body().mime_type() == Some("text/html"),
    })?;

    let mut reader = response.into_body().into_reader();
    let mut block = vec![0; BLOCK_BYTES];
    loop {
        let count = reader.read(&mut block).context("the reply was cut short")?;
        if count == 0 {
            return Ok(());
        }
        send(ReplyPart::Bytes(block[..count].to_vec()))?;
    }
}

fn check_status(status: StatusCode, asked_wait: Option<Duration>) -> Result<(), Failure> {
    if status.is_success() {
        return Ok(());
    }
    let error = anyhow!("the server answered \"{status}\"");
    if status == StatusCode::TOO_MANY_REQUESTS {
        return Err(Failure::Busy(error, asked_wait));
    }
    if status == StatusCode::REQUEST_TIMEOUT || status.is_server_error() {
        return Err(Failure::Transient(error));
    }
    Err(Failure::Absent(error))
}

/// Refuses a reply that cannot be the file, before it takes the place of what has been fetched.
fn check_content(length: Option<u64>, is_a_page: bool, wanted: u64) -> Result<(), Failure> {
    let fault = match length {
        Some(length) if length == wanted => return Ok(()),
        _ if is_a_page => "a web page; does the network want you to sign in?".to_owned(),
        Some(length) => format!("{length} bytes where {wanted} are due, so it is not the model"),
        None => return Ok(()),
    };
    Err(Failure::Absent(anyhow!("the server sent {fault}")))
}

/// Sleeps, unless the job is cancelled.
fn wait(time: Duration, progress: &Progress) -> Result<()> {
    let began = Instant::now();
    while began.elapsed() < time {
        progress.advance(0)?;
        std::thread::sleep(POLL.min(time));
    }
    Ok(())
}

/// The part of a file that has arrived. It stays on the disk for a later run, unless it is empty.
struct Partial {
    path: PathBuf,
    file: File,
    length: u64,
    /// Makes two programs take turns. It is a file of its own, since Windows lets nobody read one that is locked.
    _lock: File,
}

impl Partial {
    fn open(folder: &Path, whole: &Pinned, progress: &Progress) -> Result<Self> {
        let path = folder.join(format!("{}.partial", whole.name));
        let failure = || format!("cannot write {}", path.display());
        std::fs::create_dir_all(folder).with_context(failure)?;
        let lock =
            File::create(folder.join(format!(".{}.lock", whole.name))).with_context(failure)?;
        // Any other error means that the file system has no locks, and the download goes on without one.
        while matches!(lock.try_lock(), Err(TryLockError::WouldBlock)) {
            progress.begin("Waiting for another download", 1);
            wait(POLL, progress)?;
        }
        let opened = File::options()
            .create(true)
            .truncate(false)
            .write(true)
            .open(&path);
        let mut file = opened.with_context(failure)?;
        let length = file.seek(SeekFrom::End(0))?;
        Ok(Self {
            path,
            file,
            length,
            _lock: lock,
        })
    }

    fn copy_from(&mut self, path: &Path) -> std::io::Result<()> {
        self.file.set_len(0)?;
        self.file.rewind()?;
        self.length = std::io::copy(&mut File::open(path)?, &mut self.file)?;
        Ok(())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        let written = self.file.write_all(bytes);
        written.map_err(|error| self.fault(error))?;
        self.length += bytes.len() as u64;
        Ok(())
    }

    fn empty(&mut self) -> Result<(), Failure> {
        let emptied = self.file.set_len(0).and_then(|()| self.file.rewind());
        emptied.map_err(|error| self.fault(error))?;
        self.length = 0;
        Ok(())
    }

    fn fault(&self, error: std::io::Error) -> Failure {
        Failure::Fatal(anyhow!("cannot write {}: {error}", self.path.display()))
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        if self.length == 0 {
            // An empty file that stays does no harm.
            let _ = std::fs::remove_file(&self.path);
        }
    }
}
