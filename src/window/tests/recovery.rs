//! Recovery files: who may read them, and that they work on a drive without locks.

use std::os::unix::fs::PermissionsExt;

use eframe::egui::Key;
use juncture_testing::Folder;

use super::window::{TAGGED, Window};

/// Makes a correction, closes the window without saving, and returns the corrected text.
fn leave_unsaved_work(folder: &Folder) -> String {
    let mut window = Window::on_text(folder, TAGGED);
    window.keys(&[Key::F]);
    window.text()
}

#[test]
fn only_their_owner_can_read_recovery_files() {
    let folder = Folder::new();
    leave_unsaved_work(&folder);
    let files = juncture_base::files::walk(&folder.home().join("recovery")).unwrap();
    assert_eq!(files.len(), 2);
    for path in files {
        let mode = path.metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o600, "{path:?}");
    }
}

/// The test runs itself again under strace, which makes every `flock` fail as it does on some network drives.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs strace"]
fn unsaved_work_is_offered_again_on_a_drive_without_locks() {
    const IS_CHILD: &str = "JUNCTURE_WITHOUT_LOCKS";
    const THIS_TEST: &str =
        "window::tests::recovery::unsaved_work_is_offered_again_on_a_drive_without_locks";

    if std::env::var_os(IS_CHILD).is_some() {
        let folder = Folder::new();
        let probe = std::fs::File::open(folder.write("probe", "")).unwrap();
        assert!(probe.try_lock().is_err(), "locks still work");
        let text = leave_unsaved_work(&folder);
        let mut window = Window::open(&folder, &[]);
        window.click("Recover");
        assert_eq!(window.text(), text);
        return;
    }
    let child = std::process::Command::new("strace")
        .args(["-f", "-e", "trace=flock", "-e", "inject=flock:error=ENOLCK"])
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", THIS_TEST, "--ignored"])
        .env(IS_CHILD, "1")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&child.stdout) + String::from_utf8_lossy(&child.stderr);
    assert!(said.contains("1 passed"), "{said}");
}
