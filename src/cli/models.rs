//! `models`: the bundled models, or the rules that one has learned.

use anyhow::{Result, ensure};
use juncture_detect::{BUNDLED, ENGLISH_MODEL, Model};

use super::output::print;

pub fn print_list() -> Result<()> {
    let mut table = String::from("model\tdefault\tlicence\tdescription\n");
    for bundled in BUNDLED {
        let model = Model::load(bundled.name)?;
        let about = model.about();
        let is_default = if bundled.name == ENGLISH_MODEL {
            "yes"
        } else {
            "no"
        };
        table += &format!(
            "{}\t{is_default}\t{}\t{}\n",
            bundled.name, about.licence, about.summary
        );
    }
    print(table)
}

pub fn print_rules(model: &str) -> Result<()> {
    let rules = Model::load(model)?.rules();
    ensure!(
        !rules.is_empty(),
        "{model} has no rules; kim2004 and lexical-tbl do"
    );
    print(rules.join("\n") + "\n")
}
