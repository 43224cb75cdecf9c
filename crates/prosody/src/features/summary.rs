//! The lowest, the mean and the highest of some values.

use crate::missing::{Cue, Missing};

pub struct Summary {
    pub min: Cue,
    pub mean: Cue,
    pub max: Cue,
}

impl Summary {
    pub fn missing(why: Missing) -> Self {
        Self {
            min: Err(why),
            mean: Err(why),
            max: Err(why),
        }
    }

    pub fn of(values: impl Iterator<Item = f32>, if_none: Missing) -> Self {
        let mut min = f32::MAX;
        let mut max = f32::MIN;
        let mut sum = 0.0;
        let mut count = 0_usize;
        for value in values {
            min = min.min(value);
            max = max.max(value);
            sum += value;
            count += 1;
        }
        if count == 0 {
            return Self::missing(if_none);
        }
        Self {
            min: Ok(min),
            mean: Ok(sum / count as f32),
            max: Ok(max),
        }
    }
}
