//! A line for each hit, with the hits one below another and their context on both sides.

use eframe::egui::{
    Align, Button, Color32, Rect, RichText, Role, ScrollArea, Sense, Ui, UiBuilder, WidgetInfo,
    vec2,
};
use juncture_core::study::repairs::RepairRow;
use juncture_editor::command::{Command, StudyCommand};
use juncture_editor::state::{Concordance, ConcordanceLine, State};
use juncture_prosody::Cue;
use juncture_prosody::features::Feature;
use juncture_transcript::{Layer, Named};

use super::contours::group_colour;
use crate::window::views::cells::{Cells, FONT_SIZE, ROW_HEIGHT, Text};
use crate::window::views::scene::Scene;
use crate::window::views::theme::bold_font;
use crate::window::views::wording::{cue_text, moment, sentence};

const FILE_WIDTH: f32 = 100.0;
const SPEAKER_WIDTH: f32 = 80.0;
const TIME_WIDTH: f32 = 84.0;
const CUE_WIDTH: f32 = 104.0;
const MAKERS_WIDTH: f32 = 34.0;
const BUTTON_WIDTH: f32 = 72.0;
/// A repair has these columns in place of the cues.
const REPAIR_COLUMNS: [&str; 5] = ["Type", "Words", "Pause", "F0 reset", "Energy reset"];
/// The share of the text's width that lies to the left of the hit.
const LEFT_SHARE: f32 = 0.52;

/// Where a row's parts lie.
struct HitCells {
    file: Rect,
    speaker: Rect,
    time: Rect,
    left: Rect,
    /// The hit, and the context after it.
    right: Rect,
    cues: Vec<Rect>,
    makers: Rect,
    button: Rect,
}

impl HitCells {
    fn new(row: Rect, has_files: bool, cue_count: usize) -> Self {
        let mut cells = Cells(row);
        let file = cells.take(if has_files { FILE_WIDTH } else { 0.0 });
        let speaker = cells.take(SPEAKER_WIDTH);
        let time = cells.take(TIME_WIDTH);
        let after_text = cue_count as f32 * CUE_WIDTH + MAKERS_WIDTH + BUTTON_WIDTH;
        let text_width = (cells.0.width() - after_text).max(CUE_WIDTH);
        Self {
            file,
            speaker,
            time,
            left: cells.take(text_width * LEFT_SHARE),
            right: cells.take(text_width * (1.0 - LEFT_SHARE)),
            cues: (0..cue_count).map(|_| cells.take(CUE_WIDTH)).collect(),
            makers: cells.take(MAKERS_WIDTH),
            button: cells.take(BUTTON_WIDTH),
        }
    }
}

pub fn concordance_ui(ui: &mut Ui, scene: &Scene, state: &State, concordance: &Concordance) {
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let cells = |row: Rect| {
        HitCells::new(
            row,
            state.studied_folder().is_some(),
            headings(concordance).len(),
        )
    };
    ui.spacing_mut().item_spacing.y = 0.0;
    let (heading, _) = ui.allocate_exact_size(size, Sense::hover());
    paint_headings(ui, scene, concordance, &cells(heading));

    let area = ScrollArea::vertical().id_salt("hits").auto_shrink(false);
    area.show_rows(ui, ROW_HEIGHT, concordance.lines.len(), |ui, in_view| {
        for index in in_view {
            let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
            let row = HitRow {
                scene,
                state,
                concordance,
                line: &concordance.lines[index],
                cells: cells(rect),
            };
            row.show(
                &mut ui.new_child(UiBuilder::new().id_salt(index).max_rect(rect)),
                index,
            );
        }
    });
}

fn shows_repairs(concordance: &Concordance) -> bool {
    concordance
        .lines
        .first()
        .is_some_and(|line| line.repair.is_some())
}

fn headings(concordance: &Concordance) -> Vec<String> {
    if shows_repairs(concordance) {
        return REPAIR_COLUMNS.map(str::to_owned).to_vec();
    }
    let cues = concordance.cues.iter();
    cues.map(|feature| sentence(&feature.name().replace('_', " ")))
        .collect()
}

fn paint_headings(ui: &Ui, scene: &Scene, concordance: &Concordance, cells: &HitCells) {
    let paint = |text: &str, cell: Rect, align: Align| {
        Text::small(text, scene.palette.faint).paint(ui, cell, align);
    };
    paint("File", cells.file, Align::Min);
    paint("Speaker", cells.speaker, Align::Min);
    paint("Time", cells.time, Align::Max);
    if shows_repairs(concordance) {
        paint("Reparandum", cells.left, Align::Max);
        paint("Editing phase and repair", cells.right, Align::Min);
    } else {
        paint("Hit", cells.right, Align::Min);
    }
    for (heading, &cell) in headings(concordance).iter().zip(&cells.cues) {
        paint(heading, cell, Align::Max);
    }
    paint("By", cells.makers, Align::Max);
}

struct HitRow<'a> {
    scene: &'a Scene<'a>,
    state: &'a State,
    concordance: &'a Concordance,
    line: &'a ConcordanceLine,
    cells: HitCells,
}

