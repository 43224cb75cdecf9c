//! Opens the window on the desktop.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use eframe::egui::{Vec2, ViewportBuilder, vec2};
use winit::dpi::{LogicalSize, PhysicalPosition};
use winit::window::Window;

use super::shell::App;

const NO_DISPLAY: &str = "`juncture detect TRANSCRIPT` tags a file without a window";
const GETTING_OPENGL: &str = if cfg!(windows) {
    "Install the driver of the graphics card from its maker, or the OpenGL Compatibility Pack from the Microsoft Store. \
     On a remote desktop or a virtual machine, put the files opengl32.dll and libgallium_wgl.dll of Mesa for Windows \
     beside juncture.exe"
} else {
    "Install Mesa, which can draw without a graphics card: on Debian, libgl1, libegl1 and libgl1-mesa-dri"
};
const ICON: &[u8] = include_bytes!("../../assets/icon.png");

/// The size of the window's inside, in points.
const USUAL_SIZE: Vec2 = vec2(1280.0, 800.0);
const SMALLEST_SIZE: Vec2 = vec2(900.0, 560.0);
/// Room for the window's frame and title, and for the desktop's own bars. No system is asked how large those
/// are, since not all of them tell.
const ROOM_AROUND: Vec2 = vec2(40.0, 130.0);

pub fn run(files: Vec<PathBuf>) -> Result<()> {
    ensure!(has_display(), "there is no display; {NO_DISPLAY}");
    let viewport = ViewportBuilder::default()
        .with_app_id("juncture")
        .with_inner_size(USUAL_SIZE)
        .with_min_inner_size(SMALLEST_SIZE)
        .with_icon(eframe::icon_data::from_png_bytes(ICON)?);
    let options = eframe::NativeOptions {
        viewport,
        // The picture tests bring in a second renderer, which would otherwise be preferred.
        renderer: eframe::Renderer::Glow,
        event_loop_builder: Some(Box::new(leave_quit_to_the_window)),
        ..eframe::NativeOptions::default()
    };
    let make_app: eframe::AppCreator = Box::new(|setup| {
        let app = App::new(&setup.egui_ctx, juncture_base::files::home(), files);
        if let Some(window) = setup.winit_window() {
            fit_to_screen(window, app.state.settings.window_size.map(Vec2::from));
        }
        Ok(Box::new(app))
    });
    eframe::run_native("Juncture", options, make_app).map_err(|error| match error {
        eframe::Error::Glutin(_)
        | eframe::Error::NoGlutinConfigs(..)
        | eframe::Error::OpenGL(_) => {
            anyhow!(
                "the window needs OpenGL 2, which this computer does not offer. {GETTING_OPENGL}"
            )
        }
        _ => anyhow!("the window cannot open ({error}); {NO_DISPLAY}"),
    })
}

fn has_display() -> bool {
    let needs_a_server = cfg!(all(unix, not(target_os = "macos")));
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    !needs_a_server || is_set("DISPLAY") || is_set("WAYLAND_DISPLAY")
}

/// The standard menu of macOS takes Cmd+Q and ends the program without asking. Without it, the key comes to us.
#[cfg(target_os = "macos")]
fn leave_quit_to_the_window(builder: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {
    use winit::platform::macos::EventLoopBuilderExtMacOS;
    builder.with_default_menu(false);
}

#[cfg(not(target_os = "macos"))]
fn leave_quit_to_the_window(_: &mut eframe::EventLoopBuilder<eframe::UserEvent>) {}

/// Gives the window the size that it last had. On a small screen, shrinks it so that all of it is in sight.
fn fit_to_screen(window: &Window, last_size: Option<Vec2>) {
    // Wayland names no monitor for a window that is not shown yet.
    let any_monitor = || window.available_monitors().next();
    let Some(monitor) = window.current_monitor().or_else(any_monitor) else {
        return;
    };
    let screen: LogicalSize<f32> = monitor.size().to_logical(monitor.scale_factor());
    let screen = vec2(screen.width, screen.height);
    let size = size_on(screen, last_size);
    if size == USUAL_SIZE {
        return;
    }

    let logical = |size: Vec2| LogicalSize::new(size.x, size.y);
    window.set_min_inner_size(Some(logical(SMALLEST_SIZE.min(size))));
    // If the system answers later, its answer comes as an ordinary resize.
    let _ = window.request_inner_size(logical(size));

    // The position is that of the frame, whose title takes some of the room above.
    let margin = (screen - size) / vec2(2.0, 4.0) * monitor.scale_factor() as f32;
    let corner = monitor.position();
    window.set_outer_position(PhysicalPosition::new(
        corner.x + margin.x as i32,
        corner.y + margin.y as i32,
    ));
}

fn size_on(screen: Vec2, last_size: Option<Vec2>) -> Vec2 {
    let available = screen - ROOM_AROUND;
    // A screen without a plausible size is a virtual one.
    if available.min_elem() <= 0.0 {
        return USUAL_SIZE;
    }
    match last_size {
        Some(size) if size.x <= screen.x && size.y <= screen.y => {
            size.max(SMALLEST_SIZE.min(available))
        }
        _ => USUAL_SIZE.min(available),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_window_leaves_room_on_a_small_screen() {
        assert_eq!(size_on(vec2(1920.0, 1080.0), None), USUAL_SIZE);
        assert_eq!(size_on(vec2(1280.0, 800.0), None), vec2(1240.0, 670.0));
        assert_eq!(size_on(vec2(1366.0, 768.0), None), vec2(1280.0, 638.0));
        assert_eq!(size_on(Vec2::ZERO, None), USUAL_SIZE);
    }

    #[test]
    fn the_window_has_its_last_size_if_the_screen_has_room_for_it() {
        let last_size = Some(vec2(1700.0, 950.0));
        assert_eq!(Some(size_on(vec2(1920.0, 1080.0), last_size)), last_size);
        assert_eq!(size_on(vec2(1366.0, 768.0), last_size), vec2(1280.0, 638.0));
    }
}
