//! A file holds what its name promises, in a form that other programs take.

use crate::harness::*;

fn with_words() -> Folder {
    let folder = Folder::new();
    folder.write("a.tsv", demo_words(200));
    folder
}

/// A word table in which one speaker says a word each second.
pub fn table_of(speaker: &str, words: &str) -> String {
    let row = |(word, start)| format!("{speaker}\t{start}\t{start}.8\t{word}\n");
    let rows: String = words.split(' ').zip(0..).map(row).collect();
    format!("speaker\tstart\tend\tword\n{rows}")
}

fn output(folder: &Folder, line: &str) -> String {
    stdout(&folder.succeed(line))
}

#[test]
fn the_extension_is_obeyed() {
    let folder = with_words();
    folder.write("sound.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    for (command, name, start) in [
        ("convert a.tsv", "out.docx", "PK"),
        ("convert a.tsv", "out.cha", "@UTF8\n@Begin\n"),
        ("convert a.tsv", "out", "speaker\t"),
        ("convert a.tsv --to ctm", "out.v2", "out A "),
        ("convert a.tsv --to tsv", "out.txt", "speaker\t"),
        ("stats a.tsv", "stats.CSV", "\u{feff}file,speaker,"),
        ("search a.tsv", "hits.csv", "\u{feff}file,speaker,"),
        (
            "features a.tsv --to csv",
            "cues.dat",
            "\u{feff}speaker,start,",
        ),
        ("features a.tsv", "cues.txt", "speaker\tstart\t"),
        (
            "pitch sound.ogg",
            "f0.csv",
            "\u{feff}time,f0,stylized,energy\n0.00,",
        ),
    ] {
        folder.succeed(&format!("{command} -o {name}"));
        let bytes = std::fs::read(folder.join(name)).unwrap();
        assert!(bytes.starts_with(start.as_bytes()), "{name}");
    }
}

#[test]
#[cfg(unix)]
fn a_device_gets_the_usual_format() {
    let folder = with_words();
    assert!(output(&folder, "convert a.tsv -o /dev/stdout").starts_with("speaker\t"));
    assert!(output(&folder, "features a.tsv -o /dev/stdout").starts_with("speaker\t"));
    assert!(output(&folder, "plot a.tsv --model lexical-tbl -o /dev/stdout").starts_with("<svg"));
}

#[test]
fn every_command_refuses_an_extension_that_it_cannot_obey() {
    let folder = with_words();
    folder.write("sound.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    for command in [
        "convert a.tsv",
        "detect a.tsv",
        "align sound.ogg a.tsv",
        "transcribe sound.ogg",
        "features a.tsv",
        "stats a.tsv",
        "search a.tsv",
        "pitch sound.ogg",
        "parse a.tsv",
        "plot a.tsv",
        "train a.tsv",
        "adapt a.tsv",
    ] {
        assert_contains(&folder.refusal(&format!("{command} -o b.xlsx")), "b.xlsx: ");
        assert!(!folder.join("b.xlsx").exists(), "{command}");
    }
    for line in [
        "convert a.tsv --to srt -o b.docx",
        "stats a.tsv --to tsv -o b.csv",
    ] {
        assert_contains(&folder.refusal(line), "another format");
    }
    assert_contains(&folder.refusal("convert a.tsv --line-numbers"), "Word");
}

#[test]
fn csv_guards_formulas_and_leaves_numbers() {
    let folder = Folder::new();
    folder.write("a.tsv", table_of("@Ann, host", "so =1+1 -5 left"));
    for command in ["features", "search", "stats"] {
        folder.succeed(&format!("{command} a.tsv -o {command}.csv"));
        let table = folder.read(format!("{command}.csv"));
        assert_contains(&table, "\"'@Ann, host\",");
        assert!(!table.contains(['\t']) && !table.contains(",="), "{table}");
    }
    assert_contains(&folder.read("features.csv"), ",'=1+1,");
    assert_contains(&folder.read("features.csv"), ",-5,");
    // The tables are not taken for transcripts.
    assert_eq!(folder.table("stats .").len(), 1);
}

#[test]
fn a_long_name_is_kept_and_read_back() {
    let folder = Folder::new();
    for name in [
        "Maria de la Cruz Ortega",
        "Анна-Александра Константиновна Преображенская",
    ] {
        folder.write("a.tsv", table_of(name, "so we left"));
        for file in ["b.txt", "b.docx", "b.rttm"] {
            folder.succeed(&format!("convert a.tsv -o {file}"));
            assert_eq!(
                folder.table(&format!("convert {file}"))[0].text("speaker"),
                name,
                "{file}"
            );
        }
    }
}

