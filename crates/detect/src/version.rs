//! The rule for the versions of stored models: Juncture reads its own and every earlier one.

use anyhow::{Context, Result, ensure};

/// Accepts the versions from 1 up to `newest`. `subject` names the file's kind in the error.
pub fn check(subject: &str, version: u32, newest: u32) -> Result<()> {
    ensure!(
        version >= 1,
        "{subject} is damaged: there is no format version {version}"
    );
    ensure!(
        version <= newest,
        "{subject} has format version {version}, and this Juncture reads up to version {newest}; update Juncture"
    );
    Ok(())
}

/// Like [`check`], for a version that the file holds as text.
pub fn check_text(subject: &str, text: &str, newest: u32) -> Result<()> {
    let version = text
        .parse()
        .ok()
        .with_context(|| format!("{subject} is damaged: there is no format version {text:?}"))?;
    check(subject, version, newest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str, newest: u32) -> String {
        check_text("the model", text, newest)
            .unwrap_err()
            .to_string()
    }

    #[test]
    fn every_version_up_to_the_newest_is_accepted() {
        for version in 1..=10 {
            check_text("the model", &version.to_string(), 10).unwrap();
        }
    }

    #[test]
    fn a_later_version_asks_for_an_update() {
        assert_eq!(
            refusal("10", 9),
            "the model has format version 10, and this Juncture reads up to version 9; update Juncture"
        );
    }

    #[test]
    fn what_is_no_version_counts_as_damage() {
        for text in ["0", "-1", "1.5", "one", ""] {
            assert!(
                refusal(text, 3).starts_with("the model is damaged"),
                "{text}"
            );
        }
    }
}
