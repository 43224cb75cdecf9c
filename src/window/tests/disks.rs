//! Saving on a disk that is full or read-only. The test runs itself again where it may mount a small one.

use std::path::Path;
use std::process::Command;

use eframe::egui::Key;
use juncture_editor::state::Purpose;
use juncture_testing::Folder;

use super::window::{TAGGED, Window};

const CHILDS_DISK: &str = "JUNCTURE_SMALL_DISK";
const THIS_TEST: &str =
    "window::tests::disks::work_stays_in_the_window_when_the_disk_is_full_or_read_only";
const CORRECTED: &str = "{ we } ( went ) + went home /";

fn mount(options: &str, disk: &Path) {
    let mut mount = Command::new("mount");
    mount
        .args(["-t", "tmpfs", "-o", options, "small"])
        .arg(disk);
    assert!(mount.status().unwrap().success());
}

fn save_on(disk: &Path) {
    let home = Folder::new();
    mount("size=64k", disk);
    let transcript = disk.join("a.txt");
    std::fs::write(&transcript, TAGGED).unwrap();
    let mut window = Window::open(&home, &[&transcript]);
    window.keys(&[Key::S]);
    window.ctrl(Key::S);
    let saved = std::fs::read(disk.join("a.juncture")).unwrap();

    assert!(std::fs::write(disk.join("ballast"), vec![1; 1 << 20]).is_err());
    window.keys(&[Key::S, Key::D]);
    window.ctrl(Key::S);
    window.shows("The disk is full. Make room");
    assert!(window.text().starts_with(CORRECTED) && window.state().is_unsaved());
    assert_eq!(std::fs::read(disk.join("a.juncture")).unwrap(), saved);
    std::fs::remove_file(disk.join("ballast")).unwrap();
    window.click("Try again");
    assert!(!window.state().is_unsaved());

    mount("remount,ro", disk);
    window.keys(&[Key::Q]);
    window.ctrl(Key::Q);
    window.click("Save");
    window.shows("The folder is read-only. Save in another");
    window.click("Cancel");
    assert!(window.state().is_unsaved() && !window.state().closing);

    let text = window.text();
    window.pick(Purpose::SaveAs, &home.join("elsewhere.juncture"));
    drop(window);
    assert_eq!(Window::open(&home, &[&transcript]).text(), text);
}

#[test]
#[ignore = "needs unshare and mount"]
fn work_stays_in_the_window_when_the_disk_is_full_or_read_only() {
    if let Some(disk) = std::env::var_os(CHILDS_DISK) {
        return save_on(disk.as_ref());
    }
    let disk = Folder::new();
    let child = Command::new("unshare")
        .args(["--map-root-user", "--mount"])
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", THIS_TEST, "--ignored"])
        .env(CHILDS_DISK, disk.path())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&child.stdout) + String::from_utf8_lossy(&child.stderr);
    assert!(said.contains("1 passed"), "{said}");
}
