//! How words and their tags look and respond, in every view. Each kind of tag has a shape as well as a colour.
//!
//! A machine's tag is outlined, and one that a person set or confirmed is solid.

mod badge;
mod chip;
mod clicks;
mod description;
mod direction;
mod highlight;
mod tag_colours;
mod word_box;

pub use badge::badges;
pub use chip::{CHIP_HEIGHT, ChipRoom, chip_ui, directed_chip_ui};
pub use clicks::respond;
pub use description::{describe, describe_marks, filler_sign};
pub use direction::{as_drawn, from_left_to_right, run_leftward, runs_leftward, wrapped_ui};
pub use highlight::Highlight;
pub use word_box::{draw_word_box, region_layer};
