//! Flags that take one of a few names.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// A parser that gives the value whose name was typed. `--help` lists the names.
pub fn one_of<Value: Clone + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (PossibleValue, Value)>,
) -> impl TypedValueParser<Value = Value> {
    let choices = Vec::from_iter(choices);
    let names = PossibleValuesParser::new(choices.iter().map(|(name, _)| name.clone()));
    names.try_map(move |typed| {
        let chosen = choices.iter().find(|(name, _)| name.matches(&typed, true));
        chosen.map(|(_, value)| value.clone()).ok_or("no such name")
    })
}
