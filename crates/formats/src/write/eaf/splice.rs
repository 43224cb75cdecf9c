//! Changes some elements in the text of an XML file, and leaves all else as it is.

use std::ops::Range;

use roxmltree::Node;

pub struct Splice<'a> {
    text: &'a str,
    changes: Vec<Change>,
}

struct Change {
    bytes: Range<usize>,
    new_text: String,
}

impl<'a> Splice<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            changes: Vec::new(),
        }
    }

    fn change(&mut self, bytes: Range<usize>, new_text: String) {
        self.changes.push(Change { bytes, new_text });
    }

    pub fn replace(&mut self, element: Node, new_text: String) {
        self.change(element.range(), new_text);
    }

    /// The white space before the element goes too.
    pub fn remove(&mut self, element: Node) {
        let bytes = element.range();
        let start = self.text[..bytes.start].trim_end().len();
        self.change(start..bytes.end, String::new());
    }

    pub fn insert_after(&mut self, element: Node, new_text: String) {
        let end = element.range().end;
        self.change(end..end, new_text);
    }

    pub fn insert_first_in(&mut self, element: Node, new_text: String) {
        let end = element.range().end;
        if let Some(first) = element.first_child() {
            let start = first.range().start;
            self.change(start..start, new_text);
        } else if self.text[..end].ends_with("/>") {
            let name = element.tag_name().name();
            self.change(end - 2..end, format!(">{new_text}</{name}>"));
        } else if let Some(closing_tag) = self.text[..end].rfind("</") {
            self.change(closing_tag..closing_tag, new_text);
        }
    }

    /// A change inside an element that has been replaced is passed over.
    pub fn finish(mut self) -> String {
        self.changes
            .sort_by_key(|change| (change.bytes.start, change.bytes.end));
        let mut out = String::new();
        let mut copied = 0;
        for change in self.changes {
            if change.bytes.start >= copied {
                out += &self.text[copied..change.bytes.start];
                out += &change.new_text;
                copied = change.bytes.end;
            }
        }
        out + &self.text[copied..]
    }
}
