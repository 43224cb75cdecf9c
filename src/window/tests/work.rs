//! Reviewing, inspecting and presenting.

use eframe::egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use juncture_editor::command::{Command, Model, Speakers, View};
use juncture_editor::message::{Event, ModelEvent};
use juncture_editor::state::{JobKind, Page, Prompt, Purpose, SpeechWork, Switch};
use juncture_formats::Format;
use juncture_testing::Folder;
use juncture_transcript::{Heard, Layer, Source, SuType};

use super::window::{TAGGED, Window};

#[test]
fn open_detect_correct_undo_save_and_reopen() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let detected = window.text();
    assert!(detected.contains("{ uh }"), "{detected}");
    assert!(detected.contains("( did you ) + did you"), "{detected}");
    assert!(window.session().prosody().is_some());

    window.click("trip");
    window.keys(&[Key::Q]);
    let corrected = window.text();
    assert!(corrected.contains("trip /?"));
    window.ctrl(Key::Z);
    assert_eq!(window.text(), detected);
    window.ctrl(Key::Y);
    window.click("Detect");
    assert_eq!(window.text(), corrected);

    window.shows("Not saved");
    window.ctrl(Key::S);
    window.shows("✓ Saved");
    let source = window.session().source.clone();
    let saved = window.session().editor.transcript().clone();
    drop(window);

    let window = Window::open(&folder, &[&source]);
    assert_eq!(window.session().editor.transcript(), &saved);
    let word = saved.words().find(|word| word.text == "trip").unwrap();
    assert_eq!(word.tags.su, Some(SuType::Question));
    assert_eq!(word.set_by[Layer::Su], Source::Person);
}

#[test]
fn the_queue_starts_at_the_most_doubtful_word_and_runs_dry() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.command(Command::View(View::Toggle(Switch::Queue)));
    window.keys(&[Key::N]);
    let editor = &window.session().editor;
    let doubts = editor
        .transcript()
        .words()
        .map(|word| word.expected_errors());
    assert_eq!(
        editor.selected()[0].expected_errors(),
        doubts.fold(0.0, f32::max)
    );

    let queued = editor.tally().doubts;
    let before = window.text();
    window.keys(&[Key::X]);
    assert_ne!(window.text(), before);
    window.keys(&vec![Key::Enter; queued]);
    window.shows("No doubts are left");
}

#[test]
fn tags_and_words_change_by_key_and_by_mouse() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    window.chord(Modifiers::SHIFT, Key::ArrowRight);
    window.keys(&[Key::E, Key::Num3]);
    window.shows("An IP here (restart)");
    window.keys(&[Key::ArrowDown]);
    window.click("Discourse marker D");
    assert_eq!(window.text(), "( we went ) + went home / | { did } you /?");

    window.keys(&[Key::C, Key::R]);
    window.write("so did");
    window.keys(&[Key::Escape, Key::ArrowLeft, Key::W]);
    window.write("then");
    window.keys(&[Key::Escape, Key::ArrowLeft, Key::M, Key::K]);
    window.enter("unclear");
    window.shows("Note: unclear");
    window.keys(&[Key::V]);
    window.enter("C");
    window.keys(&[Key::Home, Key::Delete]);
    assert_eq!(
        window.text(),
        "( went ) + went home / | did you /? | sothen /"
    );
}

#[test]
fn dragging_an_edge_moves_it() {
    const LABEL_WIDTH: f32 = 58.0;
    const SECONDS_IN_VIEW: f32 = 5.0;
    let folder = Folder::new();
    let table = "speaker\tstart\tend\tword\nA\t0\t1\tyes\nA\t4\t4.8\tno\n";
    let mut window = Window::open(&folder, &[&folder.write("a.tsv", table)]);
    let row = window.harness.get_by_label("Words of A in time").rect();
    let at = |time: f32| {
        let x = LABEL_WIDTH + (row.width() - LABEL_WIDTH) * time / SECONDS_IN_VIEW;
        row.left_center() + vec2(x, 0.0)
    };
    window.harness.drag_at(at(1.0));
    window.harness.hover_at(at(1.5));
    window.harness.hover_at(at(2.0));
    window.harness.drop_at(at(2.0));
    window.settle();
    assert!((window.session().editor.words(0)[0].end - 2.0).abs() < 0.01);
}

