//! Puts each packet's sound at the time that its container gives, and notes what does not fit.
//!
//! A file is one recording, or several that were joined. Each has its own clock, which starts at 0
//! with the encoder's delay. All times that are passed in are seconds on that clock.

use anyhow::{Result, bail};
use juncture_base::Diagnostic;

use super::faults::{Fault, Faults};
use super::lookahead::Lookahead;
use super::output::Output;
use super::sound::Sound;
use crate::input::Unsupported;
use crate::layout::{MAX_SECONDS, Uncompressed};

/// Recorders round their time stamps, or take them from a wall clock. Within this many seconds,
/// the count of samples is trusted over the stamp.
const JITTER: f64 = 0.03;
/// A step back of more seconds than this is a wrong stamp, and no reason to drop sound.
const MAX_OVERLAP: f64 = 1.0;
/// A stamp that comes back from further off than this many seconds was damaged, and says nothing of its recorder.
const MAX_WANDER: f64 = 1.0;
/// The first packet after damage may be half damaged itself, and have the wrong length.
const EXACT_STAMPS_AFTER_DAMAGE: u8 = 2;

pub struct Timeline {
    /// The output is created when the first sound tells its rate and channels.
    output: Option<Output>,
    lookahead: Lookahead,
    faults: Faults,
    diagnostics: Vec<Diagnostic>,
    /// Where in the output the present recording starts.
    start: f64,
    delay: f64,
    /// The time of the next sample that is written.
    clock: f64,
    /// Whether the clock was set since the output was last written.
    has_jumped: bool,
    /// How many of the next time stamps are followed exactly, because they come after a start or a
    /// loss.
    exact_stamps: u8,
    is_damaged: bool,
    /// The length of the latest gap. If its stamp was wrong, the next stamps take it back.
    last_gap: f64,
    /// The furthest that the stamps have been off and come back, in seconds.
    widest_wander: f64,
}

impl Default for Timeline {
    fn default() -> Self {
        Self {
            output: None,
            lookahead: Lookahead::default(),
            faults: Faults::default(),
            diagnostics: Vec::new(),
            start: 0.0,
            delay: 0.0,
            clock: 0.0,
            has_jumped: false,
            exact_stamps: 1,
            is_damaged: false,
            last_gap: 0.0,
            widest_wander: 0.0,
        }
    }
}

impl Timeline {
    /// Starts a recording after those so far. Its first `delay` seconds are dropped.
    pub fn begin(&mut self, delay: f64) -> Result<()> {
        self.flush()?;
        self.start = self.now();
        self.delay = delay;
        self.clock = 0.0;
        self.exact_stamps = 1;
        self.is_damaged = false;
        self.last_gap = 0.0;
        Ok(())
    }

    /// The time at which the packets so far end.
    pub fn clock(&self) -> f64 {
        self.clock + self.lookahead.seconds() + self.lookahead.last_offset(self.clock)
    }

    /// Adds a packet's sound, which is `None` if it is damaged. Without a `time`, it follows the
    /// last packet.
    pub fn add(&mut self, time: Option<f64>, sound: Option<Sound>) -> Result<()> {
        let Some(sound) = sound else {
            return self.note(Fault::Damage);
        };
        if sound.frames() > 0 {
            self.lookahead.push(time, sound);
        }
        self.write_packets(false)
    }

    /// Writes the packets that still wait, because no later stamp will tell more about them.
    fn flush(&mut self) -> Result<()> {
        self.write_packets(true)
    }

    fn write_packets(&mut self, is_end: bool) -> Result<()> {
        while self.place_next_packet(is_end)
            && let Some(sound) = self.lookahead.pop()
        {
            self.write(sound)?;
        }
        Ok(())
    }

