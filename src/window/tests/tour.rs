//! The tour, as a newcomer takes it.

use eframe::egui::{Key, Modifiers};
use juncture_editor::command::{Command, File, View};
use juncture_editor::state::{Edit, Stretch, TourStep};
use juncture_testing::Folder;

use super::window::Window;

type Act<'a> = &'a dyn Fn(&mut Window);

#[test]
fn each_step_waits_for_what_it_asks_and_an_ended_tour_stays_away() {
    let folder = Folder::new();
    let mut window = Window::open(&folder, &[]);
    window.app().state.settings.tour = true;
    window.click("Try the demo");
    let pretty = window
        .session()
        .editor
        .transcript()
        .words_with_ids()
        .find(|(_, word)| word.text == "pretty")
        .unwrap()
        .0;

    let steps: [(&str, Act); 9] = [
        ("Click the word “pretty”", &|window| {
            window.command(Command::Edit(Edit::Select(pretty)))
        }),
        ("Press Tab", &|window| window.keys(&[Key::Tab, Key::Escape])),
        ("to select “in june”", &|window| {
            window.keys(&[Key::R]);
            window.shows("Press Esc to go on");
            window.keys(&[Key::Escape, Key::E]);
            window.shows("to select “in june”");
            window.ctrl(Key::Z);
            window.chord(Modifiers::SHIFT, Key::ArrowLeft);
            window.keys(&[Key::E]);
            juncture_testing::assert_contains(&window.text(), "us ( in june ) +");
        }),
        ("to take that back", &|window| window.ctrl(Key::Z)),
        ("Press N", &|window| window.keys(&[Key::N])),
        ("Press Enter", &|window| {
            window.keys(&[Key::Enter, Key::Escape])
        }),
        ("Drag over", &|window| {
            let stretch = Stretch {
                speaker: 0,
                time: 1.0..2.0,
            };
            window.command(Command::View(View::Stretch(Some(stretch))));
        }),
        ("Press F8", &|window| window.keys(&[Key::F8])),
        ("without its hesitations", &|window| {
            window.chord(Modifiers::SHIFT, Key::Space)
        }),
    ];
    for (task, act) in steps {
        window.keys(&[Key::H]);
        window.shows(task);
        act(&mut window);
    }
    assert_eq!(window.state().tour, Some(TourStep::Last));
    window.click("Done");
    window.ctrl(Key::S);
    window.command(Command::File(File::Demo));
    assert_eq!(window.state().tour, None);
}
