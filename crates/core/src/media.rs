//! Finds the sound file that a transcript names. Only the local disk is looked at.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

/// The first of the links that leads to audio. A link is a path or a URL, perhaps from another system.
pub fn find(links: &[String], transcript: &Path) -> Option<PathBuf> {
    let folder = transcript.parent().unwrap_or(Path::new(""));
    let places = links.iter().flat_map(|link| places_for(link, folder));
    places.into_iter().find_map(|place| audio_at(&place))
}

/// A recording often moves with its transcript, so its name is tried in that folder too.
fn places_for(link: &str, folder: &Path) -> Vec<PathBuf> {
    let link = link.trim().replace('\\', "/");
    let decoded = percent_decode_str(&link).decode_utf8_lossy();
    let mut places = Vec::new();
    for spelling in [&*decoded, &link] {
        places.extend(local_path(spelling).map(|path| folder.join(path)));
        let name = spelling
            .rsplit(['/', ':'])
            .next()
            .filter(|name| !name.trim_matches('.').is_empty());
        places.extend(name.map(|name| folder.join(name)));
    }
    places
}

/// Nothing for a link to another machine: even looking for such a file would contact it.
fn local_path(link: &str) -> Option<&str> {
    let has_a_drive = |path: &str| matches!(path.as_bytes(), [letter, b':', b'/', ..] if letter.is_ascii_alphabetic());
    let mut path = link.strip_prefix("file://localhost").unwrap_or(link);
    if let Some(rest) = path.strip_prefix("file:") {
        let after_no_host = rest
            .strip_prefix("//")
            .filter(|rest| rest.starts_with('/') || has_a_drive(rest));
        path = after_no_host.unwrap_or(rest);
    }
    path = path
        .strip_prefix('/')
        .filter(|rest| has_a_drive(rest))
        .unwrap_or(path);
    let is_elsewhere = path.replace('\\', "/").starts_with("//")
        || path.starts_with("/??")
        || (path.contains(':') && !has_a_drive(path));
    (!is_elsewhere).then_some(path)
}

/// CHAT and Transcriber leave the extension out.
fn audio_at(place: &Path) -> Option<PathBuf> {
    if place.is_file() && juncture_audio::is_audio(place) {
        return Some(place.to_owned());
    }
    with_audio_extension(place)
}

/// The file that has this path and then an extension of audio.
pub fn with_audio_extension(stem: &Path) -> Option<PathBuf> {
    for extension in juncture_audio::EXTENSIONS {
        for spelling in [extension.to_string(), extension.to_uppercase()] {
            let path = stem.with_added_extension(spelling);
            if path.is_file() {
                return Some(path);
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_finds_its_audio_however_it_is_spelled() {
        let folder = tempfile::tempdir().unwrap();
        let sound = folder.path().join("sound/my talk.ogg");
        std::fs::create_dir(sound.parent().unwrap()).unwrap();
        std::fs::write(&sound, include_bytes!("../../../assets/demo.ogg")).unwrap();
        let found = |link: &str, transcript: &str| {
            let path = find(&[link.to_owned()], &folder.path().join(transcript))?;
            path.canonicalize().ok()
        };
        let url = format!("file://{}", sound.display()).replace(' ', "%20");
        let sound = sound.canonicalize().ok();
        for link in [
            &url,
            "./sound/my%20talk.ogg",
            "file:./sound/my talk.ogg",
            "sound\\my talk",
        ] {
            assert_eq!(found(link, "a.eaf"), sound, "{link}");
        }
        assert_eq!(
            found("file:///C:/Users/x/my talk.ogg", "sound/a.eaf"),
            sound
        );
        assert_eq!(found("other.wav", "sound/a.eaf"), None);
    }

    #[test]
    fn a_link_to_another_machine_is_not_followed() {
        for link in [
            "https://host.invalid/a.wav",
            "//host.invalid/a.wav",
            "file://host.invalid/a.wav",
            "file:////host.invalid/a.wav",
            "smb://host.invalid/a.wav",
        ] {
            assert_eq!(
                places_for(link, Path::new("here")),
                [Path::new("here/a.wav"); 2],
                "{link}"
            );
        }
    }
}
