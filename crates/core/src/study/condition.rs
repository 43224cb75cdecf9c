//! A condition on a cue, such as `pause>0.5`, `f0_end=-2..2` or `contour=fall`.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use anyhow::{Context, Result, bail, ensure};
use juncture_prosody::features::{Feature, Features};

#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub feature: Feature,
    /// The condition holds if the value lies in one of these.
    ranges: Vec<(Bound<f32>, Bound<f32>)>,
    /// The condition as the user typed it.
    pub text: String,
}

impl Condition {
    pub const SIGNS: [char; 3] = ['<', '>', '='];

    pub fn cue_named(name: &str) -> Result<Feature> {
        Feature::named(name).with_context(|| {
            let names: Vec<&str> = Feature::ALL.iter().map(|feature| feature.name()).collect();
            format!("there is no cue \"{name}\"; there are {}", names.join(", "))
        })
    }

    pub fn parse(text: &str) -> Result<Self> {
        let Some(sign_start) = text.find(Self::SIGNS) else {
            bail!("a condition is a cue, a sign and a value, such as pause>0.5 or contour=fall");
        };
        let (name, rest) = text.split_at(sign_start);
        let value = rest.trim_start_matches(Self::SIGNS);
        let sign = &rest[..rest.len() - value.len()];
        let feature = Self::cue_named(name.trim())?;

        let ranges = if feature.categories().is_empty() {
            vec![range_of(feature, sign, value.trim())?]
        } else {
            ensure!(sign == "=", "{} takes = and a name", feature.name());
            let only = |name: &str| category(feature, name).map(|at| (Included(at), Included(at)));
            value.split(',').map(only).collect::<Result<_>>()?
        };
        Ok(Self {
            feature,
            ranges,
            text: text.to_owned(),
        })
    }

    /// A missing cue meets no condition. The value counts as the tables show it, to three decimals.
    pub fn holds(&self, features: &Features) -> bool {
        let Ok(value) = features.get(self.feature) else {
            return false;
        };
        let shown = (value * 1000.0).round() / 1000.0;
        self.ranges.iter().any(|range| range.contains(&shown))
    }
}

fn category(feature: Feature, wanted: &str) -> Result<f32> {
    let names = feature.categories();
    let place = names
        .iter()
        .position(|name| name.eq_ignore_ascii_case(wanted.trim()));
    let place =
        place.with_context(|| format!("{} is one of {}", feature.name(), names.join(", ")))?;
    Ok(place as f32)
}

fn range_of(feature: Feature, sign: &str, value: &str) -> Result<(Bound<f32>, Bound<f32>)> {
    let number = |text: &str| number_in(feature, text.trim());
    let end = |text: &str| match text.trim() {
        "" => Ok(Unbounded),
        text => number(text).map(Included),
    };
    Ok(match (sign, value.split_once("..")) {
        ("=", Some((low, high))) => match (end(low)?, end(high)?) {
            (Included(low), Included(high)) if low > high => bail!("a range goes from low to high"),
            range => range,
        },
        ("=", None) => (Included(number(value)?), Included(number(value)?)),
        (">", _) => (Excluded(number(value)?), Unbounded),
        (">=", _) => (Included(number(value)?), Unbounded),
        ("<", _) => (Unbounded, Excluded(number(value)?)),
        ("<=", _) => (Unbounded, Included(number(value)?)),
        _ => bail!("the signs are <, <=, >, >= and ="),
    })
}

/// A number may have the cue's unit after it, and seconds may be given as `ms`.
fn number_in(feature: Feature, text: &str) -> Result<f32> {
    let (digits, per_unit) = match text.strip_suffix("ms") {
        Some(digits) if feature.unit() == "s" => (digits, 1000.0),
        _ => (text.strip_suffix(feature.unit()).unwrap_or(text), 1.0),
    };
    let number = digits.trim().replace('−', "-").parse::<f32>().ok();
    let number = number.filter(|number| number.is_finite());
    let number =
        number.with_context(|| format!("\"{text}\" is no number of {}", feature.unit()))?;
    Ok(number / per_unit)
}
