//! Taking names out.

use std::path::Path;

use juncture_audio::Audio;
use juncture_base::{Progress, files};
use juncture_core::anonymize::{Kind, Pseudonyms};
use juncture_core::{Format, Options, Recording};
use juncture_transcript::{Correction, Span, Transcript};

use crate::harness::{
    DEMO_AUDIO, Folder, RunIn, args, assert_contains, demo_words, juncture, stderr,
};

/// The demo, in which "brother" stands for a name.
fn with_a_name() -> Folder {
    let folder = Folder::new();
    folder.write(
        "in/Øyvind_01.tsv",
        demo_words(200)
            .replace("brother", "Øyvind")
            .replace("\nB\t", "\nØyvind\t"),
    );
    folder.write("in/Øyvind_01.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    folder
}

fn open(path: &Path) -> Transcript {
    Recording::open(path, &Options::default())
        .unwrap()
        .transcript()
        .clone()
}

fn samples(path: &Path, channel: usize, start: f64, end: f64) -> Vec<f32> {
    let audio = Audio::open(&[path.to_owned()], &Progress::none()).unwrap();
    let mut samples = vec![0.0; (audio.frame_at(end) - audio.frame_at(start)) as usize];
    audio
        .read(Some(channel), audio.frame_at(start), &mut samples)
        .unwrap();
    samples
}

/// How alike the sound of a copy is to the demo's, on the channel where the name is said.
fn likeness(copy: &Path, start: f64, end: f64) -> f32 {
    let [a, b] = [Path::new(DEMO_AUDIO), copy].map(|path| samples(path, 1, start, end));
    let product = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    product(&a, &b) / (product(&a, &a) * product(&b, &b)).sqrt()
}

fn time_of(word: &str) -> (f64, f64) {
    let demo = open(Path::new(crate::harness::DEMO));
    let found = demo.words().find(|known| known.text == word).unwrap();
    (found.start, found.end)
}

#[test]
fn a_name_is_found_however_it_is_written() {
    let mut pseudonyms = Pseudonyms::default();
    for name in [
        "José O'Brien=Al Bo",
        "New York=Big Town",
        "田中=Sato",
        "555 0199=Num Ber",
        "Noah=Cy",
    ] {
        pseudonyms.add(name, Kind::Name).unwrap();
    }
    let without_names = |text: &str| {
        let find = |text: &str| pseudonyms.find(text, false);
        juncture_formats::rewrite::Rewriting {
            find: &find,
            hidden: &[],
            path: Path::new(""),
            audio: &[],
        }
        .text(text)
    };
    for (text, expected) in [
        (
            "JOSE's, Jose\u{301} and the O’Briens",
            "Al's, Al and the Bos",
        ),
        (
            "/home/joseobrien/JoseOBrien_2/Jos%C3%A9%20x Jos&#233;",
            "/home/AlBo/AlBo_2/Al%20x Al",
        ),
        ("J O S E, J-O-S-E, Jo:se", "X X X X, Al, Al"),
        ("a new car from New York", "a new car from Big Town"),
        (
            "Jos\\e' and N\\o\"ah, noahs, noahjose",
            "Al and Cy, Cys, CyAl",
        ),
        (
            "(Jo)se, Jo[se], [with Jo]se, j@l o@l s@l e@l",
            "Al, Al, [with Al], X@l X@l X@l X@l",
        ),
        ("J⌈ose⌉ ⌊and Jo⌋se", "Al ⌊and Al⌋"),
        ("私は田中です", "私はSatoです"),
        ("call 555-0199 at 555.0199", "call NumBer at Num.Ber"),
        ("no, ah, Joseph", "no, ah, Joseph"),
    ] {
        assert_eq!(without_names(text), expected);
    }
}

#[test]
fn the_name_is_gone_from_every_format_and_from_the_sound() {
    let folder = with_a_name();
    for format in Format::ALL
        .iter()
        .filter(|format| !matches!(format.flag(), "labels" | "html" | "page"))
    {
        let name = format!("in/{}/Øyvind_01", format.flag());
        folder.write(format!("{name}.ogg"), std::fs::read(DEMO_AUDIO).unwrap());
        folder.succeed(&format!(
            "convert in/Øyvind_01.tsv --to {} -o {name}.{}",
            format.flag(),
            format.extension()
        ));
    }
    // With its receipts, Juncture would know these for outputs and leave them out.
    std::fs::remove_dir_all(folder.home()).unwrap();
    let originals = |folder: &Folder| {
        Vec::from_iter(
            files::walk(&folder.join("in"))
                .unwrap()
                .into_iter()
                .map(|path| (std::fs::read(&path).unwrap(), path)),
        )
    };
    let before = originals(&folder);

    // The texts have no times, and there is no aligner.
    let report = stderr(&folder.attempt("anonymize in --name øyvind --out-dir out --models none"));
    assert_contains(
        &report.replace('\\', "/"),
        "in/clean/Øyvind_01.txt: the sound is not copied",
    );
    assert!(originals(&folder) == before);
    assert_eq!(
        folder.read("out-pseudonyms.tsv"),
        "name\tpseudonym\nøyvind\tNameA\n"
    );

    for (_, path) in before
        .iter()
        .filter(|(_, path)| !juncture_audio::has_audio_name(path))
    {
        let name =
            files::shown(path.strip_prefix(folder.join("in")).unwrap()).replace("Øyvind", "NameA");
        let copy = folder.join("out").join(&name);
        let text = String::from_utf8_lossy(&std::fs::read(&copy).expect(&report)).to_lowercase();
        assert!(!text.contains("yvind") && !text.contains(".ogg"), "{name}");
        let [original, copied] = [path, &copy].map(|path| open(path));
        assert_eq!(original.word_count(), copied.word_count(), "{name}");
        assert!(
            copied.words().any(|word| word.text == "NameA") && !copied.has_conflicts(),
            "{name}"
        );

        let sound = Recording::open(&copy, &Options::default())
            .unwrap()
            .audio_paths()
            .first()
            .cloned()
            .unwrap_or_default();
        assert!(!sound.starts_with(folder.join("in")), "{name}");
        assert_eq!(
            sound.exists(),
            original.has_times()
                && original
                    .words()
                    .all(|word| word.timing != juncture_transcript::Timing::Unknown),
            "{name}"
        );
        if sound.exists() {
            let (start, end) = time_of("brother");
            assert!(
                likeness(&sound, start - 0.1, end + 0.1).abs() < 0.1,
                "{name}"
            );
        }
    }
    let (start, end) = time_of("lake");
    assert!(likeness(&folder.join("out/NameA_01.wav"), start, end) > 0.999);
}

#[test]
fn a_word_is_taken_out_of_each_small_case_and_the_rest_is_read_as_before() {
    for path in files::walk(Path::new("tests/cases")).unwrap() {
        let Ok(recording) = Recording::open(&path, &Options::default()) else {
            continue;
        };
        let original = recording.transcript();
        let texts = original
            .words()
            .map(|word| word.text.trim_matches(|c: char| !c.is_alphabetic()));
        let Some(name) = texts
            .filter(|text| text.len() > 3 && text.chars().all(char::is_alphabetic))
            .max_by_key(|text| text.len())
        else {
            continue;
        };

        let folder = Folder::new();
        let file = files::shown(path.file_name().unwrap());
        folder.write(&file, std::fs::read(&path).unwrap());
        let line = format!("anonymize {file} --name {name} --out-dir out");
        if file == "salt.slt" {
            // SALT spells "jumping" as `jump/ing`, which only the last check sees.
            assert_contains(&folder.refusal(&line), "this copy is deleted");
            assert_eq!(files::walk(&folder.join("out")).unwrap().len(), 0);
            continue;
        }
        folder.succeed(&line);
        let copy = open(&files::walk(&folder.join("out")).unwrap()[0]);
        assert_eq!(copy.word_count(), original.word_count(), "{file}: {name}");
        assert!(
            copy.words().any(|word| word.text.contains("NameA")),
            "{file}: {name}"
        );
    }
}

#[test]
fn a_name_that_was_retyped_does_not_come_back_from_the_kept_file() {
    let folder = with_a_name();
    folder.succeed("convert in/Øyvind_01.tsv --to eaf -o a.eaf");
    let mut transcript = open(&folder.join("a.eaf"));
    let (id, _) = transcript
        .words_with_ids()
        .find(|(_, word)| word.text == "Øyvind")
        .unwrap();
    let span = Span {
        speaker: id.speaker,
        words: id.index..id.index + 1,
    };
    for correction in [
        Correction::Retype("XXX".into()),
        Correction::Note("ØYVIND's voice".into()),
    ] {
        correction
            .step(&transcript, &span)
            .unwrap()
            .apply(&mut transcript);
    }
    let audio = [folder.join("in/Øyvind_01.ogg")];
    folder.write(
        "a.juncture",
        juncture_formats::project::write(&transcript, &audio, &folder.join("a.juncture")).unwrap(),
    );

    folder.succeed("anonymize a.juncture --name Øyvind=Kim --out-dir out");
    folder.succeed("convert out/a.juncture -o b.eaf");
    for name in ["out/a.juncture", "b.eaf"] {
        assert!(
            !folder.read(name).to_lowercase().contains("yvind"),
            "{name}"
        );
        assert_contains(&folder.read(name), "Kim's voice");
    }
    let (start, end) = time_of("brother");
    assert!(likeness(&folder.join("out/Kim_01.wav"), start, end).abs() < 0.1);
}

#[test]
fn without_word_times_the_whole_utterance_is_masked() {
    let folder = with_a_name();
    let ((start, _), (_, end)) = (time_of("know"), time_of("lake"));
    let clock = |time: f64| format!("00:00:{time:06.3}");
    folder.write(
        "a.vtt",
        format!(
            "WEBVTT\n\n{} --> {}\nknow my Øyvind has a little cabin near the lake\n",
            clock(start),
            clock(end)
        ),
    );
    folder.succeed("anonymize a.vtt in/Øyvind_01.ogg --name Øyvind --out-dir out --models none");
    let (start, end) = time_of("lake");
    assert!(likeness(&folder.join("out/NameA_01.wav"), start, end).abs() < 0.1);
}

#[test]
#[ignore = "downloads the speech models"]
fn a_text_without_times_is_aligned_so_that_only_the_name_is_masked() {
    let folder = Folder::new();
    let table = folder.write("demo.tsv", demo_words(200));
    folder.write(
        "in/a.txt",
        juncture(args!["convert", table, "--to", "verbatim"]),
    );
    folder.write("in/a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    juncture(args![
        "anonymize",
        folder.join("in"),
        "--name",
        "brother",
        "--out-dir",
        folder.join("out"),
        "--download",
        "--models",
        crate::outside::speech::models_folder()
    ]);
    let likeness_at = |word| {
        let (start, end) = time_of(word);
        likeness(&folder.join("out/a.wav"), start, end)
    };
    assert!(likeness_at("brother").abs() < 0.1);
    assert!(likeness_at("cabin") > 0.99);
}