#[test]
fn search_steps_through_words_and_examples() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.ctrl(Key::F);
    window.enter("did y*");
    window.shows("Match 1 of");
    assert_eq!(window.session().editor.selected()[0].text, "did");

    window.keys(&[Key::F7]);
    window.click_containing("Pause after at IP");
    assert_eq!(window.state().page, Page::Workbench);
    assert!(window.session().editor.selected()[0].tags.ip);
}

#[test]
fn disagreements_are_stepped_through_and_settled() {
    let folder = Folder::new();
    let other = folder.write("b.txt", "A: we went went home /\nB: did you /\n");
    let mut window = Window::on_text(&folder, TAGGED);
    window.pick(Purpose::Compare, &other);
    window.shows("2 disagreements");
    window.keys(&[Key::U, Key::Y]);
    assert_eq!(window.text(), "we went went home / | did you /?");
    window.shows("Every disagreement is settled");
}

#[test]
fn every_page_draws_and_then_the_window_rests() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.keys(&[Key::G, Key::H, Key::F9, Key::F1]);
    window.shows("Change to the runner-up");
    window.keys(&[Key::Escape, Key::F8]);
    window.shows("As spoken");
    window.keys(&[Key::F6]);
    assert!(window.session().measured.spectrograms.latest().is_some());
    window.ctrl(Key::A);
    assert!(window.harness.try_run().is_ok(), "it asks for more frames");
}

#[test]
fn every_export_is_written() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let mut export = |purpose: Purpose, name: &str| {
        window.pick(purpose, &folder.join(name));
        std::fs::read(folder.join(name)).unwrap()
    };
    assert!(
        export(
            Purpose::Export(Format::named("textgrid").unwrap()),
            "a.TextGrid"
        )
        .starts_with(b"File type")
    );
    assert!(export(Purpose::Export(Format::TSV), "typed.docx").starts_with(b"PK"));
    assert!(export(Purpose::Statistics, "a.csv").starts_with("\u{feff}speaker,".as_bytes()));
    assert!(export(Purpose::Figure("svg"), "a.svg").starts_with(b"<svg"));
    assert!(export(Purpose::Figure("png"), "a.png").starts_with(b"\x89PNG"));
    assert!(export(Purpose::Statistics, "a.tsv").starts_with(b"speaker\t"));

    let wav = export(Purpose::CleanAudio, "a.wav");
    let clean = hound::WavReader::new(wav.as_slice()).unwrap();
    let seconds = f64::from(clean.duration() / clean.spec().sample_rate);
    assert!(seconds < window.session().seconds() - 3.0);
}

#[test]
fn an_su_gets_a_tree() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, "A: we drove to the coast /\n");
    window.chord(Modifiers::SHIFT, Key::F4);
    window.shows("(NP (DT the) (NN coast))");
}

#[test]
fn corrections_become_a_model_and_the_one_learned_last_is_used() {
    let folder = Folder::new();
    let model = folder.join("own.model");
    let first = "A: we drove { quickly } to the coast /\n".repeat(60);
    let second = "A: they walked { slowly } up the hill /\n".repeat(60);
    let mut window = Window::open(&folder, &[]);
    window.command(Command::Model(Model::Use("lexical-tbl".to_owned())));

    for (name, text) in [("first.txt", first), ("second.txt", second)] {
        window.pick(Purpose::Open, &folder.write(name, text));
        window.pick(Purpose::Adapt, &model);
        window.shows("filler: 60 errors before");
        window.click("Use it");
        assert!(window.state().settings.model.ends_with("own.model"));
    }

    let untagged = "A: they walked slowly up the hill\n".repeat(5);
    window.pick(Purpose::Open, &folder.write("third.txt", untagged));
    assert!(window.text().contains("{ slowly }"), "{}", window.text());
}

