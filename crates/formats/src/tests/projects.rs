//! How a project finds its other files, and what can be told of it without reading it.

use std::fs;
use std::path::{Path, PathBuf};

use juncture_base::ContentHash;
use juncture_base::files::resolved;
use juncture_transcript::{Layer, Source, SourceFile, Timing};

use crate::{Choices, Document, parse, project};

/// Saves a project that names `source` as its transcript and as its audio.
fn save(source: &Path, path: &Path) {
    fs::write(source, "we left").unwrap();
    let mut transcript = parse("we left /");
    transcript.source = Some(SourceFile {
        path: source.to_owned(),
        hash: ContentHash::of("we left"),
    });
    fs::write(
        path,
        project::write(&transcript, &[source.to_owned()], path).unwrap(),
    )
    .unwrap();
}

fn opened(path: &Path) -> Document {
    crate::read(path, &Choices::default()).unwrap()
}

fn source_of(path: &Path) -> PathBuf {
    let source = opened(path).transcript.source.unwrap();
    assert_eq!(source.hash, ContentHash::of("we left"));
    source.path
}

#[test]
fn the_source_is_found_after_the_project_or_its_folder_has_moved() {
    let temporary = tempfile::tempdir().unwrap();
    let at = |name: &str| resolved(temporary.path()).join(name);
    fs::create_dir(at("old")).unwrap();
    save(&at("old/a.txt"), &at("old/a.juncture"));
    fs::copy(at("old/a.juncture"), at("alone.juncture")).unwrap();
    assert_eq!(source_of(&at("alone.juncture")), at("old/a.txt"));
    fs::rename(at("old"), at("new")).unwrap();
    assert_eq!(source_of(&at("new/a.juncture")), at("new/a.txt"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_is_saved_and_found_again() {
    use std::os::unix::ffi::OsStrExt;
    let temporary = tempfile::tempdir().unwrap();
    let folder = resolved(temporary.path());
    let source = folder.join(std::ffi::OsStr::from_bytes(b"\xc8\xe2.txt"));
    let path = folder.join("a.juncture");
    save(&source, &path);
    assert_eq!(source_of(&path), source);
    assert_eq!(opened(&path).audio, [source]);
}

#[test]
fn only_a_tag_counts_as_a_persons_tag() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.juncture");
    let mut transcript = parse("we left /");
    let word = &mut transcript.speakers[0].words[0];
    word.timing = Timing::Person;
    word.speaker_by = Source::Person;
    word.note = r#""su":"person""#.to_owned();
    for (source, expected) in [(Source::File, false), (Source::Person, true)] {
        transcript.speakers[0].words[1].set_by[Layer::Su] = source;
        let text = project::write(&transcript, &[], &path).unwrap();
        assert!(text.starts_with(r#"{"format":"juncture-project","version":6,"#));
        assert_eq!(text.lines().count(), 3);
        fs::write(&path, text).unwrap();
        assert_eq!(project::has_a_persons_tags(&path), expected);
    }
}
