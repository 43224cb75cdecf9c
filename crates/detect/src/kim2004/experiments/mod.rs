//! The thesis's experiments (§4.5, §4.6 and §5.3). Each reports lines of slot error rates on `dev`.

mod class_sets;
mod groups;
mod rules;
mod selection;

use super::boundary::Boundaries;
use super::prepared::{Prepared, Report};
use super::regions::Regions;

pub fn run(prepared: &Prepared, boundaries: &Boundaries, regions: &Regions, report: Report) {
    selection::run(prepared, report);
    class_sets::run(prepared, report);
    rules::run(prepared, boundaries, regions, report);
}
