//! What the names in a table's header say about its columns.

use crate::choices::Role;
use crate::text::is_among;
use crate::units::{MILLISECONDS, SECONDS};

/// What programs and people call the columns. Of two names for one role, the earlier is the likelier.
const NAMES: [(Role, &str); 8] = [
    (
        Role::Speech,
        "word words token wort mot palabra palavra parola woord text transcript transcription content \
         utterance sentence speech dialogue orthography ortho texte texto testo tekst transkript annotation label",
    ),
    (
        Role::Speaker,
        "speaker participant talker spk spkr speakerid speakername speakerlabel speakertag spkid who sprecher \
         locuteur hablante spreker parlante falante role name channel",
    ),
    (
        Role::Start,
        "start starttime sttime begin begintime beginning beg onset tmin xmin wordstart startoffset from ts \
         timestamp timecode time anfang beginn début debut inicio início inizio",
    ),
    (
        Role::End,
        "end endtime entime stop stoptime offset tmax xmax wordend endoffset to endts finish ende fin fine fim einde",
    ),
    (Role::Duration, "duration dur dauer durée duración"),
    (Role::Tier, "tier tiername tierid"),
    (
        Role::Recording,
        "recording recordingid file filename fileid conversation conversationid",
    ),
    (Role::Punctuation, "punctuation"),
];

const WORD_NAMES: &str = "word words token wort mot palabra palavra parola woord";
const TAG_NAMES: &str = "edit filler ip su edittype pedit pfiller pip psu byperson estimated trueedges cb aside unscored timing pword fit phones repairwords partner";
const SECOND_NAMES: &str = "s sec secs second seconds ins inseconds ssmsec hhmmss hhmmssms";
const MILLISECOND_NAMES: &str = "ms msec msecs millis milliseconds inms";

pub struct Meaning {
    pub role: Role,
    /// Among the names for that role; 0 is the likeliest.
    pub rank: usize,
    /// The units of time in a second, if the name says so.
    pub unit: Option<f64>,
}

/// A name in small letters and digits alone: "Begin Time (ms)" is `begintimems`.
pub fn key(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// The LDC's tables give each column's type after its name, as in `start;float`.
pub fn without_type(name: &str) -> &str {
    match name.split_once(';') {
        Some((name, "unicode" | "int" | "float")) => name,
        _ => name,
    }
}

pub fn meaning(name: &str) -> Option<Meaning> {
    let key = key(without_type(name));
    if is_among(TAG_NAMES, &key) {
        return Some(Meaning {
            role: Role::Tags,
            rank: 0,
            unit: None,
        });
    }
    for (role, names) in NAMES {
        let is_a_time = matches!(role, Role::Start | Role::End | Role::Duration);
        for (rank, known) in names.split_whitespace().enumerate() {
            let Some(suffix) = key.strip_prefix(known) else {
                continue;
            };
            let unit = unit_named(suffix).filter(|_| is_a_time);
            if suffix.is_empty() || unit.is_some() {
                return Some(Meaning { role, rank, unit });
            }
        }
    }
    None
}

/// The units in a second, from such as "(ms)".
pub fn unit_named(name: &str) -> Option<f64> {
    let key = key(name);
    if is_among(SECOND_NAMES, &key) {
        Some(SECONDS)
    } else if is_among(MILLISECOND_NAMES, &key) {
        Some(MILLISECONDS)
    } else {
        None
    }
}

/// Whether a column of this name has one word in each cell.
pub fn names_words(name: &str) -> bool {
    is_among(WORD_NAMES, &key(name))
}

/// Whether these cells name enough columns to be a header. Between spaces it takes more to be sure.
pub fn is_header(cells: &[impl AsRef<str>], delimiter: char) -> bool {
    const LONGEST_NAME: usize = 60;
    let short = cells
        .iter()
        .map(AsRef::as_ref)
        .filter(|cell| cell.len() <= LONGEST_NAME);
    let roles: Vec<Role> = short
        .filter_map(meaning)
        .map(|meaning| meaning.role)
        .collect();
    let has = |role: Role| roles.contains(&role);
    let has_times = has(Role::Start) && (has(Role::End) || has(Role::Duration));
    if delimiter == ' ' {
        return has_times && has(Role::Speech) && 2 * roles.len() > cells.len();
    }
    has_times
        || (has(Role::Speech) && (has(Role::Start) || has(Role::Speaker) || has(Role::Duration)))
}
