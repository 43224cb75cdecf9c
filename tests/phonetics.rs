//! Phones, repairs, a user's own tiers and comparisons, on the command line.

use crate::harness::*;

const PHONES: &str = "speaker\tstart\tend\tword\tphones
A\t0.0\t0.5\tSarah\tS:100 EH1:150 R:100 AH0:150
A\t0.5\t1.0\tleft\tL:100 EH1:200 F:100 T:100
";

/// A TextGrid with the demo's first words, and a point tier of tones.
fn with_tones() -> Folder {
    let folder = Folder::new();
    folder.write("corpus/demo.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let words = rows(&demo_words(3));
    let end = words[2].number("end");
    let mut grid = format!(
        "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\n0 {end} <exists> 2\n\"IntervalTier\" \"words\" 0 {end} 3\n"
    );
    for word in &words {
        let [start, end, text] = ["start", "end", "word"].map(|column| word.text(column));
        grid += &format!("{start} {end} \"{text}\"\n");
    }
    let middle = |index: usize| {
        words[index]
            .number("start")
            .midpoint(words[index].number("end"))
    };
    grid += &format!(
        "\"TextTier\" \"tones\" 0 {end} 2\n{} \"H*\"\n{} \"L+H*\"\n",
        middle(0),
        middle(2)
    );
    folder.write("corpus/demo.TextGrid", grid);
    folder
}

#[test]
fn phones_give_the_rhyme_and_go_out_as_tiers_that_come_back_as_phones() {
    let folder = Folder::new();
    folder.write("a.tsv", PHONES);
    folder.succeed("convert a.tsv -o b.TextGrid");
    let grid = read(folder.join("b.TextGrid"));
    assert_contains(&grid, "A - phones");
    assert_contains(&grid, "A - syllables");
    assert_contains(&grid, "R AH0");

    folder.succeed("convert b.TextGrid -o c.TextGrid");
    assert_eq!(read(folder.join("c.TextGrid")), grid);
    for file in ["a.tsv", "b.TextGrid"] {
        let words = folder.table(&format!("features {file}"));
        let column = |name| Vec::from_iter(words.iter().map(|word| word.number(name)));
        assert_eq!(column("rhyme_duration"), [0.15, 0.4], "{file}");
        assert_eq!(column("syllables"), [2.0, 1.0], "{file}");
    }
}

#[test]
fn a_bad_phone_is_reported_with_its_place() {
    let folder = Folder::new();
    folder.write("a.tsv", PHONES.replace("F:100", "F:long"));
    let message = folder.notes("convert a.tsv -o b.json");
    assert_contains(&message, "a.tsv");
    assert_contains(&message, "left");
}

#[test]
fn phones_do_not_spell_a_name_that_was_taken_out() {
    let folder = Folder::new();
    folder.write("in/a.tsv", PHONES);
    folder.succeed("convert in/a.tsv -o in/b.TextGrid");
    folder.succeed("convert in/a.tsv -o in/c.json");
    folder.succeed("convert in/a.tsv -o in/d.eaf");
    folder.write(
        "in/e.csv",
        "Begin,End,Label,Type,Speaker\n0,0.5,Sarah,words,A\n0.5,1,left,words,A\n\
         0,0.1,S,phones,A\n0.1,0.25,EH1,phones,A\n0.25,0.35,R,phones,A\n0.35,0.5,AH0,phones,A\n0.5,1,L,phones,A\n",
    );
    folder.succeed("anonymize in --name Sarah --out-dir out");
    for file in ["a.tsv", "b.TextGrid", "c.json", "d.eaf", "e.csv"] {
        let copy = read(folder.join("out").join(file));
        assert!(!copy.contains("Sarah") && !copy.contains("AH0"), "{copy}");
        assert_contains(&copy, "left");
    }
}

#[test]
fn a_tier_of_any_name_does_not_spell_a_name_that_was_taken_out() {
    let folder = Folder::new();
    let grid = r#"File type = "ooTextFile"
Object class = "TextGrid"

0 1.5 <exists> 4
"IntervalTier" "words" 0 1.5 3  0 0.5 "Sarah"  0.5 1 "left"  1 1.5 "Monday"
"IntervalTier" "stress" 0 1.5 4  0 0.25 "S EH1"  0.25 0.5 "R AH0"  0.5 1 "L EH1 F T"  1 1.5 "R AH0"
"IntervalTier" "canonical" 0 1.5 3  0 0.5 "sɛɹə"  0.5 1 "lɛft"  1 1.5 "mʌndeɪ"
"IntervalTier" "pos" 0 1.5 3  0 0.5 "NNP"  0.5 1 "VBD"  1 1.5 "NNP"
"#;
    folder.write("in/a.TextGrid", grid);
    folder.succeed("convert in/a.TextGrid -o in/b.eaf");
    folder.succeed("convert in/a.TextGrid -o in/c.json");
    folder.succeed("anonymize in --name Sarah --out-dir out");
    for file in ["a.TextGrid", "b.eaf", "c.json"] {
        let copy = read(folder.join("out").join(file));
        assert!(!copy.contains("S EH1") && !copy.contains("sɛɹə"), "{copy}");
        let count = |label| copy.matches(label).count();
        assert_eq!(
            [count("R AH0"), count("NNP")],
            [count("lɛft"), 2 * count("VBD")],
            "{copy}"
        );
    }
}

#[test]
fn a_repair_has_its_parts_and_the_end_that_the_file_states() {
    let folder = Folder::new();
    folder.write(
        "a.txt",
        "A: [ we took the bu- + {F uh } we took the train home ] on [ Monday + {E I mean } Friday ] /\n\
         B: [ it was + ] did you like it /\n",
    );
    let parts = |file: &str| {
        let columns = [
            "type",
            "reparandum",
            "editing_phase",
            "repair",
            "fragment",
            "end_by",
        ];
        let table = folder.table(&format!("repairs {file}"));
        Vec::from_iter(
            table
                .iter()
                .map(|row| columns.map(|column| row.text(column)).join("|")),
        )
    };
    let stated = parts("a.txt");
    assert_eq!(
        stated,
        [
            "revision|we took the bu-|uh|we took the train home|1|person",
            "revision|Monday|I mean|Friday|0|person",
            "restart|it was|-|-|0|person",
        ]
    );
    for copy in ["b.tsv", "c.json", "e.TextGrid", "f.eaf", "g.rttm"] {
        folder.succeed(&format!("convert a.txt -o {copy}"));
        assert_eq!(parts(copy), stated, "{copy}");
    }

    let table = read(folder.join("b.tsv"));
    let only_tags = |line: &str| Vec::from_iter(line.split('\t').take(8)).join("\t") + "\n";
    folder.write("d.tsv", String::from_iter(table.lines().map(only_tags)));
    assert_eq!(
        parts("d.tsv")[0],
        "revision|we took the bu-|uh|we took the train|1|model"
    );

    folder.write(
        "h.txt",
        "A: I want [ to go to Boston + {F uh } to Denver ] /\n",
    );
    assert_eq!(
        folder.table("repairs h.txt")[0].text("correspondences"),
        "to>to boston>denver"
    );
    assert_eq!(folder.table("search a.txt --tag revision").len(), 2);
    assert_eq!(folder.table("stats a.txt")[1].number("restarts"), 1.0);
}

#[test]
fn a_users_tier_is_searched_and_stands_in_tables_and_plots() {
    let folder = with_tones();
    let labels = |line: &str| {
        let table = folder.table(line);
        Vec::from_iter(table.iter().map(|row| row.text("tier_tones").to_owned()))
    };
    assert_eq!(labels("search corpus --label tones"), ["H*", "L+H*"]);
    assert_eq!(labels("search corpus --label tones=L+H*"), ["L+H*"]);
    assert_eq!(
        labels("features corpus/demo.TextGrid"),
        ["H*", "NA", "L+H*"]
    );
    folder.succeed("plot corpus/demo.TextGrid -o a.svg");
    assert_contains(&read(folder.join("a.svg")), "L+H*");
}

#[test]
fn a_comparison_counts_the_hits_of_its_table_and_names_an_empty_group() {
    let folder = Folder::new();
    folder.write("corpus/demo.tsv", read(DEMO));
    folder.write("corpus/demo.ogg", std::fs::read(DEMO_AUDIO).unwrap());
    let search = "search corpus --word uh --versus-word um";
    let hits = folder.table(&format!(
        "{search} --compare duration --figure a.svg --summary s.tsv --points 3"
    ));
    let summary = rows(&read(folder.join("s.tsv")));
    for word in ["uh", "um"] {
        let own = Vec::from_iter(hits.iter().filter(|hit| hit.text("group") == word));
        let of_all = summary
            .iter()
            .find(|row| row.text("group") == word && row.text("speaker") == "all")
            .unwrap();
        let mean = own.iter().map(|hit| hit.number("duration")).sum::<f64>() / own.len() as f64;
        assert_eq!(of_all.number("n"), own.len() as f64);
        assert!((of_all.number("mean") - mean).abs() < 0.002);
        assert_contains(&read(folder.join("a.svg")), &format!("n = {}", own.len()));
    }

    // The speaker's centre turns semitones back into Hz.
    let hit = hits.iter().find(|hit| hit.text("hz_2") != "NA").unwrap();
    let hz = hit.number("f0_centre") * (hit.number("st_2") / 12.0).exp2();
    assert!((hz - hit.number("hz_2")).abs() < 0.5);

    let note = folder.notes("search corpus --word uh --versus-word erm");
    assert_contains(&note, "erm");
}
