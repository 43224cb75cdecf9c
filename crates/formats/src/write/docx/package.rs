//! The XML files of a Word document, in their zip archive. All looks are named styles, so that a person can change them.

use std::io::{Cursor, Write};

use anyhow::Result;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::text::cell;
use crate::xml::escape;

const SCHEMAS: &str = "http://schemas.openxmlformats.org";
/// For a part of fewer bytes, starting the compressor is most of the work.
const SMALLEST_COMPRESSED: usize = 10_000;
/// The parts beside the text. Each has this name as its file's stem, its type and its id.
const PARTS: [&str; 4] = ["styles", "settings", "header", "footer"];
/// Without this, Word opens the file in the mode for its old versions.
const SETTINGS: &str = r#"<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat>"#;
const PAGE_NUMBER: &str = r#"<w:p><w:pPr><w:pStyle w:val="Margin"/><w:jc w:val="center"/></w:pPr><w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p>"#;
/// This is A4 with margins of an inch. Lengths are in twentieths of a point.
const PAGE: &str = concat!(
    r#"<w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/>"#,
    r#"<w:pgSz w:w="11906" w:h="16838"/>"#,
    r#"<w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440" w:header="600" w:footer="600" w:gutter="0"/>"#,
);
const LINE_NUMBERS: &str =
    r#"<w:lnNumType w:countBy="1" w:distance="280" w:restart="continuous"/>"#;
const DEFAULTS: &str = concat!(
    r#"<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:ascii="Calibri" w:hAnsi="Calibri"/><w:sz w:val="22"/></w:rPr></w:rPrDefault></w:docDefaults>"#,
    r#"<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>"#,
);
/// The name of each paragraph style, and its looks. A timed turn's text hangs beside its time stamp.
const PARAGRAPH_STYLES: [(&str, &str); 3] = [
    (
        "Turn",
        r#"<w:pPr><w:spacing w:after="120" w:line="276" w:lineRule="auto"/></w:pPr>"#,
    ),
    (
        "TimedTurn",
        r#"<w:pPr><w:spacing w:after="120" w:line="276" w:lineRule="auto"/><w:ind w:left="1200" w:hanging="1200"/></w:pPr>"#,
    ),
    (
        "Margin",
        r#"<w:pPr><w:suppressLineNumbers/></w:pPr><w:rPr><w:color w:val="595959"/><w:sz w:val="18"/></w:rPr>"#,
    ),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Plain,
    Time,
    Speaker,
    Edit,
    Filler,
    Ip,
    Su,
}

