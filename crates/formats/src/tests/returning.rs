//! What is written, and what of the user's own file is in it.

use juncture_transcript::{Interval, Layer, Source, SuType, Tier};

use super::*;

#[test]
fn prose_and_subtitles_drop_disfluencies_and_keep_markup_as_text() {
    let transcript = parse("A: { well } ( i ) + i like a<b>c /\nA: =1+1 /?\nB: { uh } /-");
    assert_eq!(written("clean", &transcript), "A: I like a<b>c. =1+1?\n");
    assert_eq!(
        written("verbatim", &transcript),
        "A: Well I I like a<b>c. =1+1?\n\nB: Uh…\n"
    );
    for flag in ["html", "vtt", "eaf"] {
        assert!(written(flag, &transcript).contains("a&lt;b&gt;c"), "{flag}");
    }
    assert!(written("csv", &transcript).contains(",'=1+1,"));
}

#[test]
fn a_users_tiers_survive() {
    let mut transcript = parse("A: yes /");
    let label = Interval {
        label: "H*\n\"x\"".into(),
        start: 0.1,
        end: 0.1,
    };
    transcript.tiers.push(Tier {
        name: "tones".into(),
        points: true,
        labels: vec![label],
    });
    for flag in ["textgrid", "eaf"] {
        assert_eq!(
            open("x", written(flag, &transcript))
                .unwrap()
                .transcript
                .tiers,
            transcript.tiers
        );
    }
}

#[test]
fn rttm_records_survive() {
    let rttm = "SPKR-INFO r 1 <NA> <NA> <NA> child s <NA>\nSPEAKER r 1 1.000 1.000 <NA> <NA> s <NA>\n\
                SU r 1 1.000 1.000 <NA> other s <NA>\nLEXEME r 1 1.000 1.000 Oslo propernoun s 0.5\n\
                CB r 1 2.000 <NA> <NA> clausal s <NA>\n";
    assert_eq!(written("rttm", &open("x", rttm).unwrap().transcript), rttm);
}

/// Each case with tiers is corrected, saved, reopened and written back, twice over.
#[test]
fn a_tier_file_comes_back_whole_after_corrections() {
    for (path, bytes) in properties::cases() {
        let Some(format) =
            Format::of(&path).filter(|format| ["eaf", "textgrid"].contains(&format.flag()))
        else {
            continue;
        };
        let mut transcript = open("x", &bytes).unwrap().transcript;
        let first = &mut transcript.speakers[0].words[0];
        first.text = "corrected".to_owned();
        first.tags.su = Some(SuType::Question);
        first.set_by[Layer::Su] = Source::Person;

        let reopened = open("x", written("json", &transcript)).unwrap().transcript;
        let returned = written(format.flag(), &reopened);
        let mut again = open("x", &returned).unwrap().transcript;
        for version in [&mut again, &mut transcript] {
            version.speakers.sort_by(|a, b| a.name.cmp(&b.name));
        }
        assert_eq!(unparse(&again), unparse(&transcript), "{path:?}");
        let rewritten = written(format.flag(), &again);
        assert_eq!(
            rewritten.lines().count(),
            returned.lines().count(),
            "{path:?} grows"
        );
        if format.flag() == "eaf" {
            assert_has_elements_of(&String::from_utf8_lossy(&bytes), &returned);
        }
    }
}

fn assert_has_elements_of(original: &str, returned: &str) {
    let elements = |text: &str| -> Vec<String> {
        let document = roxmltree::Document::parse(text).unwrap();
        let kept = document
            .descendants()
            .filter(|node| node.is_element() && !node.has_tag_name("PROPERTY"));
        let describe = |node: roxmltree::Node| {
            let attributes: Vec<_> = node
                .attributes()
                .map(|attribute| [attribute.name(), attribute.value()])
                .collect();
            format!(
                "{:?} {attributes:?} {:?}",
                node.tag_name(),
                node.text().unwrap_or_default().trim()
            )
        };
        kept.map(describe).collect()
    };
    let returned = elements(returned);
    for element in elements(original) {
        assert!(returned.contains(&element), "{element}");
    }
}
