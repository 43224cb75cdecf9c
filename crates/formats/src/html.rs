//! HTML, as far as transcripts need it: its tags, and the text between them.

use html5gum::{DefaultEmitter, HtmlString, Token, Tokenizer};

/// Elements that are written without attributes and are often not closed.
const BARE_TAGS: [&str; 5] = ["br", "hr", "p", "li", "wbr"];

pub enum Item {
    Start(Tag),
    End(String),
    /// Its character references are decoded.
    Text(String),
}

pub struct Tag {
    pub name: String,
    attributes: Vec<(String, String)>,
    is_self_closing: bool,
}

impl Tag {
    pub fn attribute(&self, wanted: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(name, _)| name == wanted)?;
        Some(value)
    }
}

/// The items of a page, without its comments.
pub fn items(page: &str) -> impl Iterator<Item = Item> {
    let text = |bytes: &HtmlString| String::from_utf8_lossy(bytes).into_owned();
    let mut emitter = DefaultEmitter::default();
    // A `<` in a script starts no tag.
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(page, emitter).filter_map(move |Ok(token)| match token {
        Token::StartTag(tag) => Some(Item::Start(Tag {
            name: text(&tag.name),
            attributes: tag
                .attributes
                .iter()
                .map(|(name, value)| (text(name), text(value)))
                .collect(),
            is_self_closing: tag.self_closing,
        })),
        Token::EndTag(tag) => Some(Item::End(text(&tag.name))),
        Token::String(string) => Some(Item::Text(text(&string))),
        _ => None,
    })
}

/// Whether a text in angle brackets can only be a tag. `<so we left>` would be a valid tag too, but is speech.
pub fn is_tag(group: &str) -> bool {
    match items(group).next() {
        Some(Item::Start(tag)) => {
            let has_a_value = tag.attributes.iter().any(|(_, value)| !value.is_empty())
                || tag.name.contains("=\"");
            has_a_value
                || tag.is_self_closing
                || (tag.attributes.is_empty() && BARE_TAGS.contains(&tag.name.as_str()))
        }
        Some(Item::End(_)) => true,
        Some(Item::Text(_)) => false,
        // A comment gives no item.
        None => group.starts_with("<!--"),
    }
}
