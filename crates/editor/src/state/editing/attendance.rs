//! Who is at work, and for how long they have been.

use juncture_transcript::Signature;

use super::change::Change;
use super::editor::Editor;

#[derive(Default)]
pub struct Attendance {
    /// Without a name, nothing is recorded.
    pub name: String,
    /// Seconds of work that the transcript has not been told of.
    pub unbooked: f64,
}

impl Editor {
    /// Adds the time worked to the transcript, and returns the annotator's signature.
    pub fn book_time(&mut self) -> Option<Signature> {
        let seconds = std::mem::take(&mut self.attendance.unbooked);
        if self.attendance.name.is_empty() {
            return None;
        }
        let mut annotators = self.transcript().annotators.clone();
        let signature = annotators.book(&self.attendance.name, seconds);
        self.record(Change::Annotators(annotators));
        signature
    }
}
