//! Finds the audio that goes with a transcript. Only the local disk is looked at.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;

/// The recordings that the transcript at `path` links, or else the audio that lies beside it.
pub fn find_audio(path: &Path, links: &[Vec<String>], speakers: &[String]) -> Vec<PathBuf> {
    let mut linked: Vec<PathBuf> = Vec::new();
    for found in links.iter().filter_map(|spellings| find(spellings, path)) {
        // Files with one stem are copies of one recording.
        if !linked
            .iter()
            .any(|other| juncture_base::files::same_stem(other, &found))
        {
            linked.push(found);
        }
    }
    // A camera's sound is a poor copy of what the microphones beside it recorded.
    if !linked
        .iter()
        .all(|file| juncture_audio::has_video_name(file))
    {
        linked.retain(|file| !juncture_audio::has_video_name(file));
    }
    if linked.is_empty() {
        return audio_beside(path, speakers);
    }
    linked
}

/// The audio that has the transcript's stem and lies beside it, or else one such file for each
/// speaker, named `STEM.SPEAKER`, `STEM-SPEAKER` or `STEM_SPEAKER`.
pub fn audio_beside(path: &Path, speakers: &[String]) -> Vec<PathBuf> {
    let stem = path.with_extension("");
    if let Some(file) = with_audio_extension(&stem) {
        return vec![file];
    }

    let mut names = speakers.to_vec();
    names.sort_unstable();
    let one_for_each = |separator: &str| {
        let file_of = |name: &String| {
            let mut stem = stem.clone().into_os_string();
            stem.push(format!("{separator}{name}"));
            with_audio_extension(stem.as_ref())
        };
        names.iter().map(file_of).collect()
    };
    SPEAKER_SEPARATORS
        .into_iter()
        .find_map(one_for_each)
        .unwrap_or_default()
}

/// One of these stands between the stem and the speaker in the name of a speaker's own file.
pub const SPEAKER_SEPARATORS: [&str; 3] = [".", "-", "_"];

/// The first of a link's spellings that leads to audio. Each is a path or a URL, perhaps from another system.
fn find(spellings: &[String], transcript: &Path) -> Option<PathBuf> {
    let folder = transcript.parent().unwrap_or(Path::new(""));
    let places = spellings.iter().flat_map(|link| places_for(link, folder));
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
fn with_audio_extension(stem: &Path) -> Option<PathBuf> {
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
