//! Above the transcript: whether keys tag or type, the choice of verbatim or clean, and what each mark means.

use eframe::egui::{RichText, Ui};
use juncture_editor::command::{Command, Sound, Text, View};
use juncture_editor::state::Switch;
use juncture_transcript::{
    BreakType, FillerType, Mark, Probs, Source, Sources, SuType, Unscored, Word,
};

use crate::window::views::key_names::key_for;
use crate::window::views::marks::{Highlight, chip_ui};
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;

/// This many samples at the start are those of the four layers.
const LAYER_SAMPLES: usize = 4;

pub fn legend_ui(ui: &mut Ui, scene: &Scene) {
    ui.horizontal(|ui| {
        tag_or_type_ui(ui, scene);
        ui.separator();
        if scene.session.typing.is_some() {
            return typing_keys_ui(ui);
        }
        verbatim_or_clean_ui(ui, scene);
        ui.separator();
        ui.spacing_mut().item_spacing.x = 12.0;
        let mut samples = samples().to_vec();
        if scene.shows_whole_scheme() {
            samples.splice(LAYER_SAMPLES..LAYER_SAMPLES, mark_samples());
        }
        if scene.session.editor.tally().misheard > 0 {
            let misheard = Word {
                recognizer_score: Some(0.01),
                ..sample("misheard?", Source::Machine)
            };
            samples.insert(
                LAYER_SAMPLES + 1,
                (misheard, "The recognizer is unsure of this word"),
            );
        }
        for (word, meaning) in samples {
            let rough_width = 30.0 + 6.0 * word.text.len() as f32;
            if ui.available_width() > rough_width {
                chip_ui(ui, &word, 12.5, Highlight::default(), scene.palette)
                    .on_hover_text(meaning);
            }
        }
    });
}

fn tag_or_type_ui(ui: &mut Ui, scene: &Scene) {
    let is_typing = scene.session.typing.is_some();
    let modes = [
        (false, "Keys tag", Text::End, "Letters set tags"),
        (
            true,
            "Keys type",
            Text::TypeAfter,
            "Letters go into the text",
        ),
    ];
    for (types, label, command, meaning) in modes {
        if ui
            .selectable_label(is_typing == types, label)
            .on_hover_text(meaning)
            .clicked()
            && is_typing != types
        {
            scene.out.send(Command::Text(command));
        }
    }
}

fn typing_keys_ui(ui: &mut Ui) {
    let key_of = |command: Command| key_for(ui.ctx(), &command);
    let hints = [
        ("Esc".to_owned(), "back to tags"),
        (key_of(Command::Sound(Sound::Selection)), "play, pause"),
        (key_of(Command::Sound(Sound::StepBack)), "step back"),
        ("Enter".to_owned(), "new turn"),
        (key_of(Command::Text(Text::NextSpeaker)), "speaker"),
        (
            key_of(Command::Text(Text::DoubtfulWord(1))),
            "next misheard word",
        ),
    ];
    ui.spacing_mut().item_spacing.x = 4.0;
    for (key, meaning) in hints.into_iter().filter(|(key, _)| !key.is_empty()) {
        if ui.available_width() < 7.0 * (key.len() + meaning.len()) as f32 {
            break;
        }
        ui.label(bold(key, 12.0));
        ui.label(RichText::new(meaning).size(12.0));
        ui.add_space(8.0);
    }
}

fn verbatim_or_clean_ui(ui: &mut Ui, scene: &Scene) {
    for (clean, label) in [(false, "Verbatim"), (true, "Clean")] {
        let is_chosen = scene.settings.clean == clean;
        if ui.selectable_label(is_chosen, label).clicked() && !is_chosen {
            scene.out.send(Command::View(View::Toggle(Switch::Clean)));
        }
    }
}

/// A word for each mark, with what the mark means.
fn samples() -> [(Word, &'static str); 7] {
    let mut su = sample("SU", Source::Machine);
    su.tags.su = Some(SuType::Statement);

    let mut ip = sample("IP", Source::Machine);
    ip.tags.ip = true;

    let mut edit = sample("edit", Source::Machine);
    edit.tags.edit = true;

    let mut filler = sample("filler", Source::Machine);
    filler.tags.filler = Some(FillerType::FilledPause);

    let mut doubt = sample("doubt", Source::Machine);
    doubt.probs = Some(Probs {
        edit: 0.5,
        ..Probs::default()
    });

    let mut by_model = sample("outlined: the model's", Source::Machine);
    by_model.tags.su = Some(SuType::Statement);

    let mut by_person = sample("solid: a person's", Source::Person);
    by_person.tags.su = Some(SuType::Statement);

    [
        (
            su,
            "An SU ends: / statement, /? question, /@ backchannel, /- incomplete",
        ),
        (ip, "An interruption point ends an edit"),
        (edit, "Words that the speaker repeats, repairs or abandons"),
        (
            filler,
            "fp filled pause, dm discourse marker, et editing term, dr discourse response",
        ),
        (doubt, "The model is unsure here"),
        (by_model, "Detecting again may change it"),
        (by_person, "Detecting again keeps it"),
    ]
}

fn mark_samples() -> [(Word, &'static str); 3] {
    let marked = |text: &str, mark: Mark| {
        let mut word = sample(text, Source::Person);
        word.tags.marks.set(mark, true);
        word
    };
    [
        (
            marked("break", Mark::Break(BreakType::Clausal)),
            "A break inside an SU: , clausal, & coordinating",
        ),
        (marked("aside", Mark::Aside), "An aside or a parenthetical"),
        (
            marked("unscored", Mark::Unscored(Unscored::NoMetadata)),
            "Hatched: no metadata. Cross-hatched: not scored.",
        ),
    ]
}

fn sample(text: &str, source: Source) -> Word {
    Word {
        set_by: Sources::all(source),
        ..Word::new(text, 0.0, 0.0)
    }
}
