//! The templates that are built in, and a user's own in their place.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use tera::{Context, ErrorKind, Kwargs, State, Tera};

use super::markup::Format;
use super::view::Front;
use crate::case::Stage;
use crate::source::{Attachment, File, Finding, Findings, text};

macro_rules! built_in {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

/// Files that replace or join those built in, by name.
#[derive(Default)]
pub struct Templates(BTreeMap<String, Vec<u8>>);

impl Templates {
    pub const BUILT_IN: &[(&str, &str)] = built_in![
        "preliminary.outline",
        "interim.outline",
        "operational.outline",
        "appendices.outline",
        "report.html",
        "table.html",
        "style.css",
        "report.md",
        "report.typ",
        "style.typ"
    ];

    /// The files directly in a folder.
    pub fn read(folder: &Path, findings: &mut Findings) -> Result<Self, Finding> {
        let listing = folder.read_dir().map_err(|cause| {
            Finding::error(
                "missing-file",
                format!("cannot read the folder `{}`: {cause}", folder.display()),
            )
            .hint("`safecase report --copy-templates DIR` makes one to start from")
        })?;
        let mut files = BTreeMap::new();
        for path in listing.flatten().map(|entry| entry.path()).filter(|path| path.is_file()) {
            let file = Attachment::open(&path)?;
            files.insert(file.name.clone(), file.bytes()?);
        }
        let known = || Self::BUILT_IN.iter().map(|(name, _)| *name);
        if !files.keys().any(|name| is_font(name) || known().any(|known| known == name)) {
            let finding =
                Finding::warning("unused", format!("`{}` holds no template", folder.display()));
            findings.push(finding.suggest(files.keys().next().map_or("", String::as_str), known()));
        }
        Ok(Self(files))
    }

    /// Every file, the user's own last.
    pub(super) fn files(&self) -> impl Iterator<Item = (String, Vec<u8>)> {
        let kept = Self::BUILT_IN.iter().filter(|(name, _)| !self.0.contains_key(*name));
        kept.map(|&(name, text)| (name.into(), text.into())).chain(self.0.clone())
    }

    /// The stage's outline, filled in.
    pub(super) fn outline(&self, stage: Stage, front: &Front) -> Result<String, Finding> {
        let context = front.context();
        let (name, mut text) = (format!("{}.outline", stage.name()), Vec::new());
        self.run(&name, &[".outline"], Format::Markdown, &context, &mut text)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }

    pub(super) fn render(
        &self,
        format: Format,
        view: &Context,
        out: &mut dyn Write,
    ) -> Result<(), Finding> {
        match format {
            Format::Html => self.run("report.html", &[".html", ".css", ".svg"], format, view, out),
            Format::Markdown => self.run("report.md", &[".md"], format, view, out),
            Format::Pdf => self.run("report.typ", &["report.typ"], format, view, out),
        }
    }

    /// Renders one template, which may include any other whose name has one of the endings.
    fn run(
        &self,
        name: &str,
        endings: &[&'static str],
        format: Format,
        context: &Context,
        out: &mut dyn Write,
    ) -> Result<(), Finding> {
        let mut sources = BTreeMap::new();
        for (name, bytes) in
            self.files().filter(|(name, _)| endings.iter().any(|ending| name.ends_with(ending)))
        {
            sources.insert(name.clone(), text::decode(&name, bytes)?);
        }
        let mut tera = Tera::default();
        tera.autoescape_on(endings.iter().copied());
        tera.set_escape_fn(format.escaper());
        tera.register_filter("css", |text: &str, _: Kwargs, _: &State| css_string(text));
        let done =
            tera.add_raw_templates(&sources).and_then(|()| tera.render_to(name, context, out));
        done.map_err(|error| match error.kind() {
            ErrorKind::Io(kind) => unwritable(&(*kind).into()),
            ErrorKind::SyntaxError(report) | ErrorKind::RenderingError(report) => {
                let finding = Finding::error("bad-template", report.message());
                let Some(source) = sources.get(report.filename()) else { return finding };
                let (file, span) = (File::new(report.filename(), "", source), report.span());
                finding.at(&file.at(span.start_line, span.start_col + 1, span.range.len()))
            }
            _ => Finding::error("bad-template", error.to_string()),
        })
    }
}

pub fn is_font(name: &str) -> bool {
    [".ttf", ".otf", ".ttc"].iter().any(|ending| name.to_lowercase().ends_with(ending))
}

pub fn unwritable(cause: &io::Error) -> Finding {
    Finding::error("cannot-write", format!("cannot write the report: {cause}"))
}

/// Text for between the quotes of a CSS string.
fn css_string(text: &str) -> String {
    let escape = |c: char| match c {
        _ if c.is_alphanumeric() || " -.,".contains(c) => c.to_string(),
        _ => format!("\\{:x} ", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
