//! `safecase report`

use super::console::Console;
use super::what::WhatAndWhen;
use super::{Ending, Verdict};
use crate::codes::Code;
use crate::history;
use crate::output::report::{self, Format, Request, Templates};
use crate::source::{Finding, output};
use clap::builder::ArgPredicate;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Write the report for the certifier, as HTML, Markdown or PDF
#[derive(clap::Args)]
#[command(
    after_help = "\
Examples:
  safecase report my-case --out report.html
  safecase report my-case --stage interim --since v1.0 --out interim.pdf
  safecase report --copy-templates house-style
  safecase report my-case --templates house-style --out report.md",
    mut_arg("case", |case| case
        .required(false)
        .required_unless_present("copy_templates")
        .default_value_if("copy_templates", ArgPredicate::IsPresent, "."))
)]
pub struct Arguments {
    #[command(flatten)]
    case: WhatAndWhen,
    /// The file to write: .html, .md or .pdf
    #[arg(long, value_name = "FILE", required_unless_present = "copy_templates")]
    out: Option<PathBuf>,
    /// Add a section on what has changed since this git revision
    #[arg(long, value_name = "REV")]
    since: Option<String>,
    /// Use the templates in this folder in place of those built in
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// Only copy the built-in templates to this folder, to be edited
    #[arg(long, value_name = "DIR", conflicts_with_all = ["out", "templates"])]
    copy_templates: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, console: &mut Console) -> Ending {
        let Some(out) = self.out else {
            let folder = self.copy_templates.unwrap_or_default();
            output::create(&folder, Templates::BUILT_IN)?;
            console.line(&format!(
                "Wrote the templates to {}. Delete those that you do not change.",
                folder.display()
            ));
            return Ok(Verdict::Valid);
        };
        let mut request = Request::new(format(&out)?);
        request.figures =
            format!("{}-figures", out.file_stem().unwrap_or_default().to_string_lossy());
        if let Some(folder) = &self.templates {
            request.templates = Templates::read(folder, &mut console.findings)?;
        }
        let assessment = self.case.assess(console, true)?;
        assessment.case.check_output(&out)?;
        if let Some(revision) = &self.since {
            request.changes = history::changes_since(&assessment, revision)?;
        }

        let (folder, mut figures) = (out.with_file_name(&request.figures), Vec::new());
        output::write(&out, |file| {
            figures = report::write(&assessment, &request, &mut console.findings, file)?;
            add_figures(&folder, &figures)
        })?;
        if request.format == Format::Markdown {
            remove_other_figures(&folder, &figures);
        }
        console.field("report", out.to_string_lossy());
        console.field("passes", assessment.gate.passes());
        let beside = if figures.is_empty() {
            String::new()
        } else {
            format!(", with its figures in {}", folder.display())
        };
        console.line(&format!("Wrote {}{beside}.", out.display()));
        super::assess::verdict(console, &assessment);
        // The process is about to end, and freeing a large case is slow.
        std::mem::forget(assessment);
        Ok(Verdict::Valid)
    }
}

fn format(out: &Path) -> Result<Format, Finding> {
    match out.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "html" | "htm" => Ok(Format::Html),
        "md" | "markdown" => Ok(Format::Markdown),
        "pdf" => Ok(Format::Pdf),
        _ => Err(Finding::error(
            Code::Usage,
            format!("`{}` does not say which format to write", out.display()),
        )
        .hint("end its name with .html, .md or .pdf")),
    }
}

fn add_figures(folder: &Path, figures: &[(String, String)]) -> Result<(), Finding> {
    for (name, svg) in figures {
        let path = folder.join(name);
        // One that is there already may belong to the old report, which must stay whole.
        if !std::fs::read(&path).is_ok_and(|old| old == svg.as_bytes()) {
            let written = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, svg));
            written.map_err(|cause| output::cannot_write(&path, &cause))?;
        }
    }
    Ok(())
}

/// Removes the figures of earlier reports, which are known by their names, and nothing else.
fn remove_other_figures(folder: &Path, figures: &[(String, String)]) {
    let current: BTreeSet<&str> = figures.iter().map(|(name, _)| name.as_str()).collect();
    for file in folder.read_dir().into_iter().flatten().flatten() {
        let name = file.file_name().to_string_lossy().into_owned();
        let digest = name
            .strip_prefix("figure-")
            .and_then(|rest| rest.strip_suffix(".svg"))
            .unwrap_or_default();
        if digest.len() == 12
            && digest.bytes().all(|byte| byte.is_ascii_hexdigit())
            && !current.contains(name.as_str())
        {
            // One that stays behind does no harm.
            let _ = std::fs::remove_file(file.path());
        }
    }
}
