//! The File menu's commands, and what comes back from the disk.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use juncture_formats::{CONVENTIONS_FILE, Conventions};

use super::{
    adjudication, closing, colleagues, editing, exporting, jobs, models, naming, opening, picking,
    saving, studying, touring, work_list,
};
use crate::command::{File, Model};
use crate::effect::{Effect, SaveTarget, StudyExport, Target, Task};
use crate::message::{Contents, FileEvent};
use crate::state::{ClosingAction, Dialog, Edit, JobKind, OpenRequest, Purpose, State};

pub fn handle_command(state: &mut State, effects: &mut Vec<Effect>, command: File) -> Result<()> {
    match command {
        File::Pick(purpose) => picking::ask(state, effects, purpose)?,
        File::Picked(purpose, paths) => use_picked(state, effects, purpose, paths)?,
        File::Replace(purpose, path) => write(state, effects, purpose, path, true)?,
        File::Open(request) => effects.push(Effect::Examine(request)),
        File::Demo => effects.push(Effect::UnpackDemo),
        File::Original => {
            let request = opening::original_of(state.open_session()?);
            closing::close_for(state, effects, ClosingAction::Open(request));
        }
        File::ShowReading => {
            state.open_session()?;
            state.dialogs.push(Dialog::Reading);
        }
        File::ReadAgain(choices) => {
            let request = OpenRequest {
                choices,
                ..opening::original_of(state.open_session()?)
            };
            closing::close_for(state, effects, ClosingAction::Open(request));
        }
        File::KeepConventions => {
            let session = state.open_session()?;
            let report = &session.provenance.report;
            let beside = || session.source.with_file_name(CONVENTIONS_FILE);
            let file = report.conventions_file.clone().unwrap_or_else(beside);
            effects.push(Effect::KeepConventions(report.unkept.clone(), file));
        }
        File::Step(step) => work_list::step(state, effects, step),
        File::Save => saving::save(state, effects, SaveTarget::Project)?,
        File::Overwrite => saving::save(state, effects, SaveTarget::ProjectEvenIfChanged)?,
        File::Discard => closing::discard(state, effects)?,
        File::Recover(path) => closing::close_for(state, effects, ClosingAction::Recover(path)),
        File::DeleteRecoveryFile(path) => effects.push(Effect::DeleteRecoveryFile(path)),
        File::Quit => closing::close_for(state, effects, ClosingAction::Quit),
    }
    Ok(())
}

pub fn handle_event(state: &mut State, effects: &mut Vec<Effect>, event: FileEvent) -> Result<()> {
    match event {
        FileEvent::Picked(purpose, paths) => {
            picking::close_browser(state);
            if !paths.is_empty() {
                use_picked(state, effects, purpose, paths)?;
            }
        }
        FileEvent::WouldReplace(purpose, path) => {
            picking::close_browser(state);
            state.dialogs.push(Dialog::Replace(purpose, path));
        }
        FileEvent::Kept(kept) => state.dialogs.push(Dialog::Kept(kept)),
        FileEvent::NoSystemDialog(purpose) => picking::browse(state, effects, purpose),
        FileEvent::Examined(request, contents) => open(state, effects, request, contents)?,
        FileEvent::DemoUnpacked(request) => {
            closing::close_for(state, effects, ClosingAction::Open(request));
        }
        FileEvent::Opened(opened) => {
            let goal = state
                .study
                .goal
                .take()
                .filter(|goal| goal.path == opened.source);
            let adjudicates = opened.other.is_some();
            touring::begin_if_due(state, opened.is_the_demo);
            opening::begin_session(state, effects, *opened);
            if adjudicates {
                editing::edit(state, effects, &Edit::Disagreement(0))?;
            }
            if let Some(goal) = goal {
                studying::go_to(state, effects, &goal)?;
            }
        }
        FileEvent::Ambiguous(request, ambiguity) => {
            state.dialogs.push(Dialog::Choose(request, ambiguity));
        }
        FileEvent::ConventionsKept(file) => {
            let report = &mut state.open_session()?.provenance.report;
            report.unkept = Conventions::default();
            report.conventions_file = Some(file);
            work_list::refresh(state, effects);
        }
        FileEvent::Saved(saved) => {
            saving::take_saved(state, effects, saved)?;
            closing::continue_pending(state, effects);
        }
        FileEvent::SourceSeen(stamp) => colleagues::take_stamp(state, effects, stamp)?,
        FileEvent::TakenIn {
            corrections,
            copy,
            intake,
        } => colleagues::take_merged(state, effects, corrections, copy, *intake)?,
        FileEvent::NotSaved {
            cause,
            can_overwrite,
        } => state.dialogs.push(Dialog::NotSaved {
            cause,
            can_overwrite,
        }),
    }
    Ok(())
}

