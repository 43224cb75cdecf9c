//! A line of running text, as far as it has been taken apart.

use super::stamps::Stamp;
use crate::clock::later;
use crate::parsed::Place;

pub struct ParsedLine<'a> {
    pub place: Place,
    pub start: Option<f64>,
    pub end: Option<f64>,
    pub name: Option<&'a str>,
    pub text: &'a str,
}

impl<'a> ParsedLine<'a> {
    pub fn take(&mut self, stamp: Stamp<'a>) {
        self.start = Some(stamp.start);
        self.end = later(self.end, stamp.end);
        self.text = stamp.rest;
    }
}
