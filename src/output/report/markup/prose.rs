//! The Markdown that a user may write: emphasis, code, links, lists and paragraphs.
//!
//! The rest is shown as typed, since in a claim `> 99 %` is no quotation and `2*a*b` has no emphasis.

use pulldown_cmark::{CowStr, Event, Parser, Tag};

use super::{EMPHASIS, Format, Markup, STRONG, escape};

/// Markup that is nested deeper is shown as typed.
const DEEPEST: usize = 12;

enum Piece<'a> {
    Text(CowStr<'a>),
    Code(CowStr<'a>),
    Break,
    Open(Span),
    Close(Span),
}

#[derive(Clone)]
enum Span {
    Strong,
    Emphasis,
    Link(String),
    List {
        numbered: bool,
    },
    /// With its bullet or number.
    Item(String),
}

fn is_plain(text: &str) -> bool {
    !text.contains(['*', '_', '`', '[', '<', '\n', '\\', '&'])
        && text.starts_with(char::is_alphabetic)
}

fn pieces(source: &str) -> Vec<Piece<'_>> {
    let parser = Parser::new(source);
    // A line such as `[1]: Manual` would vanish as the definition of a link.
    if parser.reference_definitions().iter().next().is_some() {
        return vec![Piece::Text(source.into())];
    }
    let (mut pieces, mut open, mut numbers) = (Vec::new(), Vec::<Option<Span>>::new(), Vec::new());
    let mut events = parser.into_offset_iter();
    while let Some((event, range)) = events.next() {
        match event {
            Event::Start(tag) => {
                let is_block = !matches!(
                    tag,
                    Tag::Strong | Tag::Emphasis | Tag::Link { .. } | Tag::Image { .. }
                );
                let follows_text = matches!(
                    pieces.last(),
                    Some(
                        Piece::Text(_)
                            | Piece::Code(_)
                            | Piece::Close(Span::Strong | Span::Emphasis | Span::Link(_))
                    )
                );
                if is_block && follows_text && !matches!(tag, Tag::List(_)) {
                    pieces.push(Piece::Break);
                }
                let in_a_word =
                    source[..range.start].ends_with(|c: char| c.is_alphanumeric() || c == ')');
                let span = match tag {
                    _ if open.len() >= DEEPEST => None,
                    Tag::Paragraph | Tag::CodeBlock(_) => Some(None),
                    Tag::Strong if !in_a_word => Some(Some(Span::Strong)),
                    Tag::Emphasis if !in_a_word => Some(Some(Span::Emphasis)),
                    Tag::Link { dest_url, link_type, .. }
                        if link_type != pulldown_cmark::LinkType::Email =>
                    {
                        escape::address(&dest_url).map(|address| Some(Span::Link(address)))
                    }
                    Tag::List(first) => {
                        numbers.push(first);
                        Some(Some(Span::List { numbered: first.is_some() }))
                    }
                    Tag::Item => Some(Some(Span::Item(match numbers.last_mut() {
                        Some(Some(number)) => {
                            format!("{}.", std::mem::replace(number, *number + 1))
                        }
                        _ => "•".into(),
                    }))),
                    _ => None,
                };
                if let Some(span) = span {
                    pieces.extend(span.clone().map(Piece::Open));
                    open.push(span);
                    continue;
                }
                pieces.push(Piece::Text(source[range].trim_end().into()));
                let mut depth = 1;
                while depth > 0 {
                    match events.next() {
                        Some((Event::Start(_), _)) => depth += 1,
                        Some((Event::End(_), _)) | None => depth -= 1,
                        Some(_) => {}
                    }
                }
            }
            Event::End(_) => {
                let span = open.pop().flatten();
                if matches!(span, Some(Span::List { .. })) {
                    numbers.pop();
                }
                pieces.extend(span.map(Piece::Close));
            }
            Event::Text(text) => pieces.push(Piece::Text(text)),
            Event::Code(text) => pieces.push(Piece::Code(text)),
            Event::SoftBreak => pieces.push(Piece::Text(" ".into())),
            Event::HardBreak => pieces.push(Piece::Break),
            _ => pieces.push(Piece::Text(source[range].into())),
        }
    }
    pieces
}