#[test]
fn a_name_in_a_comment_or_a_code_masks_its_utterance() {
    let ((start, _), (_, end)) = (time_of("know"), time_of("lake"));
    let bullet = format!("\u{15}{:.0}_{:.0}\u{15}", start * 1000.0, end * 1000.0);
    let chat = |code: &str| {
        format!("@Begin\n*CHI:\tknow my {code} has a little cabin near the lake . {bullet}\n@End\n")
    };
    let table = |code: &str| {
        format!(
            "speaker\tstart\tend\ttext\nB\t{start}\t{end}\tknow my {code} has a little cabin near the lake\n"
        )
    };
    for (name, text) in [
        ("a.cha", chat("Nawtun [: Norton]")),
        ("a.cha", chat("xxx [=? Norton]")),
        ("a.tsv", table("[Norton]")),
        ("a.tsv", table("{to Norton}")),
    ] {
        let folder = Folder::new();
        folder.write("a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
        folder.write(name, &text);
        folder.succeed(&format!("convert {name} -o a.juncture"));
        for input in [name, "a.juncture"] {
            folder.succeed(&format!(
                "anonymize {input} --name Norton --out-dir out-{input} --models none"
            ));
            let (start, end) = time_of("brother");
            assert!(
                likeness(&folder.join(format!("out-{input}/a.wav")), start, end).abs() < 0.1,
                "{input}: {text}"
            );
        }
    }
}

#[test]
fn a_project_whose_table_is_gone_gives_no_sound() {
    let folder = Folder::new();
    folder.write("a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let table = folder.write(
        "a.tsv",
        "speaker\tstart\tend\ttext\nB\t11.9\t14.8\tknow my [Norton] has a little cabin near the lake\n",
    );
    folder.succeed("convert a.tsv -o a.juncture");
    std::fs::remove_file(table).unwrap();
    let refused = folder.attempt("anonymize a.juncture --name Norton --out-dir out --models none");
    assert!(!refused.status.success());
    assert_contains(&stderr(&refused), "Put that file back");
    assert!(!folder.join("out/a.wav").exists());
}

#[test]
fn a_hum_keeps_the_f0() {
    let folder = with_a_name();
    folder.succeed("anonymize in --name cabin --mask hum --out-dir out");
    let (start, end) = time_of("cabin");
    let medians = ["in/Øyvind_01.ogg", "out/Øyvind_01.wav"].map(|name| {
        let rows = folder.table(&format!("pitch {name} --channel 2"));
        let within = rows
            .iter()
            .filter(|row| (start..end).contains(&row.number("time")));
        let mut f0: Vec<f64> = within
            .filter_map(|row| row.text("f0").parse().ok())
            .filter(|&f0| f0 > 0.0)
            .collect();
        f0.sort_by(f64::total_cmp);
        f0[f0.len() / 2]
    });
    assert!((medians[0] / medians[1] - 1.0).abs() < 0.03, "{medians:?}");
}

#[test]
fn pseudonyms_last_from_run_to_run_and_near_spellings_are_listed() {
    let folder = Folder::new();
    folder.write("in/a.txt", "A: I met Katherine in Leeds, near Dr Okafor's house.\nB: Kath- Catherine called 0113 496 0000.\n");
    let proposed = Vec::from_iter(
        folder
            .table("anonymize in")
            .iter()
            .map(|row| format!("{} {}", row.text("kind"), row.text("name"))),
    );
    assert_eq!(
        proposed,
        [
            "name Catherine",
            "name Katherine",
            "name Okafor",
            "place Leeds",
            "number 0113 496 0000"
        ]
    );

    let notes = folder.notes("anonymize in --name Katherine --out-dir out");
    assert_contains(&notes, "\"Catherine\" is near \"katherine\"");
    assert_contains(&notes, "\"Kath-\" is near \"katherine\"");
    folder.succeed("anonymize in --name Leeds Catherine=NameA --out-dir out");
    assert_contains(
        &folder.read("out/a.txt"),
        "I met NameA in NameB, near Dr Okafor's house.\nB: Kath- NameA called",
    );

    folder.write("out/old.txt", "A: leeds");
    assert_contains(
        &folder.refusal("anonymize in --out-dir out"),
        "old.txt: this file was in the folder before, and has leeds in it",
    );
    assert_contains(
        &folder.refusal("anonymize in --name Leeds --out-dir ."),
        "holds the original",
    );
    assert_contains(
        &folder.refusal("anonymize in --name Leeds --out-dir out --table out/t.tsv"),
        "must not lie among the copies",
    );
}

#[test]
fn the_phones_of_a_name_go_too() {
    let folder = Folder::new();
    let words = "\"IntervalTier\" \"words\" 0 3 3\n0 1 \"hello\"\n1 2 \"Ann\"\n2 3 \"there\"\n";
    let phones =
        "\"IntervalTier\" \"phones\" 0 3 4\n0 1 \"HH\"\n1 1.5 \"AE1\"\n1.5 2 \"N\"\n2 3 \"DH\"\n";
    folder.write("in/a.TextGrid", format!("File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0 3 <exists> 2\n{words}{phones}"));
    folder.succeed("convert in/a.TextGrid -o in/b.juncture");
    folder.succeed("convert in/a.TextGrid -o in/c.eaf");
    folder.write(
        "in/d.eaf",
        folder
            .read("in/c.eaf")
            .replace("A - ", "")
            .replace("words - ", ""),
    );
    folder.succeed("anonymize in --name Ann --out-dir out");
    for name in ["a.TextGrid", "b.juncture", "c.eaf", "d.eaf"] {
        let copy = folder.read(format!("out/{name}"));
        assert!(copy.contains("DH") && !copy.contains("AE1"), "{name}");
    }
}

#[test]
fn an_utterance_in_ipa_goes_whatever_its_tier_is_called() {
    let folder = Folder::new();
    let words = "\"IntervalTier\" \"words\" 0 5 5\n0 1 \"hello\"\n1 2 \"Joan\"\n2 3 \"there\"\n3 4 \"\"\n4 5 \"sure\"\n";
    let narrow =
        "\"IntervalTier\" \"narrow\" 0 5 3\n0 3 \"hɛloʊ dʒoʊn ðɛɹ\"\n3 4 \"\"\n4 5 \"ʃʊɹ\"\n";
    folder.write("in/a.TextGrid", format!("File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0 5 <exists> 2\n{words}{narrow}"));
    folder.succeed("convert in/a.TextGrid -o in/b.juncture");
    folder.succeed("convert in/a.TextGrid -o in/c.eaf");
    folder.succeed("anonymize in --name Joan --out-dir out");
    for name in ["a.TextGrid", "b.juncture", "c.eaf"] {
        let copy = folder.read(format!("out/{name}"));
        assert!(
            copy.contains("ʃʊɹ") && !copy.contains("dʒoʊn"),
            "{name}: {copy}"
        );
    }
}

#[test]
fn a_page_that_plays_is_not_copied_with_its_sound() {
    let folder = Folder::new();
    juncture(args![
        "convert",
        crate::harness::DEMO,
        "--to",
        "page",
        "--end",
        "20",
        "-o",
        folder.join("a.html")
    ]);
    folder.succeed("anonymize a.html --name fishing --out-dir out");
    assert!(!folder.join("out/a.html").exists());
    assert_contains(&folder.read("out/a.tsv"), "north");
}
