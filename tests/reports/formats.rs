//! A user's text in each format.

use crate::common::Folder;
use crate::{assert_says, between, html};
use pulldown_cmark::{Event, Options, Parser, Tag};

const TEXT: &str = r#"</td><script>x</script> {{ 6 * 7 }} | #panic("x") ] $a$ @b ![c](d) &amp; Ü"#;

fn awkward() -> Folder {
    let folder = Folder::new();
    let id = r#"a<b>"]|#\"#;
    let case = format!(
        "format: 1
title: '{TEXT}'
document: {{number: '{TEXT}', signatories: ['{TEXT}']}}
hazards:
  H1: {{text: '{TEXT}', mitigated_by: ['{id}']}}
claims:
  '{id}': {{text: \"**Bold** and `code`:\\n- one\\n- two\", note: '{TEXT}', supported_by: [e, f]}}
evidence:
  e: {{kind: document, ref: '{TEXT}', url: 'javascript:alert(1)', version: '{TEXT}'}}
  f: {{kind: document, url: 'https://example.org/a\"b(c)'}}
"
    );
    folder.write("case.yaml", case);
    folder
}

#[test]
fn text_stays_text_in_html() {
    let report = html(&awkward(), "");
    assert_says(&report, &[TEXT, "javascript:alert(1)"]);
    assert!(!report.contains("<script") && !report.contains("<b>"));
    assert!(report.contains("<strong>Bold</strong> and <code>code</code>:<ul><li>one</li>"));
    let outward: Vec<_> =
        between(&report, "href=\"", "\"").into_iter().filter(|to| !to.starts_with('#')).collect();
    assert_eq!(outward, ["https://example.org/a%22b%28c%29"]);
    for svg in between(&report, "<svg", "</svg>") {
        roxmltree::Document::parse(&format!("<svg{svg}</svg>")).unwrap();
    }
}

#[test]
fn text_stays_text_in_markdown_and_its_figures_are_files() {
    let folder = awkward();
    folder.run("report . --out 'my report.md'").exits(0);
    let (report, mut text, mut figures) = (folder.read("my report.md"), String::new(), 0);
    for event in Parser::new_ext(&report, Options::ENABLE_TABLES | Options::ENABLE_MATH) {
        match event {
            Event::Text(piece) => text += &piece,
            Event::Html(tag) | Event::InlineHtml(tag) => {
                assert!(["<br>", "</a>"].contains(&&*tag) || tag.starts_with("<a id=\""), "{tag}");
            }
            Event::Start(Tag::Image { dest_url, .. }) => {
                roxmltree::Document::parse(&folder.read(&dest_url.replace("%20", " "))).unwrap();
                figures += 1;
            }
            Event::InlineMath(formula) => panic!("{formula} became mathematics"),
            _ => {}
        }
    }
    // The title, the number, a signatory, the reference and the version.
    assert!(text.matches(TEXT).count() >= 5, "{text}");
    assert_eq!(figures, 2);
}

#[test]
#[cfg(feature = "pdf")]
fn a_pdf_takes_any_text_and_has_the_same_bytes_on_every_run() {
    let folder = awkward();
    let [first, second] = ["a.pdf", "b.pdf"].map(|name| {
        folder.run(&format!("report . --planned --out {name}")).exits(0);
        std::fs::read(folder.path().join(name)).unwrap()
    });
    assert!(first.starts_with(b"%PDF-") && first == second);
    folder.edit("case.yaml", "Bold", "安全");
    assert!(folder.run("report . --out a.pdf --json").exits(0).finds("missing-glyph"));
}

#[test]
#[cfg(not(feature = "pdf"))]
fn a_build_without_pdf_says_how_to_get_it() {
    let folder = awkward();
    assert!(folder.run("report . --out r.pdf").exits(2).stderr.contains("--no-default-features"));
    assert!(!folder.path().join("r.pdf").exists());
}