impl HitRow<'_> {
    fn show(&self, ui: &mut Ui, index: usize) {
        let line = self.line;
        let palette = self.scene.palette;
        let rect = ui.max_rect();
        let response = ui.interact(rect, ui.scope_id().with("line"), Sense::CLICK);
        let whole = format!("{} {} {}", line.left, line.text, line.right);
        response.widget_info(|| {
            WidgetInfo::labeled(Role::Button, true, format!("Play: {}", whole.trim()))
        });
        let is_chosen = self.state.study.chosen.as_ref() == Some(&line.place);
        if is_chosen {
            ui.painter()
                .rect_filled(rect, 2.0, palette.tint(palette.accent, 0.14));
        } else if response.contains_pointer() || index.is_multiple_of(2) {
            ui.painter().rect_filled(rect, 2.0, palette.panel);
        }
        self.paint(ui);

        let has_button = is_chosen || response.contains_pointer();
        let place = self.cells.button.shrink2(vec2(6.0, 1.0));
        let is_opened = has_button
            && ui
                .put(place, Button::new(RichText::new("Open").size(12.0)).small())
                .clicked();
        if is_opened || response.double_clicked() {
            self.scene
                .out
                .send(Command::Study(StudyCommand::Open(index)));
        } else if response.clicked() {
            self.scene
                .out
                .send(Command::Study(StudyCommand::Play(index)));
        }
    }

    fn paint(&self, ui: &Ui) {
        let Self { line, cells, .. } = self;
        let palette = self.scene.palette;
        let faint = |text: &str, cell: Rect, align: Align| {
            Text::plain(text, palette.faint).paint(ui, cell, align)
        };
        faint(
            &self.state.work_list.name_of(&line.place.path),
            cells.file,
            Align::Min,
        );
        faint(&line.speaker, cells.speaker, Align::Min);
        faint(&moment(line.start), cells.time, Align::Max);

        faint(line.makers.letters(), cells.makers, Align::Max);
        match &line.repair {
            Some(repair) => self.paint_repair(ui, repair),
            None => self.paint_hit(ui),
        }
    }

    fn paint_repair(&self, ui: &Ui, row: &RepairRow) {
        let (palette, cells) = (self.scene.palette, &self.cells);
        let [reparandum, editing_phase, repair] = &row.texts;
        Text::plain(reparandum, palette.tag(Layer::Edit)).paint(ui, cells.left, Align::Max);
        let mut room = cells.right;
        for (text, colour) in [
            ("+", palette.tag(Layer::Ip)),
            (editing_phase, palette.tag(Layer::Filler)),
            (repair, palette.ink),
        ] {
            if !text.is_empty() {
                room = room.with_min_x(
                    Text::plain(text, colour)
                        .paint(ui, room, Align::Min)
                        .right(),
                );
            }
        }
        let parts = &row.repair;
        let lengths = format!(
            "{} + {} + {}",
            parts.reparandum.len(),
            parts.editing_phase.len(),
            parts.repair.len()
        );
        for (text, &cell) in [parts.kind.name(), &lengths].into_iter().zip(&cells.cues) {
            Text::plain(text, palette.ink).paint(ui, cell, Align::Max);
        }
        let cues = [
            (Feature::Pause, row.pause),
            (Feature::F0Reset, row.f0_reset),
            (Feature::EnergyChange, row.energy_reset),
        ];
        self.paint_cues(ui, cues.into_iter(), &cells.cues[2..]);
    }

    fn paint_hit(&self, ui: &Ui) {
        let Self { line, cells, .. } = self;
        let palette = self.scene.palette;
        Text::plain(&line.left, palette.ink).paint(ui, cells.left, Align::Max);
        let hit = Text {
            text: &line.text,
            font: bold_font(FONT_SIZE),
            colour: self.colour(),
        };
        let hit_end = hit.paint(ui, cells.right, Align::Min).right();
        Text::plain(&line.right, palette.ink).paint(
            ui,
            cells.right.with_min_x(hit_end),
            Align::Min,
        );

        let cues = self
            .concordance
            .cues
            .iter()
            .copied()
            .zip(line.cues.iter().copied());
        self.paint_cues(ui, cues, &cells.cues);
    }

    fn paint_cues(&self, ui: &Ui, cues: impl Iterator<Item = (Feature, Cue)>, cells: &[Rect]) {
        let palette = self.scene.palette;
        for ((feature, cue), &cell) in cues.zip(cells) {
            match cue {
                Ok(value) => {
                    Text::plain(&cue_text(feature, value), palette.ink).paint(ui, cell, Align::Max)
                }
                Err(why) => Text::small(why.label(), palette.faint).paint(ui, cell, Align::Max),
            };
        }
    }

    /// The colour of the hit: that of its group if there are two, and else that of its tag.
    fn colour(&self) -> Color32 {
        let palette = self.scene.palette;
        if self.concordance.overlays.len() > 1 {
            return group_colour(palette, self.line.group);
        }
        let layers = [Layer::Filler, Layer::Edit, Layer::Su];
        let layer = layers.into_iter().find(|&layer| self.line.tags.has(layer));
        layer.map_or(palette.ink, |layer| palette.tag(layer))
    }
}
