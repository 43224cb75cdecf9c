//! The fields of a search, and some searches to start from.

use eframe::egui::{Align2, Button, ComboBox, Grid, ScrollArea, TextEdit, TextWrapMode, Ui};
use juncture_core::study::{GroupBy, Tag};
use juncture_editor::command::{Command, StudyCommand};
use juncture_editor::state::SearchForm;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, SuType};

use crate::window::views::scene::Scene;
use crate::window::views::wording::sentence;

const TEXT_WIDTH: f32 = 150.0;
const TAG_WIDTH: f32 = 140.0;
const ROW_HEIGHT: f32 = 24.0;
const LIST_HEIGHT: f32 = 380.0;

pub fn form_ui(ui: &mut Ui, scene: &Scene, shown: &SearchForm) {
    let mut form = shown.clone();
    ScrollArea::horizontal().id_salt("form").show(ui, |ui| {
        Grid::new("form")
            .spacing([8.0, 6.0])
            .min_row_height(ROW_HEIGHT)
            .show(ui, |ui| {
                text_ui(ui, "Word", &mut form.words, "um, you know, th*");
                tag_ui(ui, "with", &mut form.tag, "any tag");
                tag_ui(ui, "after", &mut form.previous_tag, "any tag");
                tag_ui(ui, "before", &mut form.next_tag, "any tag");
                text_ui(ui, "Speaker", &mut form.speakers, "anyone");
                ui.end_row();

                text_ui(ui, "Versus", &mut form.versus_words, "another word");
                tag_ui(ui, "or", &mut form.versus_tag, "another tag");
                text_ui(ui, "Cues", &mut form.cues, "pause>0.5");
                ui.menu_button("Add…", |ui| cue_menu_ui(ui, &mut form.cues));
                ui.label("");
                text_ui(ui, "Tiers", &mut form.labels, "tones=H*, L+H*");
                ui.end_row();

                compare_ui(ui, &mut form.compare);
                by_ui(ui, scene, &mut form);
                (0..4).for_each(|_| _ = ui.label(""));
                if ui
                    .add_enabled(form != SearchForm::default(), Button::new("Clear"))
                    .clicked()
                {
                    form = SearchForm::default();
                }
                ui.end_row();
            });
    });
    if form != *shown {
        scene.out.send(Command::Study(StudyCommand::Fill(form)));
    }
}

fn text_ui(ui: &mut Ui, label: &str, text: &mut String, hint: &str) {
    let label = ui.label(label);
    let field = TextEdit::singleline(text)
        .hint_text(hint)
        .align(Align2::LEFT_CENTER);
    ui.add_sized([TEXT_WIDTH, ROW_HEIGHT], field)
        .labelled_by(label.id);
}

fn tag_ui(ui: &mut Ui, label: &str, chosen: &mut Option<Tag>, none: &str) {
    let name = |tag: Option<Tag>| tag.map_or(none.to_owned(), Tag::label);
    let label_id = ui.label(label).id;
    let chooser = ComboBox::from_id_salt(label)
        .width(TAG_WIDTH)
        .height(LIST_HEIGHT)
        .selected_text(name(*chosen))
        .show_ui(ui, |ui| {
            ui.selectable_value(chosen, None, "none");
            for tag in Tag::all() {
                ui.selectable_value(chosen, Some(tag), tag.label());
            }
        });
    chooser.response.labelled_by(label_id);
}

fn compare_ui(ui: &mut Ui, compared: &mut Option<Feature>) {
    let name = |cue: Option<Feature>| cue.map_or("the contours", Feature::label);
    let label = ui.label("Compare");
    let chooser = ComboBox::from_id_salt("compare")
        .width(TEXT_WIDTH)
        .height(LIST_HEIGHT)
        .truncate();
    let chooser = chooser.selected_text(name(*compared)).show_ui(ui, |ui| {
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        for cue in [None]
            .into_iter()
            .chain(Feature::ALL.iter().copied().map(Some))
        {
            ui.selectable_value(compared, cue, name(cue));
        }
    });
    chooser.response.labelled_by(label.id);
}

/// What divides the hits of a compared cue further. The tiers on offer are the open file's.
fn by_ui(ui: &mut Ui, scene: &Scene, form: &mut SearchForm) {
    let label = ui.label("by");
    let tiers = scene
        .session
        .editor
        .transcript()
        .tiers
        .iter()
        .map(|tier| GroupBy::Tier(tier.name.clone()));
    let all = [GroupBy::Nothing]
        .into_iter()
        .chain(GroupBy::NAMED.map(|(_, by)| by))
        .chain(tiers);
    ui.add_enabled_ui(form.compare.is_some(), |ui| {
        let chooser = ComboBox::from_id_salt("by")
            .width(TAG_WIDTH)
            .height(LIST_HEIGHT)
            .truncate();
        let chooser = chooser.selected_text(form.by.label()).show_ui(ui, |ui| {
            for by in all {
                let label = by.label();
                ui.selectable_value(&mut form.by, by, label);
            }
        });
        chooser.response.labelled_by(label.id);
    });
}

/// A menu of the cues. Choosing one adds a valid condition on it, for the person to adjust.
fn cue_menu_ui(ui: &mut Ui, cues: &mut String) {
    ScrollArea::vertical()
        .max_height(LIST_HEIGHT)
        .show(ui, |ui| {
            for &feature in Feature::ALL {
                let (values, condition) = match feature.categories() {
                    [] => (feature.unit().to_owned(), ">0".to_owned()),
                    names => (names.join(", "), format!("={}", names[0])),
                };
                let button = Button::new(sentence(feature.label())).shortcut_text(feature.name());
                if ui.add(button).on_hover_text(values).clicked() {
                    *cues = format!("{cues} {}{condition}", feature.name())
                        .trim()
                        .to_owned();
                }
            }
        });
}

pub fn examples_ui(ui: &mut Ui, scene: &Scene) {
    ui.add_space(8.0);
    ui.weak("Fill in any of the fields, or start from one of these:");
    for (label, form) in examples(scene.session.audio_found) {
        if ui.link(label).clicked() {
            scene.out.send(Command::Study(StudyCommand::Fill(form)));
        }
    }
}

fn examples(has_audio: bool) -> [(&'static str, SearchForm); 6] {
    // Word times may hide a pause inside a word, while the silence in the sound still shows it.
    let pause = if has_audio { "silence" } else { "pause" };
    let question = Some(Tag::Su(SuType::Question));
    [
        (
            "Questions against statements",
            SearchForm {
                tag: question,
                versus_tag: Some(Tag::Su(SuType::Statement)),
                ..SearchForm::default()
            },
        ),
        (
            "SU ends against IPs",
            SearchForm {
                tag: Some(Tag::Any(Layer::Su)),
                versus_tag: Some(Tag::Any(Layer::Ip)),
                ..SearchForm::default()
            },
        ),
        (
            "Questions that end in a fall",
            SearchForm {
                tag: question,
                cues: "contour=fall".to_owned(),
                ..SearchForm::default()
            },
        ),
        (
            "Repairs, with their parts",
            SearchForm {
                tag: Some(Tag::Any(Layer::Ip)),
                ..SearchForm::default()
            },
        ),
        (
            "The pause after “uh” against that after “um”",
            SearchForm {
                words: "uh".to_owned(),
                versus_words: "um".to_owned(),
                compare: Feature::named(pause),
                ..SearchForm::default()
            },
        ),
        (
            "“Um” before a pause over 500 ms",
            SearchForm {
                words: "um".to_owned(),
                cues: format!("{pause}>500ms"),
                ..SearchForm::default()
            },
        ),
    ]
}
