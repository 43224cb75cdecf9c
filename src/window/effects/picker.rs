//! The system's file dialog, and what becomes of the paths that any file dialog returns.

use std::path::PathBuf;
use std::pin::Pin;

use anyhow::{Context, Result};
use juncture_base::files;
use juncture_editor::effect::PickRequest;
use juncture_editor::message::{Event, FileEvent};
use juncture_editor::state::Purpose;
use rfd::{AsyncFileDialog, FileHandle};

use super::threads::Work;

/// The folder and the name that a file dialog starts with.
pub struct DialogStart {
    pub folder: PathBuf,
    /// The name for a file that is written.
    pub name: Option<String>,
}

pub fn dialog_start(picking: &PickRequest) -> DialogStart {
    let Some(near) = &picking.near else {
        return DialogStart {
            folder: std::env::current_dir().unwrap_or_default(),
            name: None,
        };
    };
    let project = files::resolved(&near.project);
    let folder = project.parent().unwrap_or(&project).to_owned();
    if picking.purpose.is_a_folder() && picking.purpose != Purpose::Folder {
        // The folder to be chosen has to lie outside the open one, so the dialog starts one level up.
        let folder = folder.parent().unwrap_or(&folder).to_owned();
        return DialogStart { folder, name: None };
    }
    let Some(ending) = picking.purpose.ending() else {
        return DialogStart { folder, name: None };
    };
    // The demo and recordings lie in Juncture's own folder, where a person would not find an export again.
    let is_hidden = folder.starts_with(files::resolved(&files::home()));
    let folder = std::env::home_dir().filter(|_| is_hidden).unwrap_or(folder);
    let mut name = format!("{}.{ending}", files::stem(&project));
    let is_the_source = files::same_file(&folder.join(&name), &near.source);
    if is_the_source && picking.purpose != Purpose::SaveAs {
        name = format!("{}.tagged.{ending}", files::stem(&project));
    }
    DialogStart {
        folder,
        name: Some(name),
    }
}

type PickedFiles = Pin<Box<dyn Future<Output = Option<Vec<FileHandle>>> + Send>>;

/// Makes the dialog, and returns the work of waiting for it. macOS wants it made on the window's thread.
pub fn ask_the_system(picking: &PickRequest) -> Work {
    let purpose = picking.purpose;
    let start = dialog_start(picking);
    let dialog = AsyncFileDialog::new()
        .set_title(purpose.title())
        .set_directory(start.folder);
    let answer: PickedFiles = if let Some(name) = start.name {
        let file = dialog.set_file_name(name).save_file();
        Box::pin(async { Some(vec![file.await?]) })
    } else if purpose.is_a_folder() {
        Box::pin(dialog.pick_folders())
    } else {
        Box::pin(dialog.pick_files())
    };

    Box::new(move |worker| {
        if !has_a_dialog() {
            worker.send(Event::File(FileEvent::NoSystemDialog(purpose)));
            return Ok(());
        }
        let event = match pollster::block_on(answer) {
            Some(files) => {
                let paths = files.iter().map(|file| file.path().to_owned());
                check_picked(purpose, paths.collect(), ReplaceQuestion::WasAsked)?
            }
            None => FileEvent::Picked(purpose, Vec::new()),
        };
        worker.send(Event::File(event));
        Ok(())
    })
}

#[cfg(any(windows, target_os = "macos"))]
fn has_a_dialog() -> bool {
    true
}

/// rfd asks the desktop's portal, and then zenity. If neither is there, it answers as if a person had cancelled.
#[cfg(not(any(windows, target_os = "macos")))]
fn has_a_dialog() -> bool {
    let ask_the_portal = async {
        let bus = zbus::Connection::session().await?;
        let (name, path) = (
            "org.freedesktop.portal.Desktop",
            "/org/freedesktop/portal/desktop",
        );
        let property = ("org.freedesktop.portal.FileChooser", "version");
        bus.call_method(
            Some(name),
            path,
            Some("org.freedesktop.DBus.Properties"),
            "Get",
            &property,
        )
        .await
    };
    let programs = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&programs).any(|folder| folder.join("zenity").is_file())
        || pollster::block_on(ask_the_portal).is_ok()
}

/// Whether the dialog itself asks before it returns the name of an existing file to write.
#[derive(Clone, Copy, PartialEq)]
pub enum ReplaceQuestion {
    WasAsked,
    WasNotAsked,
}

/// Completes a typed name, and makes sure that chosen files can be read.
pub fn check_picked(
    purpose: Purpose,
    paths: Vec<PathBuf>,
    question: ReplaceQuestion,
) -> Result<FileEvent> {
    if purpose.ending().is_some()
        && let [typed] = paths.as_slice()
    {
        let path = purpose.complete(typed.clone());
        let was_asked = question == ReplaceQuestion::WasAsked && path == *typed;
        if path.exists() && !was_asked {
            return Ok(FileEvent::WouldReplace(purpose, path));
        }
        return Ok(FileEvent::Picked(purpose, vec![path]));
    }
    for path in &paths {
        if !path.is_dir() {
            std::fs::File::open(path).with_context(|| path.display().to_string())?;
        }
    }
    Ok(FileEvent::Picked(purpose, paths))
}

#[cfg(test)]
mod tests {
    use juncture_testing::Folder;

    use super::*;

    #[test]
    fn a_name_that_gets_its_extension_replaces_nothing_unasked() {
        let folder = Folder::new();
        let typed = folder.join("mine");
        let completed = folder.join("mine.juncture");
        let save_as = |path: &PathBuf| {
            check_picked(
                Purpose::SaveAs,
                vec![path.clone()],
                ReplaceQuestion::WasAsked,
            )
            .unwrap()
        };

        assert!(matches!(save_as(&typed), FileEvent::Picked(_, paths) if paths[0] == completed));
        std::fs::write(&completed, "").unwrap();
        assert!(matches!(save_as(&typed), FileEvent::WouldReplace(_, path) if path == completed));
        assert!(matches!(save_as(&completed), FileEvent::Picked(..)));
    }
}
