//! The F0 contours of a group of hits, aligned at the boundary and in each speaker's semitones.
//!
//! It keeps a histogram for each frame and a few whole contours, so its size does not grow with the hits.

use juncture_prosody::FRAME_SECONDS;
use juncture_prosody::features::Feature;

use super::counts::Makers;
use super::hits::Hit;
use super::query::Query;
use super::survey::Survey;

const BEFORE_FRAMES: usize = 70;
const AFTER_FRAMES: usize = 30;
const FRAMES: usize = BEFORE_FRAMES + 1 + AFTER_FRAMES;
/// The histograms reach this many semitones each way, in bins of this fineness.
const REACH: f32 = 30.0;
const BINS_PER_SEMITONE: f32 = 20.0;
const BINS: usize = (2.0 * REACH * BINS_PER_SEMITONE) as usize + 1;
/// Up to this many contours are kept, evenly spread over the hits.
const MOST_EXAMPLES: usize = 60;
/// A frame gets a median if at least this many of the contours have F0 there, and this share of them.
const FEWEST_CONTOURS: u32 = 3;
const LEAST_SHARE: f32 = 0.15;
/// The axis reaches this many semitones beyond the quartile bands.
const ROOM: f32 = 3.0;

/// A value for each frame, or `None` where the speaker has no F0.
type Contour = Vec<Option<f32>>;

pub struct Overlay {
    pub title: String,
    pub hits: usize,
    /// How many of the hits have any F0.
    pub contours: usize,
    pub makers: Makers,
    histograms: Vec<Vec<u32>>,
    examples: Vec<Contour>,
    /// A contour is kept as an example if its number is a multiple of this.
    stride: usize,
}

#[derive(Clone, Copy)]
pub struct Point {
    /// Seconds from the boundary.
    pub time: f32,
    pub semitones: f32,
}

/// The median and the quartiles of one frame.
#[derive(Clone, Copy)]
pub struct Spread {
    pub time: f32,
    pub lower: f32,
    pub median: f32,
    pub upper: f32,
}

impl Overlay {
    /// The seconds from the boundary at which the contours start and end.
    pub const TIME: std::ops::Range<f32> = time_of(0)..time_of(FRAMES - 1);

    pub fn new(query: &Query) -> Self {
        Self {
            title: query.title(),
            hits: 0,
            contours: 0,
            makers: Makers::default(),
            histograms: vec![vec![0; BINS]; FRAMES],
            examples: Vec::new(),
            stride: 1,
        }
    }

    /// The boundary is where the word stops sounding. A hit is drawn if its `f0_mean` is known, so that
    /// the figure's counts are those of the table.
    pub fn add(&mut self, survey: &Survey, hit: &Hit) {
        self.hits += 1;
        self.makers.join(hit.makers);
        let word = &survey.transcript.speakers[hit.id.speaker].words[hit.id.index];
        let swallowed = survey.speakers[hit.id.speaker].swallowed[hit.id.index];
        let boundary = ((word.end - f64::from(swallowed)) / FRAME_SECONDS).round() as usize;
        let pitch = &survey.pitch[hit.id.speaker].stylized;
        let height = |place: usize| pitch.at((boundary + place).checked_sub(BEFORE_FRAMES)?);
        let contour: Contour = (0..FRAMES).map(height).collect();
        if survey.features(hit.id).get(Feature::F0Mean).is_err() {
            return;
        }

        for (histogram, height) in self.histograms.iter_mut().zip(&contour) {
            if let Some(height) = height {
                let bin = ((height + REACH) * BINS_PER_SEMITONE).round() as usize;
                histogram[bin.min(BINS - 1)] += 1;
            }
        }
        if self.contours.is_multiple_of(self.stride) {
            self.examples.push(contour);
        }
        self.contours += 1;
        if self.examples.len() > MOST_EXAMPLES {
            self.examples = self.examples.drain(..).step_by(2).collect();
            self.stride *= 2;
        }
    }

    /// A caption that says how many contours are shown, and who made the tags.
    pub fn caption(&self) -> String {
        let count = if self.contours == self.hits {
            format!("n = {}", self.hits)
        } else {
            format!("n = {}, of which {} have F0", self.hits, self.contours)
        };
        format!("{count}; {}", self.makers.label())
    }

    /// The unbroken lines of the example contours.
    pub fn example_lines(&self) -> Vec<Vec<Point>> {
        let mut lines = Vec::new();
        for contour in &self.examples {
            let points = contour.iter().enumerate().map(|(place, height)| {
                Some(Point {
                    time: time_of(place),
                    semitones: (*height)?,
                })
            });
            lines.extend(unbroken(points.collect()));
        }
        lines
    }

    /// The unbroken stretches of frames that have enough contours.
    pub fn bands(&self) -> Vec<Vec<Spread>> {
        unbroken((0..FRAMES).map(|place| self.spread_at(place)).collect())
    }

    fn spread_at(&self, place: usize) -> Option<Spread> {
        let histogram = &self.histograms[place];
        let total: u32 = histogram.iter().sum();
        if total < FEWEST_CONTOURS || (total as f32) < LEAST_SHARE * self.contours as f32 {
            return None;
        }
        let quantile = |share: f32| {
            let mut so_far = 0;
            let bin = histogram.iter().position(|&count| {
                so_far += count;
                so_far as f32 >= share * total as f32
            });
            bin.unwrap_or(0) as f32 / BINS_PER_SEMITONE - REACH
        };
        Some(Spread {
            time: time_of(place),
            lower: quantile(0.25),
            median: quantile(0.5),
            upper: quantile(0.75),
        })
    }

    /// The semitones that an axis for all the groups has to span.
    pub fn common_range(overlays: &[Self]) -> std::ops::Range<f32> {
        let mut range = -ROOM..ROOM;
        for overlay in overlays {
            let bands = overlay.bands().concat();
            let mut heights: Vec<f32> = bands.iter().flat_map(|at| [at.lower, at.upper]).collect();
            if heights.is_empty() {
                heights.extend(overlay.examples.iter().flatten().flatten());
            }
            for height in heights {
                range = range.start.min(height - ROOM)..range.end.max(height + ROOM);
            }
        }
        range.start.floor()..range.end.ceil()
    }
}

const fn time_of(place: usize) -> f32 {
    (place as f32 - BEFORE_FRAMES as f32) * FRAME_SECONDS as f32
}

/// The runs of two or more items without a gap.
fn unbroken<T: Copy>(items: Vec<Option<T>>) -> Vec<Vec<T>> {
    let runs = items.split(Option::is_none).filter(|run| run.len() > 1);
    runs.map(|run| run.iter().flatten().copied().collect())
        .collect()
}