#[test]
fn a_download_is_asked_about_and_new_times_can_be_undone() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.command(Command::Model(Model::Speech(SpeechWork::TimeWords)));
    window.shows("facebook/wav2vec2-base-960h (378 MB)");
    window.click("Cancel");

    let mut timed = window.session().editor.transcript().clone();
    timed.speakers[0].words[0].start = 0.25;
    let words_revision = window.session().words_revision();
    window.event(Event::Model(ModelEvent::Timed {
        words_revision,
        timed,
    }));
    assert_eq!(window.session().editor.words(0)[0].start, 0.25);
    window.ctrl(Key::Z);
    assert_eq!(window.session().editor.words(0)[0].start, 0.5);
}

#[test]
fn a_transcript_that_names_nobody_gets_its_speakers_and_they_can_be_renamed() {
    let folder = Folder::new();
    let table = include_str!("../../../assets/demo.tsv").replace("\nB\t", "\nA\t");
    let mut lines: Vec<&str> = table.lines().collect();
    let start = |line: &str| line.split('\t').nth(1).unwrap().parse::<f64>().unwrap();
    lines[1..].sort_by(|a, b| start(a).total_cmp(&start(b)));
    folder.write("demo.ogg", include_bytes!("../../../assets/demo.ogg"));
    let mut window = Window::open(&folder, &[&folder.write("demo.tsv", lines.join("\n"))]);

    window.command(Command::Speakers(Speakers::AskHowMany));
    window.click("Tell them apart");
    window.shows("there are 2 speakers");
    assert!(
        window.session().editor.words(1)[0]
            .text
            .eq_ignore_ascii_case("well")
    );

    assert_eq!(window.session().channels(), [Some(0), Some(1)]);

    window.command(Command::Ask(Prompt::SpeakerName(1)));
    window.enter("Guest");
    assert_eq!(
        window.session().editor.transcript().speaker_names(),
        ["A", "Guest"]
    );
    window.chord(Modifiers::SHIFT, Key::V);
    window.shows("there are 2 speakers");
}

#[test]
fn listening_asks_for_its_model_and_the_inspector_shows_what_it_gave() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    window.shows("Words alone");
    window.click("Listen and detect");
    window.shows("openai/whisper-base (292 MB)");
    window.click("Cancel");

    let mut listened = window.session().editor.transcript().clone();
    let p_end = |window: &Window| {
        window.session().editor.words(0)[0]
            .probs
            .unwrap()
            .of(Layer::Su)
    };
    let before = p_end(&window);
    listened.speakers[0].words[0].heard = Some(Heard {
        end: 8.0,
        question: 0.0,
        overlap: 0.0,
    });
    window.event(Event::Model(ModelEvent::Listened {
        listened,
        was_asked: true,
    }));
    window.settle();
    assert!(p_end(&window) > before + 0.3);
    window.shows("With listening");
}

#[test]
fn listening_starts_by_itself_and_is_no_unsaved_work() {
    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let state = &mut window.app().state;
    state.settings.background_listening = true;
    juncture_editor::update::update(state, juncture_editor::message::Message::Frame);
    assert!(state.jobs.any(|kind| kind == JobKind::BackgroundListening));

    let folder = Folder::new();
    let mut window = Window::on_demo(&folder);
    let mut listened = window.session().editor.transcript().clone();
    listened.speakers[0].words[0].heard = Some(Heard {
        end: 8.0,
        question: 0.0,
        overlap: 0.0,
    });
    window.event(Event::Model(ModelEvent::Listened {
        listened,
        was_asked: false,
    }));
    window.settle();
    window.shows("With listening");
    assert!(!window.state().is_unsaved());
}

#[test]
fn a_panic_in_a_job_is_a_message() {
    let folder = Folder::new();
    let mut window = Window::on_text(&folder, TAGGED);
    let app = window.app();
    let job = app.state.jobs.add(JobKind::Detect);
    app.effects
        .threads
        .start(job, Box::new(|_| panic!("planted")));
    window.settle();
    window.shows("planted");
    window.keys(&[Key::Enter, Key::F]);
    assert!(window.text().starts_with("{ we }"));
}
