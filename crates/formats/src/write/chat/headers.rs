//! The headers above the first utterance, and the speakers' codes. A file's own headers stay, and it gains those that
//! CHAT requires.

use std::collections::{HashMap, HashSet};

use juncture_transcript::{Layer, Named, Source, Transcript};

use crate::markup::chat::TAGS_BY;
use crate::read::chat::{Tier, is_a_speaker_code, stated_sources};
use crate::text::{is_among, token};
use crate::write::Output;

/// CHAT wants its first headers in this order.
const ORDER: [&str; 8] = [
    "@UTF8",
    "@PID",
    "@Begin",
    "@Languages",
    "@Participants",
    "@Options",
    "@ID",
    "@Media",
];
const USUAL_ROLE: &str = "Participant";

/// The code of each speaker.
pub struct Codes<'a> {
    pub of_speakers: Vec<String>,
    /// The speakers who were renamed, by their codes in the file. Their headers go with them.
    renamed: HashMap<&'a str, usize>,
}

impl<'a> Codes<'a> {
    pub fn new(transcript: &Transcript, tiers: &[Tier], old_codes: &[Option<&'a str>]) -> Self {
        let turns = tiers.iter().flat_map(|tier| &tier.turns);
        let mut declared: HashSet<&str> = turns.map(|turn| &*turn.speaker).collect();
        for tier in tiers.iter().filter(|tier| tier.head() == "@Participants") {
            declared.extend(participants(tier.body()).map(|entry| entry[0]));
        }
        let names = transcript.speaker_names();
        let mut taken: HashSet<String> = declared.iter().map(|&code| code.to_owned()).collect();
        taken.extend(names.iter().cloned());
        let short_names: Vec<String> = names.iter().map(|name| shortened(name)).collect();

        let mut codes = Self {
            of_speakers: Vec::new(),
            renamed: HashMap::new(),
        };
        for (speaker, (name, short)) in names.iter().zip(&short_names).enumerate() {
            if let Some(old) = old_codes[speaker].filter(|_| !declared.contains(&**name)) {
                codes.renamed.insert(old, speaker);
            }
            if declared.contains(&**name) || is_a_speaker_code(name) {
                codes.of_speakers.push(name.clone());
                continue;
            }
            let is_telling = !short.is_empty()
                && short_names.iter().filter(|other| *other == short).count() == 1;
            let numbered = (speaker + 1..).map(|number| format!("SP{number}"));
            let mut candidates = is_telling
                .then(|| short.clone())
                .into_iter()
                .chain(numbered);
            codes
                .of_speakers
                .extend(candidates.find(|code| taken.insert(code.clone())));
        }
        codes
    }

    /// The present form of a code in the file.
    pub fn current<'b>(&'b self, old: &'b str) -> &'b str {
        self.renamed
            .get(old)
            .map_or(old, |&speaker| &self.of_speakers[speaker])
    }
}

/// The first three letters or digits of a name, as a code.
fn shortened(name: &str) -> String {
    let letters = name.chars().filter(char::is_ascii_alphanumeric).take(3);
    letters.map(|letter| letter.to_ascii_uppercase()).collect()
}

/// Each entry of `@Participants`: a code, perhaps a name, and a role.
fn participants(list: &str) -> impl Iterator<Item = Vec<&str>> {
    let entries = list
        .split(',')
        .map(|entry| Vec::from_iter(entry.split_whitespace()));
    entries.filter(|entry| !entry.is_empty())
}

/// `is_newly_timed` says that the utterances have bullets which the file lacked.
pub fn headers(output: &Output, old: &[Tier], codes: &Codes, is_newly_timed: bool) -> Vec<String> {
    let transcript = output.transcript;
    let kept = old
        .iter()
        .filter(|header| stated_sources(header.text).is_empty());
    let mut headers = Headers(
        kept.map(|header| with_current_codes(header, codes))
            .collect(),
    );
    headers.require("@UTF8", || "@UTF8".to_owned());
    headers.require("@Begin", || "@Begin".to_owned());
    headers.require("@Languages", || {
        format!("@Languages:\t{}", transcript.language().long_code())
    });
    headers.declare_speakers(transcript, codes);
    if transcript.has_times() || (old.is_empty() && !output.audio.files.is_empty()) {
        headers.require("@Media", || media(output));
    }
    if is_newly_timed && let Some(place) = headers.place_of("@Media") {
        headers.0[place] = headers.0[place].replace(", unlinked", "");
    }
    headers.0.extend(comments_on_sources(transcript));
    headers.0
}

struct Headers(Vec<String>);

impl Headers {
    /// The place of the last header of this kind.
    fn place_of(&self, head: &str) -> Option<usize> {
        self.0
            .iter()
            .rposition(|header| header.split(':').next() == Some(head))
    }

    fn body_of(&self, head: &str) -> &str {
        let header = self
            .place_of(head)
            .and_then(|place| self.0[place].split_once(':'));
        header.map_or("", |(_, body)| body)
    }