#[test]
fn rttm_keeps_numerals() {
    let folder = Folder::new();
    folder.write("a.tsv", table_of("A", "in 1990, on gate B12 at 10:30"));
    let rttm = output(&folder, "convert a.tsv --to rttm");
    let lexemes = rttm.lines().filter(|line| line.starts_with("LEXEME"));
    let words: Vec<&str> = lexemes.filter_map(|line| line.split(' ').nth(5)).collect();
    assert_eq!(words, ["in", "1990", "on", "gate", "B12", "at", "10:30"]);
}

#[test]
fn untagged_words_get_their_units_for_subtitles() {
    let folder = Folder::new();
    folder.write("a.tsv", demo_words(200));
    let converted = folder.succeed("convert a.tsv --to srt");
    assert_contains(&stderr(&converted), "a model's tags");
    assert_eq!(stdout(&converted), output(&folder, "detect a.tsv --to srt"));
    assert!(
        stdout(&converted)
            .lines()
            .all(|line| line.chars().count() <= 42)
    );

    folder.write("tagged.txt", "A: we we left / did / you /?\n");
    assert_eq!(
        output(&folder, "convert tagged.txt --to clean"),
        "A: We we left. Did. You?\n"
    );
}

#[test]
fn a_new_textgrid_is_as_long_as_its_sound() {
    let folder = Folder::new();
    folder.write("a.tsv", demo_words(5));
    folder.write("a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let end = || -> f64 {
        let grid = output(&folder, "convert a.tsv --to textgrid");
        let mut ends = grid.lines().filter_map(|line| line.strip_prefix("xmax = "));
        ends.next().unwrap().parse().unwrap()
    };
    let audio = juncture_audio::Audio::open(&[DEMO_AUDIO.into()], &Default::default());
    assert_eq!(end(), audio.unwrap().seconds());

    folder.write("a.ogg", "OggS and no more");
    assert_eq!(end(), rows(&demo_words(5))[4].number("end"));
}

#[test]
fn a_models_tags_do_not_replace_the_chat_file_that_they_came_from() {
    let folder = Folder::new();
    folder.write("a.cha", read("tests/cases/chat-fillers.cha"));
    folder.succeed("detect a.cha --model lexical-tbl -o a.juncture");
    assert_contains(
        &folder.refusal("convert a.juncture -o a.cha"),
        "a person's decisions",
    );
}

#[test]
fn a_page_holds_the_sound_and_says_what_it_lacks() {
    let folder = Folder::new();
    folder.write("demo.tsv", read(DEMO));
    assert_contains(
        &folder.refusal("convert demo.tsv --to page -o a.html"),
        "needs the audio",
    );

    folder.write("demo.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    folder.succeed("convert demo.tsv --to page -o a.html --end 30");
    let page = read(folder.join("a.html"));
    assert!(page.contains(">fishing<") && !page.contains("july"));
    // Ten minutes take under 5 MB.
    assert!((100_000..250_000).contains(&page.len()), "{}", page.len());
    assert_contains(
        &folder.refusal("convert demo.tsv --to page --start 90"),
        "before the audio ends",
    );
    assert_contains(&folder.refusal("convert demo.tsv --start 1"), "--to page");
}

#[test]
fn a_page_of_an_excerpt_has_only_its_sound_and_names_what_is_rough_or_left_out() {
    let folder = Folder::new();
    folder.write("a.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let rows = "speaker\tstart\tend\ttext\nB\t3.3\t9.4\twell it was it was pretty good\n";
    folder.write("a.tsv", rows);
    let notes = folder.notes("convert a.tsv --to page -o a.html");
    assert_contains(&notes, "7 of the words have estimated times");
    let page = folder.read("a.html");
    assert_contains(&page, r#"data-start="1.300""#);
    assert_contains(&page, r#"max="10.100""#);
    assert_contains(&page, "The sound keeps those");

    folder.write(
        "a.tsv",
        format!("{rows}B\t40\t42\tand then\nB\t70\t72\ttoo late\n"),
    );
    let notes = folder.notes("convert a.tsv --to page -o b.html --start 0:02");
    assert_contains(&notes, "also plays 0:09 to 0:40");
    assert_contains(&notes, "2 of the words lie past the audio's end");

    folder.write("a.txt", "B: well it was pretty good\n");
    let refusal = folder.refusal("convert a.txt --to page -o c.html");
    assert_contains(&refusal, "needs times for the words; `juncture align`");
}