    /// Sets the clock for the first packet that waits. Returns false if that takes more packets to decide.
    fn place_next_packet(&mut self, is_end: bool) -> bool {
        let Some(stamp) = self.lookahead.first_stamp() else {
            return true;
        };
        self.is_damaged = false;
        if self.exact_stamps > 0 {
            self.exact_stamps -= 1;
            self.follow(stamp);
            return true;
        }
        let step = (stamp - self.clock).abs();
        if step <= JITTER {
            return true;
        }

        let offset = self.lookahead.common_offset(self.clock);
        if offset.abs() <= JITTER {
            if step <= MAX_WANDER {
                self.widest_wander = self.widest_wander.max(step);
            }
            return true;
        }
        let is_full = self.lookahead.is_full();
        if !is_full && !is_end {
            return false;
        }
        // An offset like those that came back may only have lacked the time to, because the end or a real gap came first.
        let growth = self.lookahead.last_offset(self.clock) - offset;
        let has_had_time = is_full && growth.abs() <= self.widest_wander;
        if has_had_time || offset.abs() > self.widest_wander + JITTER {
            let time = self.clock + offset;
            if self.is_plausible(time) {
                let fault = if offset > 0.0 {
                    Fault::Gap
                } else {
                    Fault::Overlap
                };
                self.faults.note(fault, self.now());
            }
            self.follow(time);
        }
        true
    }

    fn write(&mut self, mut sound: Sound) -> Result<()> {
        let now = self.now();
        let seconds = sound.seconds();
        sound.skip(self.delay - self.clock);
        self.clock += seconds;

        let output = match &mut self.output {
            Some(output) => output,
            None => self.output.insert(Output::new(
                sound.rate,
                sound.channels.len(),
                sound.exceeds_16_bits,
            )?),
        };
        if std::mem::take(&mut self.has_jumped) {
            output.resize(now)?;
        }
        if output.is_format_change(&sound) {
            self.faults.note(Fault::FormatChange, now);
        }
        output.append(sound)
    }

    /// Notes a fault at the present time. After damage, the next times are followed exactly.
    pub fn note(&mut self, fault: Fault) -> Result<()> {
        self.flush()?;
        self.faults.note(fault, self.now());
        if matches!(fault, Fault::Damage | Fault::UnmeasuredDamage) {
            self.exact_stamps = EXACT_STAMPS_AFTER_DAMAGE;
            self.is_damaged = true;
        }
        Ok(())
    }

    /// Keeps a diagnostic that has no time for the result. One that joined files repeat is kept once.
    pub fn report(&mut self, diagnostic: Option<Diagnostic>) {
        let new = diagnostic.filter(|diagnostic| !self.diagnostics.contains(diagnostic));
        self.diagnostics.extend(new);
    }

    /// Drops the encoder's padding after `time`. If the last packets were lost, silence lasts to it.
    pub fn end_at(&mut self, time: f64) -> Result<()> {
        // An offset that is not followed must not move the end either.
        let stamped = self.clock();
        self.flush()?;
        let time = time + (self.clock - stamped);
        if (time < self.clock || self.is_damaged) && self.is_plausible(time) {
            self.jump_to(time);
        }
        Ok(())
    }

    /// The decoded sound, with a diagnostic for each kind of fault.
    pub fn finish(self) -> Result<Uncompressed> {
        self.finish_retimed(|time| time)
    }

    /// Like [`Self::finish`], for sound that will be edited. `retime` gives a fault's time after
    /// the edits.
    pub fn finish_retimed(mut self, retime: impl Fn(f64) -> f64) -> Result<Uncompressed> {
        self.flush()?;
        let end = self.now();
        let Some(mut output) = self.output else {
            if self.is_damaged {
                bail!(Unsupported("sound that is this damaged or unusual".into()));
            }
            bail!("the file ends before any sound");
        };
        if self.has_jumped {
            output.resize(end)?;
        }
        self.faults.retime(retime);
        Ok(output
            .finish()?
            .with(self.diagnostics)
            .with(self.faults.diagnostics()))
    }

    /// The present time in the output.
    fn now(&self) -> f64 {
        self.start + (self.clock - self.delay).max(0.0)
    }

    fn follow(&mut self, time: f64) {
        if self.is_plausible(time) {
            self.last_gap = (time - self.clock).max(0.0);
            self.jump_to(time);
        } else {
            self.faults.note(Fault::Disorder, self.now());
        }
    }

    fn is_plausible(&self, time: f64) -> bool {
        let earliest = self.clock - MAX_OVERLAP.max(self.last_gap + JITTER);
        let latest = MAX_SECONDS as f64 - self.start;
        (earliest..latest).contains(&time)
    }

    fn jump_to(&mut self, time: f64) {
        self.clock = time;
        self.has_jumped = true;
    }
}
