//! Finding a name that nothing has yet.

/// The first free one of `wanted`, `numbered(2)`, `numbered(3)` and so on.
///
/// ```
/// let taken = ["words", "words 2"];
/// let name = juncture_base::free_name(
///     "words".to_owned(),
///     |number| format!("words {number}"),
///     |name| taken.contains(&name.as_str()),
/// );
/// assert_eq!(name, "words 3");
/// ```
pub fn free_name<Name>(
    wanted: Name,
    numbered: impl Fn(usize) -> Name,
    is_taken: impl Fn(&Name) -> bool,
) -> Name {
    let mut name = wanted;
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = numbered(number);
    }
    name
}
