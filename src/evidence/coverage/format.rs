//! Tells the format of a report by what it holds.

use super::report::{Format, Report, unknown_format, within_limit};
use super::{cobertura, jacoco, lcov};
use crate::source::elements::{Piece, walk};
use crate::source::{File, Finding};
use std::sync::Arc;

pub fn read(file: &Arc<File>) -> Result<Report, Finding> {
    if !file.text.trim_start().starts_with('<') {
        return lcov::read(file);
    }
    let mut format: Option<Box<dyn Format>> = None;
    let (mut report, mut tags) = (Report::default(), 0);
    walk(file, |piece| match (piece, &mut format) {
        (Piece::Start(tag), format) => {
            tags += 1;
            within_limit(tags)?;
            let format = match (format, tag.name) {
                (Some(_), _) if tag.depth == 0 => {
                    return Err(finding!(Syntax, "a second report starts here")
                        .hint("merge the reports with the tool that wrote them"));
                }
                (Some(format), _) => format,
                (none, "coverage") => none.insert(Box::<cobertura::Cobertura>::default()),
                (none, "report") => none.insert(Box::<jacoco::Jacoco>::default()),
                _ => return Err(unknown_format(file)),
            };
            format.start(&tag, &mut report)
        }
        (Piece::End(name), Some(format)) => format.end(name, &mut report),
        _ => Ok(()),
    })?;
    Ok(report)
}
