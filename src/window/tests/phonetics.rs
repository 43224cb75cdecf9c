//! Correcting phones, repairs and a user's own tiers, and finding them again in what is saved and exported.

use eframe::egui::{Key, Modifiers};
use juncture_editor::command::Command;
use juncture_editor::state::{Edit, Purpose};
use juncture_formats::Format;
use juncture_testing::Folder;
use juncture_transcript::{Correction, Repair, Transcript, WordId};

use super::window::Window;

fn read(folder: &Folder, name: &str) -> Transcript {
    let file = juncture_formats::read(&folder.join(name), &Default::default());
    file.unwrap().transcript
}

fn labels(transcript: &Transcript) -> Vec<(&str, &str)> {
    let tiers = transcript.tiers.iter();
    let of_tier =
        tiers.flat_map(|tier| tier.labels.iter().map(|label| (&*tier.name, &*label.label)));
    of_tier.collect()
}

#[test]
fn a_tier_is_made_and_changed_and_goes_back_into_the_file_that_it_came_from() {
    for (name, format) in [("a.TextGrid", "textgrid"), ("a.eaf", "eaf")] {
        let format = Format::named(format).unwrap();
        let folder = Folder::new();
        let mut window = Window::on_text(&folder, "A: we went home /\n");
        for text in ["tones", "H*"] {
            window.chord(Modifiers::SHIFT, Key::T);
            window.enter(text);
        }
        window.pick(Purpose::Export(format), &folder.join(name));
        assert_eq!(labels(&read(&folder, name)), [("tones", "H*")], "{name}");

        let other = Folder::new();
        let mut window = Window::open(&other, &[&other.write(name, folder.read(name))]);
        window.keys(&[Key::ArrowRight]);
        window.chord(Modifiers::SHIFT, Key::T);
        window.enter("L-L%");
        window.ctrl(Key::Z);
        assert_eq!(labels(window.session().editor.transcript()).len(), 1);
        window.ctrl(Key::Y);
        window.ctrl(Key::S);
        let copy = name.replace("a.", "b.");
        window.pick(Purpose::Export(format), &other.join(&copy));
        for file in ["a.juncture", &copy] {
            let expected = [("tones", "H*"), ("tones", "L-L%")];
            assert_eq!(labels(&read(&other, file)), expected, "{file}");
        }
    }
}

#[test]
fn the_end_of_a_repair_is_corrected_and_saved() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, "A: ( the ) + the old house fell /\n");
    let repair =
        |transcript: &Transcript| Repair::at(&transcript.speakers[0].words, 0).unwrap().repair;
    assert_eq!(repair(window.session().editor.transcript()), 1..2);
    window.keys(&[Key::ArrowRight; 3]);
    window.chord(Modifiers::SHIFT, Key::E);
    window.pick(
        Purpose::Export(Format::named("tsv").unwrap()),
        &folder.join("a.tsv"),
    );
    assert_eq!(repair(&read(&folder, "a.tsv")), 1..4);

    // The end stays with its word.
    window.keys(&[Key::ArrowLeft, Key::Delete]);
    assert_eq!(repair(window.session().editor.transcript()), 1..3);
}

#[test]
fn a_phones_edge_moves_and_stays_inside_its_neighbours() {
    let folder = Folder::new();
    let table = "speaker\tstart\tend\tword\tphones\nA\t0\t0.3\tcat\tK:100 AE1:100 T:100\n";
    let mut window = Window::open(&folder, &[&folder.write("a.tsv", table)]);
    let mut edges_after = |time: f64| {
        let word = WordId {
            speaker: 0,
            index: 0,
        };
        window.command(Command::Edit(Edit::CorrectWord(
            word,
            Correction::PhoneEnd(0, time),
        )));
        let phones = &window.session().editor.words(0)[0].phones;
        [phones[0].end, phones[1].start, phones[1].end]
    };
    assert_eq!(edges_after(0.15), [0.15, 0.15, 0.2]);
    let [end, start, next_end] = edges_after(0.29);
    assert!(end == start && start < next_end && next_end == 0.2);
}