    /// Puts a header after all that come before it in the [`ORDER`].
    fn add(&mut self, head: &str, header: String) {
        let earlier = ORDER.into_iter().take_while(|&other| other != head);
        let last = earlier
            .chain([head])
            .filter_map(|head| self.place_of(head))
            .max();
        self.0.insert(last.map_or(0, |last| last + 1), header);
    }

    fn require(&mut self, head: &str, header: impl FnOnce() -> String) {
        if self.place_of(head).is_none() {
            self.add(head, header());
        }
    }

    /// Gives each speaker an entry in `@Participants`, and each entry an `@ID`.
    fn declare_speakers(&mut self, transcript: &Transcript, codes: &Codes) {
        let entry_of = |speaker: usize, role: &str| {
            let (code, name) = (
                &codes.of_speakers[speaker],
                &transcript.speakers[speaker].name,
            );
            let name = token(
                name.replace([',', '|'], "")
                    .replace(char::is_control, " ")
                    .trim(),
            );
            if name == *code {
                format!("{code} {role}")
            } else {
                format!("{code} {name} {role}")
            }
        };
        let old: Vec<Vec<&str>> = participants(self.body_of("@Participants")).collect();
        let mut entries = Vec::new();
        for entry in &old {
            entries.push(match codes.renamed.get(entry[0]) {
                Some(&speaker) => entry_of(speaker, entry[1..].last().unwrap_or(&USUAL_ROLE)),
                None => entry.join(" "),
            });
        }
        let declared: HashSet<&str> = old.iter().map(|entry| codes.current(entry[0])).collect();
        for (speaker, code) in codes.of_speakers.iter().enumerate() {
            if !declared.contains(&**code) {
                entries.push(entry_of(speaker, USUAL_ROLE));
            }
        }

        let list = entries.join(", ");
        if participants(&list).ne(old) {
            let header = format!("@Participants:\t{list}");
            match self.place_of("@Participants") {
                Some(place) => self.0[place] = header,
                None => self.add("@Participants", header),
            }
        }
        self.identify(&list);
    }

    fn identify(&mut self, list: &str) {
        let ids = self.0.iter().filter(|header| header.starts_with("@ID:"));
        let identified: HashSet<String> = ids
            .filter_map(|id| id.split('|').nth(2))
            .map(str::to_owned)
            .collect();
        let languages = self.body_of("@Languages").split(',').next();
        let language = languages.unwrap_or_default().trim().to_owned();
        for entry in participants(list).filter(|entry| !identified.contains(entry[0])) {
            let (code, role) = (entry[0], entry[1..].last().unwrap_or(&USUAL_ROLE));
            self.add(
                "@ID",
                format!("@ID:\t{language}|corpus|{code}|||||{role}|||"),
            );
        }
    }
}

/// A speaker's code stands in `@ID`, and in such headers as `@Birth of CHI`.
fn with_current_codes(header: &Tier, codes: &Codes) -> String {
    let mut fields: Vec<&str> = header.text.split('|').collect();
    if let ("@ID", Some(code)) = (header.head(), fields.get_mut(2)) {
        *code = codes.current(code);
        return fields.join("|");
    }
    match header.head().split_once(" of ") {
        Some((kind, code)) if codes.renamed.contains_key(code) => {
            format!("{kind} of {}:{}", codes.current(code), header.body())
        }
        _ => header.text.to_owned(),
    }
}

/// CHAT demands that a transcript and its recording have one name.
fn media(output: &Output) -> String {
    let name = juncture_base::files::stem(output.path);
    let file = output.audio.files.first();
    let extension = file.and_then(|file| file.extension()?.to_str());
    let is_video = extension.is_some_and(|own| is_among("mp4 m4v mov mpg", &own.to_lowercase()));
    format!(
        "@Media:\t{}, {}{}",
        name.replace(|c: char| c == ',' || c.is_control(), "_"),
        if is_video { "video" } else { "audio" },
        if output.transcript.has_times() {
            ""
        } else {
            ", unlinked"
        }
    )
}

/// CHAT cannot say that a word without a mark has no tag, nor who set a tag. Comments say both for whole layers.
fn comments_on_sources(transcript: &Transcript) -> Vec<String> {
    let source_of = |layer: Layer| {
        let any = |source| transcript.words().any(|word| word.set_by[layer] == source);
        if any(Source::Machine) {
            Source::Machine
        } else if any(Source::Unset) || layer == Layer::Su {
            // The terminators show where people have marked the SUs.
            Source::Unset
        } else {
            Source::File
        }
    };
    let mut comments = Vec::new();
    for (source, comment) in TAGS_BY {
        let layers = Layer::ALL
            .iter()
            .filter(|&&layer| source_of(layer) == source);
        let names: Vec<&str> = layers.map(|layer| layer.name()).collect();
        if !names.is_empty() {
            comments.push(format!("{comment}{}", names.join(", ")));
        }
    }
    comments
}
