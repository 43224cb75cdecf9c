//! Quitting while something is unsaved or still being written.

use super::*;

#[test]
fn cancel_stops_an_export_without_an_error() {
    let mut desk = Desk::tagged();
    let export = desk.start_export();
    desk.command(Command::Model(Model::Cancel));
    assert!(matches!(desk.effects[..], [Effect::Stop(id)] if id == export));
    desk.send(Message::JobEnded(export, Err(anyhow!("cancelled"))));
    assert!(desk.state.dialogs.is_empty());
}

#[test]
fn quit_waits_for_every_export_and_adaptation() {
    let mut desk = Desk::tagged();
    let export = desk.start_export();
    desk.file(File::Picked(Purpose::Adapt, vec!["own.model".into()]));
    let adaptation = desk.started(JobKind::Adapt).unwrap();

    desk.file(File::Quit);
    assert!(!desk.closes());
    desk.send(Message::JobEnded(export, Ok(())));
    assert!(!desk.closes());
    assert!(matches!(desk.state.dialogs[..], [Dialog::WaitingToQuit]));
    desk.send(Message::JobEnded(adaptation, Ok(())));
    assert!(desk.closes());
}

#[test]
fn an_export_that_is_stopped_lets_quit_go_on_to_the_unsaved_work() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    let export = desk.start_export();
    desk.file(File::Quit);
    desk.command(Command::Model(Model::Cancel));
    desk.send(Message::JobEnded(export, Err(anyhow!("cancelled"))));
    assert!(!desk.closes());
    assert!(matches!(desk.state.dialogs[..], [Dialog::Unsaved]));
}

#[test]
fn a_failed_export_calls_quit_off() {
    let mut desk = Desk::tagged();
    let export = desk.start_export();
    desk.file(File::Quit);
    desk.send(Message::JobEnded(export, Err(anyhow!("the disk is full"))));
    assert!(!desk.closes());
    assert!(matches!(desk.state.dialogs[..], [Dialog::Error(_)]));
}

fn report_saved(desk: &mut Desk) {
    desk.event(Event::File(FileEvent::Saved(Saved {
        project: Project::default(),
        corrections: desk.session().editor.revision().corrections,
        reminder: SettingChange::Recent(Vec::new()),
    })));
}

#[test]
fn quit_goes_on_only_once_the_work_is_saved() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    desk.file(File::Quit);
    desk.command(Command::Answer(Answer::Close));
    desk.file(File::Save);
    assert!(matches!(desk.effects[..], [Effect::Save(_)]));
    report_saved(&mut desk);
    assert!(desk.closes());
}

#[test]
fn a_quit_that_was_called_off_does_not_follow_a_later_save() {
    let mut desk = Desk::tagged();
    desk.edit(Edit::Su(SuType::Question));
    desk.state.dialogs.push(Dialog::Speakers);
    desk.file(File::Quit);
    desk.command(Command::Answer(Answer::Close));
    desk.send(Message::Frame);
    report_saved(&mut desk);
    assert!(!desk.closes());
}
