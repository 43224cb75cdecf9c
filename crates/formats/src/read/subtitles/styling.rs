//! The tags inside a cue: voices, time stamps, line breaks and underlining. The other tags are only looks.

use std::ops::Range;

use html_escape::decode_html_entities;

use crate::clock::clock;
use crate::html::is_tag;
use crate::names::label;
use crate::text::is_among;

const LONGEST_TAG: usize = 200;

/// What one voice says in a cue.
#[derive(Default)]
pub struct Voice {
    pub name: String,
    pub runs: Vec<Run>,
}

/// The text from one time stamp to the next.
pub struct Run {
    pub start: Option<f64>,
    pub text: String,
}

#[derive(Default)]
pub struct Styled {
    pub voices: Vec<Voice>,
    /// In the text of the only run, if exactly one stretch is underlined or coloured.
    pub highlight: Option<Range<usize>>,
}

impl Styled {
    pub fn of(lines: &[&str]) -> Self {
        let mut styled = Self::default();
        let mut edges = Vec::new();
        styled.begin_voice("");
        for (index, line) in lines.iter().enumerate() {
            if index > 0 && label(line).is_some() && !line.starts_with('<') {
                styled.begin_voice("");
            } else if index > 0 {
                styled.text().push(' ');
            }
            styled.add_line(line, &mut edges);
        }
        styled
            .voices
            .retain(|voice| voice.runs.iter().any(|run| !run.text.trim().is_empty()));
        if let ([start, end], Some(text)) = (&edges[..], styled.only_text()) {
            styled.highlight = text.get(*start..*end).map(|_| *start..*end);
        }
        styled
    }

    /// The text of a cue with one voice and no time stamps.
    pub fn only_text(&self) -> Option<&str> {
        match &self.voices[..] {
            [Voice { runs, .. }] if runs.len() == 1 => Some(&runs[0].text),
            _ => None,
        }
    }

    fn begin_voice(&mut self, name: &str) {
        let runs = vec![Run {
            start: None,
            text: String::new(),
        }];
        self.voices.push(Voice {
            name: decode_html_entities(name.trim()).into_owned(),
            runs,
        });
    }

    fn runs(&mut self) -> &mut Vec<Run> {
        let last = self.voices.len() - 1;
        &mut self.voices[last].runs
    }

    fn text(&mut self) -> &mut String {
        let runs = self.runs();
        let last = runs.len() - 1;
        &mut runs[last].text
    }

    fn add_line(&mut self, line: &str, edges: &mut Vec<usize>) {
        let mut rest = line;
        while let Some(at) = rest.find(['<', '{']) {
            *self.text() += &decode_html_entities(&rest[..at]);
            rest = &rest[at..];
            let Some(tag) = tag_at_the_head_of(rest) else {
                *self.text() += &rest[..1];
                rest = &rest[1..];
                continue;
            };
            rest = &rest[tag.len() + 2..];
            let name = tag
                .split(|c: char| c == '.' || c.is_whitespace())
                .next()
                .unwrap_or(tag)
                .to_ascii_lowercase();
            match name.as_str() {
                "v" => self.begin_voice(
                    tag.split_once(char::is_whitespace)
                        .map_or("", |(_, name)| name),
                ),
                "br" | "br/" => self.text().push(' '),
                "u" | "/u" | "font" | "/font" => edges.push(self.text().len()),
                _ => self.runs().extend(clock(tag).map(|start| Run {
                    start: Some(start),
                    text: String::new(),
                })),
            }
        }
        *self.text() += &decode_html_entities(rest);
    }
}

/// What stands inside `<…>`, or inside SubStation's `{\…}`. Other words in angle brackets are left to the markup.
fn tag_at_the_head_of(text: &str) -> Option<&str> {
    let near = &text[1..text.floor_char_boundary(LONGEST_TAG)];
    if !text.starts_with('<') {
        return near
            .split_once('}')
            .map(|(inside, _)| inside)
            .filter(|inside| inside.starts_with('\\'));
    }
    let (inside, _) = near.split_once('>')?;
    let name = inside
        .split(|c: char| c == '.' || c.is_whitespace())
        .next()?
        .to_ascii_lowercase();
    let is_known = is_among("v lang font", &name)
        || (is_among("b i u s c ruby rt", &name) && !inside.trim().contains(' '));
    (is_known || clock(inside).is_some() || is_tag(&text[..inside.len() + 2])).then_some(inside)
}
