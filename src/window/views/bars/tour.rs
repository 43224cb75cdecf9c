//! What the present step of the tour asks for.

use eframe::egui::{Align, Context, Label, Layout, RichText, Ui};
use juncture_editor::command::{Command, File, Sound, Tour, View};
use juncture_editor::state::{Edit, Motion, Page, TourStep};

use crate::window::views::key_names::key_for;
use crate::window::views::outbox::Outbox;
use crate::window::views::theme::bold;

/// The bar keeps this height, so that the page under it does not jump from step to step.
const HEIGHT: f32 = 42.0;

pub fn tour_ui(ui: &mut Ui, step: TourStep, is_typing: bool, out: &Outbox) {
    let (task, explanation) = if is_typing {
        (
            "Press Esc to go on with the tour.".to_owned(),
            "The keys now type in the text. After Esc, they set tags again.".to_owned(),
        )
    } else {
        texts(ui.ctx(), step)
    };
    let is_last = step == TourStep::Last;
    ui.set_min_height(HEIGHT);
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        if ui
            .button(if is_last { "Done" } else { "End the tour" })
            .clicked()
        {
            out.send(Command::Tour(Tour::End));
        }
        if !is_last && ui.button("Skip").clicked() {
            out.send(Command::Tour(Tour::Skip));
        }
        ui.weak(format!("{} of {}", step as usize + 1, TourStep::ALL.len()));
        ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.add(Label::new(bold(task, 15.0)).wrap());
            ui.add(Label::new(RichText::new(explanation)).wrap());
        });
    });
}

/// What to do, and what to know.
fn texts(ctx: &Context, step: TourStep) -> (String, String) {
    let key = |command: Command| key_for(ctx, &command);
    let edit = |edit: Edit| key(Command::Edit(edit));
    let sound = |sound: Sound| key(Command::Sound(sound));
    let page = |page: Page| key(Command::View(View::Page(page)));
    match step {
        TourStep::Select => (
            "Click the word “pretty”, in the second line of the text below.".to_owned(),
            "Green words are fillers, orange ones are taken back, + is where the speaker breaks off, and / ends a sentence.".to_owned(),
        ),
        TourStep::Play => (
            format!("Press {} to hear it.", sound(Sound::Selection)),
            format!(
                "{} plays it in context, and {} plays on or pauses. The panel on the right describes the selected word.",
                sound(Sound::Context),
                sound(Sound::Onward)
            ),
        ),
        TourStep::Tag => (
            format!(
                "Press {} to select “in june”, and then {}.",
                edit(Edit::Move(Motion::Extend(-1))),
                edit(Edit::Region)
            ),
            "The speaker says “in june, in july”. That is a repair, and the model has missed it.".to_owned(),
        ),
        TourStep::Undo => (
            format!("Press {} to take that back.", edit(Edit::Undo)),
            "Your tag is solid, and the model's are outlined. No model ever changes a tag of yours.".to_owned(),
        ),
        TourStep::Doubt => (
            format!("Press {} to review by ear.", edit(Edit::Doubt(1))),
            "Juncture plays up to the next doubt, which is a word with a dashed yellow line under it.".to_owned(),
        ),
        TourStep::Accept => (
            format!("Press {} to confirm what you have heard, and go on.", edit(Edit::Accept)),
            format!(
                "If a tag is wrong, first press {} for the model's second choice, which the top of the panel shows.",
                edit(Edit::RunnerUp)
            ),
        ),
        TourStep::Measure => (
            "Drag over some of the waveform.".to_owned(),
            "The panel then measures that stretch. The line under the waveform is the pitch.".to_owned(),
        ),
        TourStep::Present => (
            format!("Press {} for the presentation.", page(Page::Presentation)),
            "It shows the words as spoken beside a clean transcript.".to_owned(),
        ),
        TourStep::PlayClean => (
            format!("Press {} to hear the speech without its hesitations.", sound(Sound::Clean)),
            format!("{} pauses, and {} returns to the workbench.", sound(Sound::Onward), page(Page::Workbench)),
        ),
        TourStep::Last => (
            "That is the tour. File ▸ Open takes your own audio and transcripts.".to_owned(),
            format!(
                "{} saves your work, File ▸ Export writes it for Praat, ELAN or Word, and Help has the keys and the manual.",
                key(Command::File(File::Save))
            ),
        ),
    }
}
