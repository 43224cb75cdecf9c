//! Downloads from a mock server on this machine.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::Result;
use juncture_base::Progress;

use super::download::Downloader;
use super::pinned::Pinned;
use super::pretrained::{VOCABULARY, WEIGHTS};
use super::*;

/// The checksums are those that FIPS 180 gives as examples.
const SHORT: &[u8] = b"abc";
const LONG: &[u8] = b"abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq";
static MODEL: Pretrained = Pretrained {
    name: "owner/model",
    revision: "pinned",
    files: [
        Pinned {
            name: VOCABULARY,
            bytes: SHORT.len() as u64,
            sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
        },
        Pinned {
            name: WEIGHTS,
            bytes: LONG.len() as u64,
            sha256: "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1",
        },
    ],
};

#[derive(Clone, Copy)]
enum Reply {
    Right,
    /// The whole file, though only a part was asked for.
    Whole,
    CutAfter(usize),
    StallAfter(usize),
    Page,
    Garbled,
    Status(u16),
}

/// A folder that lacks only the weights, and a server that gives them with one reply after another.
struct Trial {
    models: tempfile::TempDir,
    hub: String,
    /// The revision and first byte of each request.
    requests: Arc<Mutex<Vec<String>>>,
}

impl Trial {
    fn new(replies: &[Reply]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let trial = Self {
            models: tempfile::tempdir().unwrap(),
            hub: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        std::fs::create_dir(trial.file("")).unwrap();
        std::fs::write(trial.file(VOCABULARY), SHORT).unwrap();

        let replies = replies.to_vec();
        let requests = trial.requests.clone();
        std::thread::spawn(move || {
            let mut stalled = Vec::new();
            for reply in replies {
                let (stream, _) = listener.accept().unwrap();
                answer(&stream, reply, &requests);
                if matches!(reply, Reply::StallAfter(_)) {
                    stalled.push(stream);
                }
            }
        });
        trial
    }

    fn file(&self, name: &str) -> PathBuf {
        MODEL.folder(self.models.path()).join(name)
    }

    fn fetch(&self) -> Result<(), String> {
        let mut downloader = Downloader::new();
        downloader.idle_timeout = Duration::from_secs(2);
        downloader.first_wait = Duration::from_millis(1);
        let models = self.models.path();
        let fetched = MODEL.fetch_from(
            &self.hub,
            &models.join("hub"),
            &downloader,
            models,
            &Progress::default(),
        );
        fetched.map_err(|error| format!("{error:#}"))
    }

    fn succeeds_after(&self, requests: &[&str]) {
        self.fetch().unwrap();
        assert_eq!(std::fs::read(self.file(WEIGHTS)).unwrap(), LONG);
        assert!(MODEL.is_in(self.models.path()));
        assert_eq!(*self.requests.lock().unwrap(), requests);
    }

    fn fails_with(&self, cause: &str) {
        let error = self.fetch().unwrap_err();
        assert!(error.contains(cause) && error.contains(WEIGHTS), "{error}");
        assert!(!self.file(WEIGHTS).exists());
    }
}

fn answer(mut stream: &TcpStream, reply: Reply, requests: &Mutex<Vec<String>>) {
    let lines = BufReader::new(stream).lines().map(Result::unwrap);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let revision = head[0].split('/').nth(4).unwrap();
    let range = head.iter().find_map(|line| line.split_once("bytes="));
    let start: usize = range.map_or(0, |(_, from)| from.trim_end_matches('-').parse().unwrap());
    requests.lock().unwrap().push(format!("{revision} {start}"));

    let mut status = if start > 0 { 206 } else { 200 };
    let mut kind = "application/octet-stream";
    let mut body = LONG[start..].to_vec();
    match reply {
        Reply::Whole => (status, body) = (200, LONG.to_vec()),
        Reply::Page => (status, kind, body) = (200, "text/html", b"<html>Sign in</html>".to_vec()),
        Reply::Garbled => body[0] ^= 1,
        Reply::Status(code) => status = code,
        Reply::Right | Reply::CutAfter(_) | Reply::StallAfter(_) => {}
    }
    let length = body.len();
    if let Reply::CutAfter(count) | Reply::StallAfter(count) = reply {
        body.truncate(count);
    }
    let head = format!(
        "HTTP/1.1 {status} X\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\nRetry-After: 1\r\nConnection: close\r\n\r\n"
    );
    stream
        .write_all(&[head.as_bytes(), &body].concat())
        .unwrap();
}

#[test]
fn the_pinned_revision_comes_first_and_then_the_main_branch() {
    Trial::new(&[Reply::Right]).succeeds_after(&["pinned 0"]);
    Trial::new(&[Reply::Status(404), Reply::Right]).succeeds_after(&["pinned 0", "main 0"]);
    Trial::new(&[Reply::Status(404); 2]).fails_with("404");
}

#[test]
fn a_page_or_wrong_content_is_never_kept() {
    Trial::new(&[Reply::Page; 2]).fails_with("a web page");
    Trial::new(&[Reply::Garbled; 4]).fails_with("checksum");
    Trial::new(&[Reply::Garbled, Reply::Right]).succeeds_after(&["pinned 0", "pinned 0"]);
}

#[test]
fn a_download_goes_on_after_a_cut_a_stall_and_a_busy_server() {
    let replies = [
        Reply::CutAfter(10),
        Reply::StallAfter(20),
        Reply::Status(503),
        Reply::Right,
    ];
    Trial::new(&replies).succeeds_after(&["pinned 0", "pinned 10", "pinned 30", "pinned 30"]);
    Trial::new(&[Reply::CutAfter(10), Reply::Whole]).succeeds_after(&["pinned 0", "pinned 10"]);
}

#[test]
fn a_later_run_goes_on_where_one_gave_up() {
    let mut replies = vec![Reply::CutAfter(10)];
    replies.extend([Reply::Status(500); 4]);
    replies.push(Reply::Right);
    let trial = Trial::new(&replies);
    trial.fails_with("at the last of 4 tries");
    trial.requests.lock().unwrap().clear();
    trial.succeeds_after(&["pinned 10"]);
}

#[test]
fn a_bad_file_is_noticed_and_replaced() {
    for bad in [b"<html>".to_vec(), LONG.to_ascii_uppercase()] {
        let trial = Trial::new(&[Reply::Right]);
        let models = trial.models.path();
        assert_eq!(MODEL.bad_file(models), None);
        std::fs::write(trial.file(WEIGHTS), bad).unwrap();
        assert_eq!(MODEL.bad_file(models), Some(trial.file(WEIGHTS)));
        trial.succeeds_after(&["pinned 0"]);
    }
}

#[test]
fn a_server_with_too_many_requests_gets_the_wait_that_it_asks_for() {
    let began = std::time::Instant::now();
    Trial::new(&[Reply::Status(429), Reply::Right]).succeeds_after(&["pinned 0"; 2]);
    assert!(began.elapsed() >= Duration::from_secs(1));
}

#[test]
fn a_right_file_in_hugging_faces_cache_is_not_downloaded() {
    for (content, requests) in [(LONG, &[][..]), (SHORT, &["pinned 0"])] {
        let trial = Trial::new(&[Reply::Right]);
        let snapshot = trial
            .models
            .path()
            .join("hub/models--owner--model/snapshots/1234");
        std::fs::create_dir_all(&snapshot).unwrap();
        std::fs::write(snapshot.join(WEIGHTS), content).unwrap();
        trial.succeeds_after(requests);
    }
}