/// Opens what a request names. Audio joins a session that has none, and a transcript joins audio that was opened alone.
fn open(
    state: &mut State,
    effects: &mut Vec<Effect>,
    mut request: OpenRequest,
    contents: Contents,
) -> Result<()> {
    let session = state.session.as_ref();
    let lacks_audio =
        session.is_some_and(|session| !session.audio_found) && !state.jobs.runs(JobKind::Open);
    match contents {
        Contents::Folder(absolute) => {
            work_list::open_folder(state, effects, request.files.remove(0), absolute);
        }
        Contents::OnlyAudio if lacks_audio => opening::use_audio(state, effects, request.files)?,
        Contents::OnlyAudio => closing::close_for(state, effects, ClosingAction::Open(request)),
        Contents::Text => {
            if let Some(session) = session
                && session.editor.tally().words == 0
                && let [transcript] = request.files.as_slice()
                && state.work_list.place_of(transcript).is_none()
            {
                request.files.extend(session.audio_paths.clone());
            }
            closing::close_for(state, effects, ClosingAction::Open(request));
        }
    }
    Ok(())
}

fn use_picked(
    state: &mut State,
    effects: &mut Vec<Effect>,
    purpose: Purpose,
    paths: Vec<PathBuf>,
) -> Result<()> {
    let path = paths.first().context("no file was chosen")?.clone();
    match purpose {
        Purpose::OtherFolder => adjudication::compare(state, effects, path, None)?,
        Purpose::ThirdFolder => adjudication::use_third(state, effects, path)?,
        Purpose::ExportFolder(format) => {
            adjudication::check_outside_annotators_folders(state, &path)?;
            work_list::export(state, effects, format, path)?;
        }
        Purpose::Open | Purpose::Folder => effects.push(Effect::Examine(OpenRequest::new(paths))),
        Purpose::TakeIn => colleagues::take_in(state, effects, Some(path))?,
        Purpose::Anonymize => naming::write_copies(state, effects, path)?,
        Purpose::Audio => opening::use_audio(state, effects, paths)?,
        Purpose::Compare => jobs::start(state, effects, Task::CompareWithFile(path)),
        Purpose::Dictionary => models::align_with(state, effects, path)?,
        Purpose::Model => {
            models::handle_command(state, effects, Model::Use(path.display().to_string()))?
        }
        _ => write(state, effects, purpose, path, false)?,
    }
    Ok(())
}

fn write(
    state: &mut State,
    effects: &mut Vec<Effect>,
    purpose: Purpose,
    path: PathBuf,
    is_forced: bool,
) -> Result<()> {
    adjudication::check_outside_annotators_folders(state, &path)?;
    let target = Target {
        purpose,
        path,
        inputs: state.open_session()?.inputs(),
        is_forced,
    };
    match purpose {
        Purpose::Adapt => models::adapt(state, effects, target),
        Purpose::SaveAs => saving::save(state, effects, SaveTarget::Elsewhere(target)),
        Purpose::Export(format) => exporting::transcript(state, effects, format, target),
        Purpose::Figure(_) => exporting::figure(state, effects, target),
        Purpose::CleanAudio => exporting::clean_audio(state, effects, target),
        Purpose::Statistics => exporting::statistics(state, effects, target),
        Purpose::PitchTier => exporting::pitch_tier(state, effects, target),
        Purpose::Stretch => exporting::stretch(state, effects, target),
        Purpose::PageOfSelection => exporting::page_of_selection(state, effects, target),
        Purpose::Speakers => studying::export_speakers(state, effects, target),
        Purpose::Hits => studying::export_hits(state, effects, StudyExport::Hits, target),
        Purpose::F0Points => studying::export_hits(state, effects, StudyExport::F0Points, target),
        Purpose::Repairs => studying::export_hits(state, effects, StudyExport::Repairs, target),
        Purpose::Summary => studying::export_hits(state, effects, StudyExport::Summary, target),
        Purpose::Clips => studying::export_hits(state, effects, StudyExport::Clips, target),
        Purpose::HitFigure(_) => studying::export_hits(state, effects, StudyExport::Figure, target),
        Purpose::Open
        | Purpose::Folder
        | Purpose::Audio
        | Purpose::Compare
        | Purpose::TakeIn
        | Purpose::Anonymize
        | Purpose::Model
        | Purpose::Dictionary
        | Purpose::OtherFolder
        | Purpose::ThirdFolder
        | Purpose::ExportFolder(_) => bail!("no file is written for this"),
    }
}
