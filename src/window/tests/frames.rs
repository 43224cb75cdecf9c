//! A benchmark of the window on a long recording, without rasterizing. `benches/run` starts it.

use std::time::{Duration, Instant};

use eframe::App as _;
use eframe::egui::{Context, Pos2, RawInput, Rect, vec2};
use juncture_editor::command::{Command, View};
use juncture_editor::state::{Dialog, Edit, Session, State};
use juncture_testing::Folder;

use crate::window::shell::App;

struct Bench {
    ctx: Context,
    app: App,
}

impl Bench {
    /// Milliseconds of this thread's processor time for a command, the next frame and its tessellation.
    fn frame(&mut self, command: Option<Command>) -> f64 {
        let began = cpu_time::ThreadTime::now();
        if let Some(command) = command {
            self.app.handle_command(command);
        }
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0))),
            ..RawInput::default()
        };
        let mut frame = eframe::Frame::_new_kittest();
        let mut output = self.ctx.run_ui(input, |ui| {
            self.app.logic(ui.ctx(), &mut frame);
            self.app.ui(ui, &mut frame);
        });
        output.textures_delta.clear();
        std::hint::black_box(self.ctx.tessellate(output.shapes, output.pixels_per_point));
        began.elapsed().as_secs_f64() * 1000.0
    }

    fn run_until(&mut self, is_done: impl Fn(&State, &Session) -> bool) {
        loop {
            self.frame(None);
            let state = &self.app.state;
            if let Some(Dialog::Error(message)) = state.dialogs.last() {
                panic!("{message}");
            }
            if let Some(session) = &state.session
                && is_done(state, session)
            {
                return;
            }
            std::thread::sleep(Duration::from_millis(16));
        }
    }

    /// `prepare` gets each frame's number, and may return a command for it.
    fn report(&mut self, name: &str, frames: u32, prepare: impl Fn(&App, u32) -> Option<Command>) {
        let mut times = Vec::new();
        for number in 0..frames {
            times.push(self.frame(prepare(&self.app, number)));
        }
        times.sort_by(f64::total_cmp);
        let median = times[times.len() / 2];
        let slow = times[times.len() * 99 / 100];
        println!("window: {name}: median {median:.2} ms, 99th percentile {slow:.2} ms");
    }

    fn report_opening(&mut self, began: Instant) {
        let report = |what: &str| {
            println!(
                "window: {what} after {:.2} s",
                began.elapsed().as_secs_f64()
            );
        };
        self.run_until(|_, session| session.measured.audio.is_some());
        report("words and waveform in view");
        self.run_until(|_, session| session.editor.tally().expected_errors > 0.0);
        report("tags in view");
        self.run_until(|state, session| session.cues().is_some() && !state.jobs.any(|_| true));
        report("all measured and tagged");
    }
}

fn show(start: f64, width: f64) -> Option<Command> {
    Some(Command::View(View::Show(start..start + width)))
}

#[test]
#[ignore = "a benchmark; needs JUNCTURE_LONG"]
fn benchmark() {
    let long = std::env::var_os("JUNCTURE_LONG").expect("JUNCTURE_LONG");
    let folder = Folder::new();
    let began = Instant::now();
    let ctx = Context::default();
    let app = App::new(&ctx, folder.home(), vec![long.into()]);
    let mut bench = Bench { ctx, app };
    bench.report_opening(began);

    bench.app.state.dialogs.clear();
    let session = bench.app.state.session.as_ref().unwrap();
    let seconds = session.seconds();
    let transcript = session.editor.transcript();
    assert!(transcript.words().all(|word| word.probs.is_some()));

    for width in [0.5, 8.0, 30.0, 60.0, 600.0, seconds / 2.0] {
        bench.report(&format!("scrolling {width:.1} s"), 400, |_, number| {
            show(100.0 + f64::from(number) * width / 500.0, width)
        });
    }
    bench.report("zooming", 600, |_, number| {
        let share = f64::from(number) / 600.0;
        show(100.0, 0.05 * (seconds / 0.05).powf(share))
    });

    bench.frame(show(100.0, 8.0));
    bench.report("playing", 1200, |app, number| {
        let cursor = 0.9 * seconds + f64::from(number) / 60.0;
        app.effects.player.pretend(cursor);
        None
    });
    bench.app.effects.player.stop();

    let edits = [Edit::Doubt(1), Edit::RunnerUp, Edit::Undo, Edit::Accept];
    bench.report("correcting and undoing", 200, |_, number| {
        Some(Command::Edit(edits[number as usize % edits.len()].clone()))
    });
}

/// The second opening finds the summaries in the cache.
#[test]
#[ignore = "a benchmark; needs JUNCTURE_MANY"]
fn benchmark_of_a_folder() {
    let many = std::env::var_os("JUNCTURE_MANY").expect("JUNCTURE_MANY");
    let folder = Folder::new();
    for opening in ["first", "second"] {
        let began = Instant::now();
        let ctx = Context::default();
        let app = App::new(&ctx, folder.home(), vec![many.clone().into()]);
        let mut bench = Bench { ctx, app };
        bench.run_until(|state, _| !state.work_list.items.is_empty());
        let listed = began.elapsed().as_secs_f64();
        bench.run_until(|state, _| {
            state
                .work_list
                .items
                .iter()
                .all(|item| item.known().is_some())
        });
        let known = began.elapsed().as_secs_f64();
        println!(
            "window: {opening} opening: listed after {listed:.2} s, all progress after {known:.2} s"
        );
        bench.run_until(|state, _| !state.jobs.any(|_| true));
    }
}
