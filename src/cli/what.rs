//! The arguments that say which case to take, and under what hypothesis.

use super::console::Console;
use crate::assess::{self, Assessment, Options};
use crate::case::{Case, Day, Stage};
use crate::source::Findings;
use crate::source::date::{self, Date};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct What {
    /// The case: a YAML file, or a folder with case.yaml
    pub case: PathBuf,
    /// Take planned evidence as if it existed (hypothetical)
    #[arg(long)]
    pub planned: bool,
    /// Replace a quantity's value (hypothetical); may be repeated
    #[arg(long, value_name = "ID=VALUE")]
    pub set: Vec<String>,
    /// Judge the case as it stood on this day, such as 2026-01-31 (hypothetical)
    #[arg(long, value_name = "DATE", value_parser = day)]
    pub as_of: Option<Date>,
}

/// [`What`], for commands that judge the gate.
#[derive(clap::Args)]
pub struct WhatAndWhen {
    #[command(flatten)]
    pub what: What,
    /// Judge at this stage, not the case's own
    #[arg(long, ignore_case = true, value_parser = stage())]
    pub stage: Option<Stage>,
}

fn day(text: &str) -> Result<Date, &'static str> {
    date::single(text).ok_or("write one day, year first, as in 2026-01-31")
}

pub fn stage() -> impl TypedValueParser<Value = Stage> {
    let named = |name: String| {
        Stage::ALL.into_iter().find(|stage| stage.name().eq_ignore_ascii_case(&name))
    };
    PossibleValuesParser::new(Stage::NAMES).map(move |name| named(name).unwrap_or_default())
}

impl What {
    /// The case may still have errors, which are in the console. Assessing it then fails.
    pub fn load(&self, console: &mut Console) -> Result<Arc<Case>, Findings> {
        assess::load(&self.case, &self.set, &mut console.findings).ok_or_else(Findings::default)
    }

    pub fn options(&self) -> Options {
        let day = self.as_of.map(|date| Day { date, as_of: true });
        Options { planned: self.planned, day, ..Options::default() }
    }
}

impl WhatAndWhen {
    pub fn assess(&self, console: &mut Console, explaining: bool) -> Result<Assessment, Findings> {
        let options = Options { stage: self.stage, explaining, ..self.what.options() };
        let assessment = Assessment::new(&self.what.load(console)?, options, &mut console.findings)
            .ok_or_else(Findings::default)?;
        console.describe(&assessment);
        Ok(assessment)
    }
}
