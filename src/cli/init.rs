//! `safecase init`

use super::console::Console;
use super::pattern::open_catalogue;
use super::review::let_reviews_merge;
use super::{Ending, Verdict};
use crate::case::review;
use crate::exchange::schema;
use crate::models::patterns::starter;
use crate::source::output;
use std::path::PathBuf;

const STARTER: &str = include_str!("../../cases/starter/case.yaml");

/// Write a starter case; nothing is overwritten
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  safecase init my-case\n  safecase init my-case --pattern monitor-actuator"
)]
pub struct Arguments {
    /// The folder for it
    #[arg(default_value = ".")]
    dir: PathBuf,
    /// Write the argument that this design pattern needs, with its assumptions as open claims
    #[arg(long, value_name = "NAME")]
    pattern: Option<String>,
    /// A file with patterns of your own, which is copied into the case
    #[arg(long, value_name = "FILE", requires = "pattern")]
    catalogue: Vec<PathBuf>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let mut files = vec![("case.yaml".to_owned(), Vec::from(STARTER))];
        if let Some(name) = &self.pattern {
            let (catalogue, own) = open_catalogue(&self.catalogue)?;
            let copies: Vec<_> = (1..=own.len()).map(|i| format!("catalogue-{i}.yaml")).collect();
            files[0].1 = starter(catalogue.find_typed(name)?, &copies).into();
            for (copy, file) in copies.into_iter().zip(&own) {
                files.push((copy, file.bytes()?));
            }
        }
        files[0].1 = schema::linked(&String::from_utf8_lossy(&files[0].1)).into();
        files.push((schema::FILE.into(), schema::text().into()));
        output::create(&self.dir, &files)?;
        let mut paths: Vec<_> =
            files.iter().map(|(name, _)| self.dir.join(name).display().to_string()).collect();
        paths.extend(let_reviews_merge(&review::path(&self.dir.join(&files[0].0)), console));
        console.line(&format!("Wrote {}. Edit it, then run `safecase assess` on it.", paths[0]));
        console.field("files", paths);
        Ok(Verdict::Valid)
    }
}