/// The name of each character style, and its looks. The tags have the colours of the web page.
const CHARACTER_STYLES: [(Style, &str, &str); 6] = [
    (
        Style::Time,
        "Time",
        r#"<w:color w:val="595959"/><w:sz w:val="18"/>"#,
    ),
    (Style::Speaker, "Speaker", "<w:b/><w:bCs/>"),
    (
        Style::Edit,
        "Edit",
        r#"<w:shd w:val="clear" w:color="auto" w:fill="FBDCC8"/>"#,
    ),
    (
        Style::Filler,
        "Filler",
        r#"<w:shd w:val="clear" w:color="auto" w:fill="CDEEE2"/>"#,
    ),
    (Style::Ip, "IP", r#"<w:b/><w:color w:val="A8447C"/>"#),
    (Style::Su, "SU", r#"<w:b/><w:color w:val="0072B2"/>"#),
];

/// Some text in one style. A space parts it from the next.
pub type Run = (Style, String);

/// The title and the legend stand at the head of each page, where no program takes them for speech.
pub struct Document {
    pub title: String,
    pub legend: Vec<Run>,
    pub paragraphs: Vec<Vec<Run>>,
    pub has_line_numbers: bool,
}

impl Document {
    pub fn pack(&self) -> Result<Vec<u8>> {
        let files = [
            ("[Content_Types].xml", content_types()),
            (
                "_rels/.rels",
                relationships([("officeDocument", "word/document")]),
            ),
            (
                "word/_rels/document.xml.rels",
                relationships(PARTS.map(|part| (part, part))),
            ),
            ("word/document.xml", part("document", &self.body())),
            ("word/styles.xml", part("styles", &styles())),
            ("word/settings.xml", part("settings", SETTINGS)),
            ("word/header.xml", part("hdr", &self.header())),
            ("word/footer.xml", part("ftr", PAGE_NUMBER)),
        ];
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, xml) in files {
            let method = if xml.len() < SMALLEST_COMPRESSED {
                CompressionMethod::Stored
            } else {
                CompressionMethod::Deflated
            };
            archive.start_file(
                name,
                SimpleFileOptions::default().compression_method(method),
            )?;
            archive
                .write_all(b"<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n")?;
            archive.write_all(xml.as_bytes())?;
        }
        Ok(archive.finish()?.into_inner())
    }

    fn body(&self) -> String {
        let turn = |runs: &Vec<Run>| match runs.first() {
            Some((Style::Time, _)) => paragraph("TimedTurn", runs),
            _ => paragraph("Turn", runs),
        };
        let turns: String = self.paragraphs.iter().map(turn).collect();
        let line_numbers = if self.has_line_numbers {
            LINE_NUMBERS
        } else {
            ""
        };
        format!("<w:body>{turns}<w:sectPr>{PAGE}{line_numbers}</w:sectPr></w:body>")
    }

    fn header(&self) -> String {
        let title = paragraph("Margin", &[(Style::Speaker, self.title.clone())]);
        title + &paragraph("Margin", &self.legend)
    }
}

fn paragraph(style: &str, runs: &[Run]) -> String {
    let mut xml = format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/></w:pPr>"#);
    let mut gap = "";
    for alike in runs.chunk_by(|a, b| a.0 == b.0) {
        let style = alike[0].0;
        let texts: Vec<&str> = alike.iter().map(|(_, text)| text.as_str()).collect();
        xml += gap;
        xml += "<w:r>";
        if let Some((_, name, _)) = CHARACTER_STYLES.iter().find(|(own, ..)| *own == style) {
            xml += &format!(r#"<w:rPr><w:rStyle w:val="{name}"/></w:rPr>"#);
        }
        let text = escape(&cell(&texts.join(" ")));
        xml += &format!(r#"<w:t xml:space="preserve">{text}</w:t></w:r>"#);
        gap = match style {
            Style::Time => "<w:r><w:tab/></w:r>",
            _ => r#"<w:r><w:t xml:space="preserve"> </w:t></w:r>"#,
        };
    }
    xml + "</w:p>"
}

fn styles() -> String {
    let style = |kind: &str, name: &str, looks: &str| {
        format!(
            r#"<w:style w:type="{kind}" w:customStyle="1" w:styleId="{name}"><w:name w:val="{name}"/><w:qFormat/>{looks}</w:style>"#
        )
    };
    let of_paragraphs = PARAGRAPH_STYLES.map(|(name, looks)| style("paragraph", name, looks));
    let of_characters = CHARACTER_STYLES
        .map(|(_, name, looks)| style("character", name, &format!("<w:rPr>{looks}</w:rPr>")));
    [DEFAULTS, &of_paragraphs.concat(), &of_characters.concat()].concat()
}

fn part(root: &str, content: &str) -> String {
    format!(
        r#"<w:{root} xmlns:w="{SCHEMAS}/wordprocessingml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships">{content}</w:{root}>"#
    )
}

/// Each link has a type, which is its id too, and the stem of a file.
fn relationships<const COUNT: usize>(links: [(&str, &str); COUNT]) -> String {
    let link = |(kind, stem)| {
        format!(
            r#"<Relationship Id="{kind}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{stem}.xml"/>"#
        )
    };
    let links = links.map(link).concat();
    format!(
        r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{links}</Relationships>"#
    )
}

fn content_types() -> String {
    const TYPES: &str = "application/vnd.openxmlformats";
    let entry = |stem: &str, kind: &str| {
        format!(
            r#"<Override PartName="/word/{stem}.xml" ContentType="{TYPES}-officedocument.wordprocessingml.{kind}+xml"/>"#
        )
    };
    let links =
        format!(r#"<Default Extension="rels" ContentType="{TYPES}-package.relationships+xml"/>"#);
    let text = entry("document", "document.main");
    let others = PARTS.map(|part| entry(part, part)).concat();
    format!(r#"<Types xmlns="{SCHEMAS}/package/2006/content-types">{links}{text}{others}</Types>"#)
}
