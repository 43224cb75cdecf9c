//! The light and the dark palette. The tags' hues are Okabe and Ito's, which colour-blind readers tell apart.

use eframe::egui::{Color32, Frame, Margin, Ui, Visuals};
use juncture_transcript::Layer;

pub struct Palette {
    pub paper: Color32,
    pub panel: Color32,
    pub line: Color32,
    pub ink: Color32,
    pub faint: Color32,
    pub note: Color32,
    pub accent: Color32,
    pub doubt: Color32,
    pub cursor: Color32,
    pub clause_break: Color32,
    pub aside: Color32,
    /// The tags' colours, in the order of [`Layer`].
    tags: [Color32; 4],
    speakers: [Color32; 6],
}

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

const LIGHT: Palette = Palette {
    paper: rgb(0xffffff),
    panel: rgb(0xf4f5f7),
    line: rgb(0xd8dce2),
    ink: rgb(0x1c222b),
    faint: rgb(0x626b78),
    note: rgb(0xfff4d1),
    accent: rgb(0x2457c5),
    doubt: rgb(0xd99a00),
    cursor: rgb(0xd12c3b),
    clause_break: rgb(0x4b3fa8),
    aside: rgb(0x7a6a00),
    tags: [rgb(0xc25200), rgb(0x00835f), rgb(0xa8447c), rgb(0x0072b2)],
    speakers: [
        rgb(0x3c5a85),
        rgb(0x8a6437),
        rgb(0x6b5399),
        rgb(0x2f7a7a),
        rgb(0x8d4a55),
        rgb(0x61702f),
    ],
};

const DARK: Palette = Palette {
    paper: rgb(0x15181d),
    panel: rgb(0x1f232a),
    line: rgb(0x383e48),
    ink: rgb(0xe6e9ee),
    faint: rgb(0x9aa3b0),
    note: rgb(0x433a1c),
    accent: rgb(0x82aaff),
    doubt: rgb(0xf0d442),
    cursor: rgb(0xff6b76),
    clause_break: rgb(0xb3a9ff),
    aside: rgb(0xcfc36a),
    tags: [rgb(0xf59a55), rgb(0x3ccfa0), rgb(0xe396c1), rgb(0x56b4e9)],
    speakers: [
        rgb(0x94b2dd),
        rgb(0xd4b085),
        rgb(0xb7a3e3),
        rgb(0x7fc6c6),
        rgb(0xdb9aa4),
        rgb(0xb1c07d),
    ],
};

impl Palette {
    pub fn of(visuals: &Visuals) -> &'static Self {
        if visuals.dark_mode { &DARK } else { &LIGHT }
    }

    pub fn tag(&self, layer: Layer) -> Color32 {
        self.tags[layer as usize]
    }

    pub fn speaker(&self, speaker: usize) -> Color32 {
        self.speakers[speaker % self.speakers.len()]
    }

    /// A colour mixed with the background's.
    pub fn tint(&self, colour: Color32, strength: f32) -> Color32 {
        self.paper.lerp_to_gamma(colour, strength)
    }

    /// The background of bars and side panels.
    pub fn bar_frame(&self) -> Frame {
        Frame::new()
            .fill(self.panel)
            .inner_margin(Margin::symmetric(10, 5))
    }

    /// The background of a page's content.
    pub fn paper_frame(&self) -> Frame {
        Frame::new().fill(self.paper)
    }
}

pub fn palette(ui: &Ui) -> &'static Palette {
    Palette::of(ui.visuals())
}
