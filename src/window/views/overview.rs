//! The whole recording in one strip: its waveform, who speaks, what is left to review, and the stretch in view.

use std::ops::RangeInclusive;
use std::sync::Arc;

use eframe::egui::{
    Mesh, Painter, Rect, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};
use juncture_audio::peaks;
use juncture_editor::command::{Command, View};
use juncture_editor::state::{DOUBT, Edit};
use juncture_transcript::Word;

use super::cached::Cached;
use super::scene::Scene;

const HEIGHT: f32 = 34.0;
/// The height of the tallest bar of doubt.
const DOUBT_HEIGHT: f32 = 9.0;
/// The frame around the stretch in view is at least this wide.
const LEAST_VIEW_WIDTH: f32 = 3.0;

/// The waveform is scaled to the level that this share of the columns stay under, so that one bang does not shrink it.
const LOUD_SHARE: f32 = 0.98;
const LEAST_LOUD_LEVEL: f32 = 0.02;

pub type Cache = Cached<MeshKey, Arc<Mesh>>;

/// What the bars are drawn from.
#[derive(PartialEq)]
pub struct MeshKey {
    revision: u64,
    rect: Rect,
    dark: bool,
    seconds: f64,
    summarized_channels: usize,
}

pub fn overview_ui(ui: &mut Ui, scene: &Scene, cache: &mut Cache) {
    let size = vec2(ui.available_width(), HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Overview of the recording"));

    let painter = ui.painter();
    let border = Stroke::new(1.0, scene.palette.line);
    painter.rect(rect, 3.0, scene.palette.paper, border, StrokeKind::Inside);
    let key = MeshKey {
        revision: scene.session.editor.revision().any,
        rect,
        dark: ui.visuals().dark_mode,
        seconds: scene.session.seconds(),
        summarized_channels: scene.session.measured.peaks.len(),
    };
    let seconds = key.seconds;
    let mesh = cache.get(key, || Arc::new(bars_mesh(scene, rect)));
    painter.add(Arc::clone(mesh));
    draw_view_and_cursor(painter, scene, rect, seconds);
    follow_pointer(&response, scene, rect, seconds);
}

fn draw_view_and_cursor(painter: &Painter, scene: &Scene, rect: Rect, seconds: f64) {
    let palette = scene.palette;
    let x_of = |time: f64| rect.left() + (time / seconds) as f32 * rect.width();
    let left = x_of(scene.session.view.start);
    let right = x_of(scene.session.view.end).max(left + LEAST_VIEW_WIDTH);
    painter.rect(
        Rect::from_x_y_ranges(left..=right, rect.y_range()),
        2.0,
        palette.accent.gamma_multiply(0.15),
        Stroke::new(1.5, palette.accent),
        StrokeKind::Middle,
    );
    if let Some(time) = scene.cursor {
        painter.vline(x_of(time), rect.y_range(), Stroke::new(1.5, palette.cursor));
    }
}

/// Pressing centres the view on the pointer, and letting go selects the nearest word.
fn follow_pointer(response: &Response, scene: &Scene, rect: Rect, seconds: f64) {
    let Some(pointer) = response.interact_pointer_pos() else {
        return;
    };
    let time = f64::from((pointer.x - rect.left()) / rect.width()) * seconds;
    let half_view = scene.session.width() / 2.0;
    let centred = time - half_view..time + half_view;
    scene.out.send(Command::View(View::Show(centred)));

    let is_released = response.clicked() || response.drag_stopped();
    if is_released && let Some(id) = scene.session.editor.transcript().nearest(time) {
        scene.out.send(Command::Edit(Edit::Select(id)));
    }
}

/// The strip divided into columns, each one point wide.
struct Columns {
    count: usize,
    per_second: f64,
}

impl Columns {
    fn at(&self, time: f64) -> usize {
        ((time * self.per_second) as usize).min(self.count - 1)
    }

    fn of(&self, word: &Word) -> RangeInclusive<usize> {
        self.at(word.start)..=self.at(word.end.max(word.start))
    }
}

fn bars_mesh(scene: &Scene, rect: Rect) -> Mesh {
    let count = rect.width().max(1.0) as usize;
    let columns = Columns {
        count,
        per_second: count as f64 / scene.session.seconds(),
    };
    let inner = rect.shrink2(vec2(0.0, 2.0));
    let mut mesh = Mesh::default();
    match peak_levels(scene, &columns) {
        Some(levels) => add_waveform(&mut mesh, scene, inner, &columns, &levels),
        None => add_speech_bars(&mut mesh, scene, inner, &columns),
    }
    add_doubt_bars(&mut mesh, scene, inner, &columns);
    mesh
}

/// The loudest sample of any channel in each column, once the audio is summarized.
fn peak_levels(scene: &Scene, columns: &Columns) -> Option<Vec<f32>> {
    let measured = &scene.session.measured;
    let audio = measured
        .audio
        .as_ref()
        .filter(|_| !measured.peaks.is_empty())?;
    let step = f64::from(audio.rate()) / columns.per_second;
    let mut levels = vec![0.0_f32; columns.count];
    for (&channel, summary) in &measured.peaks {
        let extremes =
            peaks::columns(audio, Some(summary), channel, 0.0, step, columns.count).ok()?;
        for (level, [lowest, highest]) in levels.iter_mut().zip(extremes) {
            *level = level.max(highest).max(-lowest);
        }
    }
    Some(levels)
}

/// Adds the waveform, in the colour of whoever speaks. A square root lets quiet speech show beside loud.
fn add_waveform(mesh: &mut Mesh, scene: &Scene, mut rect: Rect, columns: &Columns, levels: &[f32]) {
    let palette = scene.palette;
    let mut colours = vec![palette.tint(palette.faint, 0.5); columns.count];
    for (index, speaker) in scene
        .session
        .editor
        .transcript()
        .speakers
        .iter()
        .enumerate()
    {
        for word in &speaker.words {
            colours[columns.of(word)].fill(palette.tint(palette.speaker(index), 0.75));
        }
    }
    if scene.session.editor.tally().words > 0 {
        rect.max.y -= DOUBT_HEIGHT - 2.0;
    }
    let mut sorted = levels.to_vec();
    sorted.sort_unstable_by(f32::total_cmp);
    let loud = sorted[(sorted.len() as f32 * LOUD_SHARE) as usize].max(LEAST_LOUD_LEVEL);
    for (column, (level, colour)) in levels.iter().zip(colours).enumerate() {
        let height = (rect.height() * (level / loud).sqrt().min(1.0)).max(1.0);
        let centre = pos2(rect.left() + column as f32 + 0.5, rect.center().y);
        mesh.add_colored_rect(Rect::from_center_size(centre, vec2(1.0, height)), colour);
    }
}

/// Adds a row for each speaker, which is filled where they speak.
fn add_speech_bars(mesh: &mut Mesh, scene: &Scene, rect: Rect, columns: &Columns) {
    let speakers = &scene.session.editor.transcript().speakers;
    let row_height = (rect.height() - DOUBT_HEIGHT - 1.0) / speakers.len() as f32;
    for (index, speaker) in speakers.iter().enumerate() {
        let mut speaks = vec![false; columns.count];
        for word in &speaker.words {
            speaks[columns.of(word)].fill(true);
        }
        let colour = scene.palette.tint(scene.palette.speaker(index), 0.6);
        let top = rect.top() + row_height * index as f32;
        let mut left = rect.left();
        for run in speaks.chunk_by(|before, after| before == after) {
            let size = vec2(run.len() as f32, row_height * 0.8);
            let bar = Rect::from_min_size(pos2(left, top), size);
            if run[0] {
                mesh.add_colored_rect(bar, colour);
            }
            left = bar.right();
        }
    }
}

/// Adds bars along the bottom, which grow with the errors expected among a column's doubtful words.
fn add_doubt_bars(mesh: &mut Mesh, scene: &Scene, rect: Rect, columns: &Columns) {
    let mut doubts = vec![0.0; columns.count];
    for speaker in &scene.session.editor.transcript().speakers {
        for word in &speaker.words {
            let doubt = word.doubt();
            if doubt >= DOUBT {
                doubts[columns.at(word.start)] += doubt;
            }
        }
    }
    let greatest = doubts.iter().copied().fold(1.0, f32::max);
    for (column, doubt) in doubts.into_iter().enumerate() {
        if doubt > 0.0 {
            let height = DOUBT_HEIGHT * (doubt / greatest).sqrt();
            let corner = pos2(rect.left() + column as f32, rect.bottom() - height);
            let bar = Rect::from_min_size(corner, vec2(1.5, height));
            mesh.add_colored_rect(bar, scene.palette.doubt);
        }
    }
}
