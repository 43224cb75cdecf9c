//! What was wrong with a file and where, and the diagnostics that say so.

use juncture_base::Diagnostic;

use crate::layout::problem;

/// Faults of one kind that lie closer than this many seconds count as one place.
const SAME_PLACE: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    /// Sound is lost, and the file tells how much.
    Damage,
    /// Sound is lost, and the file does not tell how much.
    UnmeasuredDamage,
    /// The file's times leave a stretch out.
    Gap,
    /// The file's times step back a little.
    Overlap,
    /// The file's times are so far off that they are not followed.
    Disorder,
    FormatChange,
    CutShort,
}

impl Fault {
    fn message(self, place: &str) -> String {
        match self {
            Self::Damage => {
                format!("the audio is damaged at {place}; silence stands for what is lost")
            }
            Self::UnmeasuredDamage => format!(
                "the audio is damaged at {place}, and the file does not say how much is lost; later times may be off"
            ),
            Self::Gap => format!("the audio has a gap at {place}; silence fills it"),
            Self::Overlap => {
                format!("the audio overlaps itself at {place}; the earlier sound is dropped")
            }
            Self::Disorder => {
                format!("the file's times are out of order at {place}; later times may be off")
            }
            Self::FormatChange => format!(
                "the sample rate or the channels change at {place}; the sound is converted to those of the start"
            ),
            Self::CutShort => format!("the audio is cut short at {place}"),
        }
    }
}

struct Place {
    fault: Fault,
    start: f64,
    end: f64,
}

#[derive(Default)]
pub struct Faults {
    places: Vec<Place>,
}

impl Faults {
    pub fn note(&mut self, fault: Fault, seconds: f64) {
        if let Some(last) = self.places.last_mut()
            && last.fault == fault
            && (seconds - last.end).abs() < SAME_PLACE
        {
            last.end = seconds;
            return;
        }
        self.places.push(Place {
            fault,
            start: seconds,
            end: seconds,
        });
    }

    /// Moves every place to the time that `moved` gives for it.
    pub fn retime(&mut self, moved: impl Fn(f64) -> f64) {
        for place in &mut self.places {
            place.start = moved(place.start);
            place.end = moved(place.end);
        }
    }

    /// One diagnostic for each kind of fault.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut told = Vec::new();
        let mut diagnostics = Vec::new();
        for first in &self.places {
            if told.contains(&first.fault) {
                continue;
            }
            told.push(first.fault);

            let alike = self.places.iter().filter(|at| at.fault == first.fault);
            let place = match alike.count() - 1 {
                0 => format!("{:.2} s", first.start),
                1 => format!("{:.2} s and in one more place", first.start),
                more => format!("{:.2} s and in {more} more places", first.start),
            };
            diagnostics.push(problem(first.fault.message(&place)));
        }
        diagnostics
    }
}
