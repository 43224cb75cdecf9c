//! A recognizer's JSON, whose tokens and phones spell a word a second time.

use serde_json::Value;

use super::rewriting::Rewriting;

const SPELLINGS: [&str; 4] = ["tokens", "timestamps", "phones", "phonemes"];

/// `None` if the text is no JSON. Several values in a row come out as a line each.
pub fn rewrite(file: &str, rewriting: &Rewriting) -> Option<String> {
    let values = serde_json::Deserializer::from_str(file).into_iter::<Value>();
    let old: Vec<Value> = values.collect::<Result<_, _>>().ok()?;
    let mut new = old.clone();

    // The strings of one key follow each other, as the words of a list do.
    let mut strings = Vec::new();
    new.iter_mut()
        .for_each(|value| collect_strings(value, "", &mut strings));
    strings.sort_by_key(|&(key, _)| key);
    rewriting.texts(strings.into_iter().map(|(_, text)| text));

    new.iter_mut()
        .zip(&old)
        .for_each(|(new, old)| finish(new, old, rewriting));
    Some(match &new[..] {
        _ if new == old => file.to_owned(),
        [only] if file.trim().contains('\n') => format!("{only:#}\n"),
        values => values.iter().map(|value| format!("{value}\n")).collect(),
    })
}

fn collect_strings<'a>(
    value: &'a mut Value,
    key: &'a str,
    strings: &mut Vec<(&'a str, &'a mut String)>,
) {
    match value {
        Value::String(text) => strings.push((key, text)),
        Value::Array(items) => items
            .iter_mut()
            .for_each(|item| collect_strings(item, key, strings)),
        Value::Object(fields) => fields
            .iter_mut()
            .for_each(|(key, field)| collect_strings(field, key, strings)),
        Value::Null | Value::Bool(_) | Value::Number(_) => {}
    }
}

/// Takes the spellings out of each object whose text has changed, and rewrites the keys, which may be speakers' names.
fn finish(new: &mut Value, old: &Value, rewriting: &Rewriting) {
    match new {
        Value::Array(items) => items
            .iter_mut()
            .zip(0..)
            .for_each(|(item, index)| finish(item, &old[index], rewriting)),
        Value::Object(fields) => {
            let has_changed = fields
                .iter()
                .any(|(key, field)| field.is_string() && *field != old[key]);
            for (key, mut field) in std::mem::take(fields) {
                if !(has_changed && field.is_array() && SPELLINGS.contains(&key.as_str())) {
                    finish(&mut field, &old[&key], rewriting);
                    fields.insert(rewriting.text(&key), field);
                }
            }
        }
        Value::Null | Value::Bool(_) | Value::Number(_) | Value::String(_) => {}
    }
}
