//! The page of the search: its form, the hits' contours, and a line for each hit.

use eframe::egui::{Align, Frame, Layout, Margin, Ui};
use juncture_core::study::Makers;
use juncture_editor::command::{Command, File};
use juncture_editor::state::{Concordance, Purpose, State};

use super::comparison::comparison_ui;
use super::concordance::concordance_ui;
use super::contours::contours_ui;
use super::form::{examples_ui, form_ui};
use super::header::{findings_ui, scope_ui, waiting_ui};
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold;
use crate::window::views::wording::{count, counted, sentence};

/// The contours get this share of the height under the form, within these limits.
const CONTOURS_SHARE: f32 = 0.44;
const LEAST_CONTOURS_HEIGHT: f32 = 130.0;
const GREATEST_CONTOURS_HEIGHT: f32 = 340.0;

pub fn search_ui(ui: &mut Ui, scene: &Scene, state: &State) {
    Frame::new()
        .inner_margin(Margin::symmetric(16, 10))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.heading("Search");
                ui.add_space(12.0);
                scope_ui(ui, scene, state);
            });
            ui.add_space(2.0);
            scene.palette.bar_frame().corner_radius(4).show(ui, |ui| {
                ui.set_width(ui.available_width());
                form_ui(ui, scene, &state.study.form);
            });
            match state.study.form.queries(state.study.counting) {
                Err(error) => {
                    ui.colored_label(scene.palette.cursor, sentence(&format!("{error:#}")));
                }
                Ok(queries) if queries.is_empty() => examples_ui(ui, scene),
                Ok(_) => answer_ui(ui, scene, state),
            }
        });
}

/// Shows the hits. The last ones stay in view, greyed, while the next are found.
fn answer_ui(ui: &mut Ui, scene: &Scene, state: &State) {
    let answers = &state.study.concordance;
    let is_current = answers.latest_key() == state.search_key().as_ref();
    let is_coming = state.jobs.any(|_| true);
    let Some(concordance) = answers.latest().filter(|_| is_current || is_coming) else {
        waiting_ui(ui, scene, state);
        return;
    };
    if !is_current {
        ui.disable();
    }

    let has_contours = concordance
        .overlays
        .iter()
        .any(|overlay| overlay.contours > 0);
    let compared = state
        .study
        .form
        .compare
        .filter(|_| is_current || concordance.comparison.is_some());
    let has_figure = compared.map_or(has_contours, |_| concordance.comparison.is_some());
    ui.horizontal(|ui| {
        count_ui(ui, concordance);
        if !concordance.lines.is_empty() {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                exports_ui(ui, scene, concordance, has_figure)
            });
        }
    });
    findings_ui(ui, scene, &concordance.findings);
    for empty in concordance
        .overlays
        .iter()
        .filter(|overlay| overlay.hits == 0 && !concordance.lines.is_empty())
    {
        ui.label(format!("There are no hits for “{}”.", empty.title));
    }
    let height = (ui.available_height() * CONTOURS_SHARE)
        .clamp(LEAST_CONTOURS_HEIGHT, GREATEST_CONTOURS_HEIGHT);
    match (compared, &concordance.comparison) {
        (Some(_), Some(plot)) => comparison_ui(ui, state, scene.palette, plot, height),
        (Some(cue), None) if !concordance.lines.is_empty() => {
            _ = ui.label(format!("No hit has a value for {}.", cue.label()))
        }
        (None, _) if has_contours => contours_ui(ui, scene.palette, &concordance.overlays, height),
        _ => {}
    }
    if !concordance.lines.is_empty() {
        concordance_ui(ui, scene, state, concordance);
    }
}

fn count_ui(ui: &mut Ui, concordance: &Concordance) {
    let hits = concordance.hit_count();
    ui.label(bold(counted(hits, "hit"), 13.5));
    if hits == 0 {
        return;
    }
    let mut makers = Makers::default();
    for overlay in &concordance.overlays {
        makers.join(overlay.makers);
    }
    let mut remark = makers.label().to_owned();
    if hits > concordance.lines.len() {
        remark += &format!(
            " · the first {} are listed, and all are exported",
            count(concordance.lines.len())
        );
    }
    ui.weak(remark + " · a click plays, and a double click opens");
}

fn exports_ui(ui: &mut Ui, scene: &Scene, concordance: &Concordance, has_figure: bool) {
    let has_repairs = concordance.lines.iter().any(|line| line.repair.is_some());
    let has_f0 = concordance
        .overlays
        .iter()
        .any(|overlay| overlay.contours > 0);
    let exports_from_the_right = [
        ("PNG…", Purpose::HitFigure("png"), has_figure),
        ("SVG…", Purpose::HitFigure("svg"), has_figure),
        ("Clips…", Purpose::Clips, true),
        (
            "Summary…",
            Purpose::Summary,
            concordance.comparison.is_some(),
        ),
        ("F0 points…", Purpose::F0Points, has_f0),
        ("Repairs…", Purpose::Repairs, has_repairs),
        ("Table…", Purpose::Hits, true),
    ];
    for (label, purpose, _) in exports_from_the_right
        .into_iter()
        .filter(|(.., is_possible)| *is_possible)
    {
        if ui.button(label).clicked() {
            scene.out.send(Command::File(File::Pick(purpose)));
        }
    }
    ui.weak("Export");
}
