//! `safecase import`

use super::console::Console;
use super::{Ending, Verdict};
use crate::assess::{self, Assessment, Options};
use crate::case::{Section, case_of_model};
use crate::exchange::{FORMATS, gsn2x, schema, yaml};
use crate::models;
use crate::source::{Attachment, Finding, Findings, expanded, output};
use std::path::PathBuf;

type Files = Vec<(String, Vec<u8>)>;

/// Make a case from a gsn2x argument or an Open-PSA fault tree; nothing is overwritten
#[derive(clap::Args)]
#[command(after_help = "\
The argument never comes in stronger: a solution with no document is planned, and a defeated element stays open.

Examples:
  safecase import index.gsn.yaml --out my-case
  safecase import argument/*.yaml --out my-case --title 'Research buoy'
  safecase import tree.xml --out my-case")]
pub struct Arguments {
    /// The modules of one gsn2x argument, the top one first; or one Open-PSA file
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder for the case
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The title of the case
    #[arg(long)]
    title: Option<String>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let named: Vec<_> =
            self.files.iter().map(|file| expanded(file)).collect::<Result<_, _>>()?;
        let mut files = match &named.concat()[..] {
            [tree] if tree.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("xml")) => {
                self.fault_tree(&Attachment::open(tree)?)?
            }
            modules => {
                let files = gsn2x::import(modules, self.title.as_deref(), &mut console.findings);
                let files = files.ok_or_else(Findings::default)?.into_iter();
                files.map(|(name, text)| (name, text.into())).collect()
            }
        };
        files[0].1 = schema::linked(&String::from_utf8_lossy(&files[0].1)).into();
        let case = rehearse(&files, &mut console.findings)?.case;
        files.push((schema::FILE.into(), schema::text().into()));
        output::create(&self.out, &files)?;
        let paths: Vec<_> =
            files.iter().map(|(name, _)| self.out.join(name).display().to_string()).collect();
        let [claims, evidence, models] = [Section::Claims, Section::Evidence, Section::Models]
            .map(|section| case.section(section).count());
        let planned = case.entries.iter().filter(|entry| entry.is_planned()).count();
        console.line(&match models {
            0 => format!(
                "Wrote {}. Claims: {claims}. Evidence: {evidence}, of which planned: {planned}.",
                paths[0]
            ),
            _ => format!("Wrote {}, with the model `tree`.", paths[0]),
        });
        console.field("files", paths);
        Ok(Verdict::Valid)
    }

    fn fault_tree(&self, file: &Attachment) -> Result<Files, Finding> {
        let title = self.title.as_ref().unwrap_or(&file.name);
        let case = case_of_model(title, &file.name, &models::kinds());
        let case = case.as_object().cloned().unwrap_or_default();
        Ok(vec![("case.yaml".into(), yaml::text(&case).into()), (file.name.clone(), file.bytes()?)])
    }
}

/// Assesses the case in a temporary folder, so that an invalid one is never written.
fn rehearse(files: &Files, findings: &mut Findings) -> Result<Assessment, Findings> {
    let folder =
        tempfile::tempdir().map_err(|cause| output::cannot_write(&std::env::temp_dir(), &cause))?;
    output::create(folder.path(), files)?;
    let case = assess::load(folder.path(), &[], findings);
    case.and_then(|case| Assessment::new(&case, Options::default(), findings)).ok_or_else(|| {
        finding!(BadValue, "this would not make a valid case, so nothing was written")
            .hint(FORMATS)
            .into()
    })
}