/// The words without their markup, for a diagram. Paragraphs and list items start a line.
pub fn plain(source: &str) -> String {
    if is_plain(source) {
        return source.into();
    }
    let mut text = String::new();
    for piece in pieces(source) {
        match piece {
            Piece::Text(words) | Piece::Code(words) => text += &words,
            Piece::Break | Piece::Close(Span::List { .. }) => text.push('\n'),
            Piece::Open(Span::Item(mark)) => text += &format!("\n{mark} "),
            Piece::Open(_) | Piece::Close(_) => {}
        }
    }
    text.trim().into()
}

impl Markup {
    /// A user's text.
    pub fn prose(self, source: &str) -> Self {
        if is_plain(source) {
            return self.text(source);
        }
        let pieces = pieces(source);
        let last = pieces.len().saturating_sub(1);
        pieces.into_iter().enumerate().fold(self, |mut markup, (index, piece)| match piece {
            Piece::Text(text) => markup.text(&text),
            Piece::Code(text) => markup.code(&text),
            Piece::Break => markup.line_break(),
            Piece::Open(Span::Strong) => markup.tag(STRONG[0]),
            Piece::Close(Span::Strong) => markup.tag(STRONG[1]),
            Piece::Open(Span::Emphasis) => markup.tag(EMPHASIS[0]),
            Piece::Close(Span::Emphasis) => markup.tag(EMPHASIS[1]),
            Piece::Open(Span::Link(address)) => markup.open_url(&address),
            Piece::Close(Span::Link(address)) => markup.close_url(&address),
            // A cell of a Markdown table is one line, so its lists are made of line breaks.
            Piece::Open(Span::List { numbered }) => {
                markup.tag([if numbered { "<ol>" } else { "<ul>" }, "", "#items("])
            }
            Piece::Close(Span::List { numbered }) => markup.tag([
                if numbered { "</ol>" } else { "</ul>" },
                if index == last { "" } else { "<br>" },
                ");",
            ]),
            Piece::Open(Span::Item(mark)) => {
                markup.column = 0.0;
                match (markup.format, mark.strip_suffix('.')) {
                    (Format::Html, Some(number)) => markup.opening(["<li value=\"", number, "\">"]),
                    (Format::Html, None) => markup.opening(["<li>"]),
                    (Format::Markdown, _) => markup.line_break().text(&mark).text(" "),
                    (Format::Pdf, _) => markup.opening(["\"", &mark, "\", ["]),
                }
            }
            Piece::Close(Span::Item(_)) => markup.tag(["</li>", "", "], "]),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn html(source: &str) -> String {
        Markup::new(Format::Html).prose(source).text
    }

    #[test]
    fn emphasis_code_links_and_lists_are_kept() {
        assert_eq!(
            html("*All* of `fr_A`,\n**always**"),
            "<em>All</em> of <code>fr_A</code>, <strong>always</strong>"
        );
        assert_eq!(html("[plan](docs/plan.pdf)"), "<a href=\"docs/plan.pdf\">plan</a>");
        assert_eq!(html("Both:\n- a\n- b\n\nhold"), "Both:<ul><li>a</li><li>b</li></ul>hold");
        assert_eq!(plain("Both:\n\n3. *a*\n4. b"), "Both:\n3. a\n4. b");
    }

    #[test]
    fn what_would_change_the_meaning_is_shown_as_typed() {
        for source in [
            "> 99 % of runs",
            "# of failures",
            "2*a*b",
            "[1]: Manual",
            "![x](y.png)",
            "[x](javascript:y)",
        ] {
            assert_eq!(plain(source), source);
        }
        assert_eq!(html("<script>alert(1)</script>"), "&lt;script&gt;alert(1)&lt;/script&gt;");
        assert_eq!(html("a <img src=x> b"), "a &lt;img src=x&gt; b");
    }

    #[test]
    fn deep_nesting_is_flattened() {
        assert!(html(&"- ".repeat(5000)).matches("<ul>").count() <= DEEPEST);
    }
}
