//! Selecting time, correcting the pitch, and tightening words.

use eframe::egui::{Key, Modifiers, PointerButton};
use egui_kittest::kittest::Queryable;
use juncture_editor::command::{Command, SoundEdit, View};
use juncture_editor::state::{Edit, Purpose, Stretch};
use juncture_prosody::features::Feature;
use juncture_testing::Folder;
use juncture_transcript::{Correction, WordId};

use super::window::Window;

/// The demo's "north", from 2.641 to 2.936 s, and a voiced frame in it.
const NORTH: WordId = WordId {
    speaker: 0,
    index: 7,
};
const FRAME: usize = 273;

fn select_north(window: &mut Window) {
    let stretch = Stretch {
        speaker: 0,
        time: 2.64..2.94,
    };
    window.command(Command::View(View::Stretch(Some(stretch))));
}

fn f0(window: &Window) -> f32 {
    window.session().prosody().unwrap().of(0).unwrap().0.f0[FRAME]
}

fn cue(window: &Window, feature: Feature) -> f32 {
    window.session().cues().unwrap().rows[NORTH.speaker][NORTH.index][feature]
}

#[test]
fn transcribing_is_offered_for_a_gap_and_not_for_a_part_of_a_word() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    for (time, is_offered) in [(2.66..2.72, false), (3.0..3.3, true)] {
        let stretch = Stretch { speaker: 0, time };
        window.command(Command::View(View::Stretch(Some(stretch))));
        assert_eq!(window.has("Transcribe this"), is_offered);
        window.shows("Presentation");
    }
}

#[test]
fn a_drag_selects_time_and_the_middle_button_scrolls() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let lanes = window
        .harness
        .get_all_by_label("Waveform, F0 and energy")
        .next()
        .unwrap()
        .rect();
    let (left, right) = (lanes.lerp_inside([0.3, 0.2]), lanes.lerp_inside([0.5, 0.2]));
    let view = window.session().view.clone();

    window.drag(right, left, PointerButton::Primary);
    let time = window.session().stretch.clone().unwrap().time;
    assert!((time.end - time.start - 1.07).abs() < 0.05, "{time:?}");
    assert_eq!(window.session().view, view);
    window.shows("Mean F0");

    let clip = folder.join("clip.wav");
    window.pick(Purpose::Stretch, &clip);
    let wav = hound::WavReader::open(clip).unwrap();
    let seconds = f64::from(wav.duration()) / f64::from(wav.spec().sample_rate);
    assert!((seconds - (time.end - time.start)).abs() < 0.001);
    assert!(folder.read("clip.TextGrid").contains("\"how\""));

    window.drag(right, left, PointerButton::Middle);
    assert!(window.session().view.start > view.start + 0.9);
    window.ctrl(Key::N);
    assert!(window.session().width() < 1.4);
    window.keys(&[Key::Escape]);
    assert_eq!(window.session().stretch, None);
}

#[test]
fn a_clip_does_not_replace_a_users_textgrid() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    folder.write("mine.TextGrid", "mine");
    window.pick(Purpose::Stretch, &folder.join("mine.wav"));
    window.shows("“mine.TextGrid” is not overwritten");
    assert!(!folder.join("mine.wav").exists());
    window.click("Use the new name");
    assert!(folder.join("mine-2.wav").exists() && folder.join("mine-2.TextGrid").exists());
    assert_eq!(folder.read("mine.TextGrid"), "mine");
}

#[test]
fn a_pitch_correction_reaches_the_cues_and_the_project_and_can_be_undone() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let (tracked, mean) = (f0(&window), cue(&window, Feature::F0Mean));
    assert!(tracked > 0.0);

    select_north(&mut window);
    window.chord(Modifiers::SHIFT, Key::PageUp);
    assert_eq!(f0(&window), 2.0 * tracked);
    assert!((cue(&window, Feature::F0Mean) - mean - 12.0).abs() < 0.5);
    window.ctrl(Key::U);
    assert!(cue(&window, Feature::F0Mean).is_nan());
    window.ctrl(Key::Z);
    assert_eq!(f0(&window), 2.0 * tracked);

    window.pick(Purpose::PitchTier, &folder.join("a.PitchTier"));
    let point = format!("number = 2.73\n    value = {:.2}", 2.0 * tracked);
    assert!(folder.read("a.PitchTier").contains(&point));
    drop(window);

    let mut window = Window::open(&folder, &[]);
    window.click("Recover");
    assert_eq!(f0(&window), 2.0 * tracked);
    let project = folder.join("a.juncture");
    window.pick(Purpose::SaveAs, &project);
    drop(window);

    let mut window = Window::open(&folder, &[&project]);
    assert_eq!(f0(&window), 2.0 * tracked);
    select_north(&mut window);
    window.click("Restore");
    assert_eq!(f0(&window), tracked);
}

#[test]
fn a_chosen_candidate_takes_its_neighbours_along_within_the_stretch() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let tracked = f0(&window);
    select_north(&mut window);
    window.chord(Modifiers::SHIFT, Key::H);
    let choices = window
        .session()
        .choices(window.session().channels()[0])
        .unwrap();
    let lower = choices
        .at(FRAME)
        .find(|choice| (choice.hz / tracked - 0.5).abs() < 0.03);
    let hz = lower.unwrap().hz;

    window.command(Command::SoundEdit(SoundEdit::Choose {
        speaker: 0,
        frame: FRAME,
        hz,
    }));
    assert_eq!(f0(&window), hz);
    let frames = window.session().editor.transcript().pitch.all()[0].frames();
    assert!(
        frames.len() > 3 && frames.start >= 264 && frames.end <= 294,
        "{frames:?}"
    );
}

#[test]
fn a_word_that_has_swallowed_silence_offers_to_tighten_and_that_can_be_undone() {
    let folder = Folder::new();
    let table = juncture_testing::read("assets/demo.tsv").replace("2.641\t2.936", "2.641\t3.3");
    let mut window = Window::open(
        &folder,
        &[&folder.write("a.tsv", table), "assets/demo.ogg".as_ref()],
    );
    let end = |window: &Window| window.session().editor.words(0)[NORTH.index].end;
    window.command(Command::Edit(Edit::Select(NORTH)));
    window.click("Tighten all words");
    assert!(end(&window) < 3.05, "{}", end(&window));
    window.ctrl(Key::Z);
    assert_eq!(end(&window), 3.3);

    // An edge that a person has set stays.
    window.command(Command::Edit(Edit::Correct(Correction::End(3.4))));
    assert!(!window.has("Tighten all words"));
    window.command(Command::SoundEdit(SoundEdit::Tighten));
    assert_eq!(end(&window), 3.4);
}
