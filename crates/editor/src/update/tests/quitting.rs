//! Quitting while something is unsaved or still being written.

use juncture_base::{Diagnostic, DiagnosticKind};

use super::*;
use crate::state::Kept;

fn start_export(harness: &mut EditorHarness) -> JobId {
    let purpose = Purpose::Export(Format::named("textgrid").unwrap());
    harness.file(File::Picked(purpose, vec!["out".into()]));
    harness.started(JobKind::Export).unwrap()
}

#[test]
fn cancel_stops_an_export_without_an_error() {
    let mut harness = tagged();
    let export = start_export(&mut harness);
    harness.command(Command::Model(Model::Cancel));
    assert!(matches!(harness.effects[..], [Effect::Stop(id)] if id == export));
    harness.send(Message::JobEnded(export, Err(anyhow!("cancelled"))));
    assert!(harness.state.dialogs.is_empty());
}

#[test]
fn quit_waits_for_every_export_and_adaptation() {
    let mut harness = tagged();
    let export = start_export(&mut harness);
    harness.file(File::Picked(Purpose::Adapt, vec!["own.model".into()]));
    let adaptation = harness.started(JobKind::Adapt).unwrap();

    harness.file(File::Quit);
    assert!(!harness.closes());
    harness.send(Message::JobEnded(export, Ok(())));
    assert!(!harness.closes());
    assert!(matches!(harness.state.dialogs[..], [Dialog::WaitingToQuit]));
    harness.send(Message::JobEnded(adaptation, Ok(())));
    assert!(harness.closes());
}

#[test]
fn an_export_that_is_stopped_lets_quit_go_on_to_the_unsaved_work() {
    let mut harness = tagged();
    harness.edit(Edit::Su(SuType::Question));
    let export = start_export(&mut harness);
    harness.file(File::Quit);
    harness.command(Command::Model(Model::Cancel));
    harness.send(Message::JobEnded(export, Err(anyhow!("cancelled"))));
    assert!(!harness.closes());
    assert!(matches!(harness.state.dialogs[..], [Dialog::Unsaved]));
}

#[test]
fn a_failed_export_calls_quit_off() {
    let mut harness = tagged();
    let export = start_export(&mut harness);
    harness.file(File::Quit);
    harness.send(Message::JobEnded(export, Err(anyhow!("the disk is full"))));
    assert!(!harness.closes());
    assert!(matches!(harness.state.dialogs[..], [Dialog::Error(_)]));
}

fn refusal(purpose: Purpose) -> Event {
    Event::File(FileEvent::Kept(Kept {
        purpose,
        path: "out".into(),
        refusal: Diagnostic::new(DiagnosticKind::FileKept, "not overwritten"),
        free_path: "out-2".into(),
        can_replace: true,
    }))
}

#[test]
fn a_refused_export_calls_quit_off() {
    let mut harness = tagged();
    let export = start_export(&mut harness);
    harness.file(File::Quit);
    harness.send(Message::FromJob(export, refusal(Purpose::CleanAudio)));
    harness.send(Message::JobEnded(export, Ok(())));
    assert!(!harness.closes());
    assert!(matches!(harness.state.dialogs[..], [Dialog::Kept(_)]));
}

#[test]
fn quit_goes_on_after_the_work_is_saved_under_a_proposed_name() {
    let mut harness = tagged();
    harness.edit(Edit::Su(SuType::Question));
    harness.file(File::Quit);
    harness.command(Command::Answer(Answer::Close));
    harness.event(refusal(Purpose::SaveAs));
    harness.send(Message::Frame);
    harness.command(Command::Answer(Answer::Close));
    report_saved(&mut harness);
    assert!(harness.closes());
}

fn report_saved(harness: &mut EditorHarness) {
    harness.event(Event::File(FileEvent::Saved(Saved {
        project: Project::default(),
        corrections: harness.editor().revision().corrections,
        setting_to_store: SettingChange::Recent(Vec::new()),
    })));
}

#[test]
fn quit_goes_on_only_once_the_work_is_saved() {
    let mut harness = tagged();
    harness.edit(Edit::Su(SuType::Question));
    harness.file(File::Quit);
    harness.command(Command::Answer(Answer::Close));
    harness.file(File::Save);
    assert!(matches!(harness.effects[..], [Effect::Save(_)]));
    report_saved(&mut harness);
    assert!(harness.closes());
}

#[test]
fn a_quit_that_was_called_off_does_not_follow_a_later_save() {
    let mut harness = tagged();
    harness.edit(Edit::Su(SuType::Question));
    harness.state.dialogs.push(Dialog::Channels);
    harness.file(File::Quit);
    harness.command(Command::Answer(Answer::Close));
    harness.send(Message::Frame);
    report_saved(&mut harness);
    assert!(!harness.closes());
}
