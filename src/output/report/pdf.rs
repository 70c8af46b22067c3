//! Typesets a report with typst, which sees nothing but the files that it is handed.

use std::collections::{BTreeMap, BTreeSet};

use typst::diag::{FileError, FileResult, SourceDiagnostic};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt, World, WorldExt};
use typst_layout::PagedDocument;

use super::templates::is_font;
use crate::source::{Finding, Findings};

const MAIN: &str = "report.typ";

struct Typesetter {
    library: LazyHash<Library>,
    book: LazyHash<FontBook>,
    fonts: Vec<Font>,
    files: BTreeMap<String, Bytes>,
    main: FileId,
}

/// `files` are figures, typst modules, images and fonts, by name.
pub fn typeset(
    source: String,
    files: Vec<(String, Vec<u8>)>,
    findings: &mut Findings,
) -> Result<Vec<u8>, Finding> {
    let characters: BTreeSet<char> =
        source.chars().filter(|character| !character.is_ascii()).collect();
    let mut files: BTreeMap<String, Bytes> =
        files.into_iter().map(|(name, bytes)| (name, Bytes::new(bytes))).collect();
    files.insert(MAIN.into(), Bytes::from_string(source));

    let own_fonts = files.iter().filter(|(name, _)| is_font(name)).map(|(_, bytes)| bytes.clone());
    let fonts: Vec<Font> =
        typst_assets::fonts().map(Bytes::new).chain(own_fonts).flat_map(Font::iter).collect();

    let has =
        |character: char| fonts.iter().any(|font| font.info().coverage.contains(character.into()));
    let missing: String = characters
        .into_iter()
        .filter(|&character| character != '\u{200b}' && !has(character))
        .take(12)
        .collect();
    if !missing.is_empty() {
        let finding = finding!(MissingGlyph, "the PDF's fonts cannot show `{missing}`");
        findings.push(
            finding.hint(
                "put a .ttf or .otf font that can in a folder, and pass it with `--templates`",
            ),
        );
    }

    let main = VirtualPath::new(MAIN).map_err(|cause| finding!(BadTemplate, "{cause}"))?;
    let typesetter = Typesetter {
        library: LazyHash::new(Library::default()),
        book: LazyHash::new(FontBook::from_fonts(&fonts)),
        fonts,
        files,
        main: RootedPath::new(VirtualRoot::Project, main).intern(),
    };
    let document = typst::compile::<PagedDocument>(&typesetter).output;
    document
        .and_then(|document| typst_pdf::pdf(&document, &typst_pdf::PdfOptions::default()))
        .map_err(|errors| {
            let messages: Vec<String> =
                errors.iter().take(5).map(|error| typesetter.describe(error)).collect();
            finding!(BadTemplate, "typst cannot set the report: {}", messages.join("; "))
        })
}

impl Typesetter {
    fn describe(&self, error: &SourceDiagnostic) -> String {
        let place = || {
            let (file, start) = (error.span.id()?, self.range(error.span)?.start);
            let line = self.source(file).ok()?.text().get(..start)?.matches('\n').count() + 1;
            Some(format!(" ({}, line {line})", file.get().vpath().get_without_slash()))
        };
        format!("{}{}", error.message, place().unwrap_or_default())
    }
}

impl World for Typesetter {
    fn library(&self) -> &LazyHash<Library> {
        &self.library
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        let text =
            String::from_utf8(self.file(id)?.to_vec()).map_err(|_| FileError::InvalidUtf8)?;
        Ok(Source::new(id, text))
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let name = id.get().vpath().get_without_slash();
        let found =
            self.files.get(name).filter(|_| matches!(id.get().root(), VirtualRoot::Project));
        found.cloned().ok_or_else(|| FileError::NotFound(name.into()))
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    /// A report has no clock.
    fn today(&self, _offset: Option<Duration>) -> Option<Datetime> {
        None
    }
}
