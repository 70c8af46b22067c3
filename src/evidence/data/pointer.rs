//! Figures in JSON or YAML, each at a JSON pointer (RFC 6901).

use super::{AT, Figure, Recipe};
use crate::case::{Reader, bad_value};
use crate::source::table::{quoted, scaled};
use crate::source::yaml::{self, Content, Node};
use crate::source::{Attachment, Finding, json};
use crate::units::{Amount, Unit};

pub fn read(
    reader: &mut Reader,
    file: &Attachment,
    is_json: bool,
    recipes: &[Recipe],
) -> Option<Vec<Figure>> {
    let text = file.text().map_err(|finding| finding.or_at(recipes[0].fields.at));
    let text = reader.findings.take(text)?;
    let root = match is_json {
        true => reader.findings.take(json::parse(&text)),
        false => yaml::parse(&text, reader.findings),
    }?;
    let figure = |recipe: &Recipe| {
        let node = follow(&root, recipe).map_err(|it| it.at(recipe.fields.position(AT)))?;
        let working = format!("`{}` in line {} of `{}`", recipe.subject, node.at.line, file.name);
        Ok(recipe.figure(amount(node, recipe)?, working))
    };
    let figures: Vec<_> = recipes.iter().map(|it| reader.findings.take(figure(it))).collect();
    figures.into_iter().collect()
}

fn follow<'a>(root: &'a Node, recipe: &Recipe) -> Result<&'a Node, Finding> {
    let pointer = recipe.subject;
    let Some(steps) = pointer.strip_prefix('/') else {
        let finding = finding!(BadValue, "`{pointer}` is no JSON pointer");
        return Err(finding.hint("start each step with `/`, as in `/runs/0/p99`"));
    };
    steps.split('/').try_fold(root, |node, step| {
        let step = step.replace("~1", "/").replace("~0", "~");
        let (file, line) = (&node.at.file.name, node.at.line);
        let nothing = |what: String| {
            finding!(BadValue, "`{pointer}` points to nothing: in line {line} of `{file}`, {what}")
        };
        match &node.content {
            Content::Map(pairs) => node.get(&step).ok_or_else(|| {
                nothing(format!("the map has no `{step}`"))
                    .suggest(&step, pairs.iter().map(|(key, _)| key.name()))
            }),
            Content::List(items) => {
                step.parse().ok().and_then(|place: usize| items.get(place)).ok_or_else(|| {
                    nothing(format!("the list has no item `{step}`"))
                        .hint(format!("it has {}, which are numbered from 0", items.len()))
                })
            }
            _ => Err(nothing(format!("there is no list or map in which to find `{step}`"))),
        }
    })
}

/// A number, or text such as `18.5 ms`. It is no expression, so a date is not worked out.
fn amount(node: &Node, recipe: &Recipe) -> Result<Amount, Finding> {
    let refuse = |what: &str| bad_value(&node.at, format!("`{}` is {what}", recipe.subject));
    let text = match &node.content {
        Content::Text(text) => text.trim(),
        Content::Empty => return Err(refuse("empty, and not a number")),
        Content::List(_) => return Err(refuse("a list, and not a number")),
        Content::Map(_) => return Err(refuse("a map, and not a number")),
    };
    let digits = text.trim_end_matches(|letter: char| letter.is_alphabetic() || letter == '%');
    let no_number = || refuse(&format!("{}, which is not a number", quoted(text)));
    let number = digits.trim_end().parse::<f64>().map_err(|_| no_number())?;
    let amount = match &text[digits.len()..] {
        "" => recipe.amount(number),
        unit => scaled(number, Unit::named(unit).ok_or_else(no_number)?),
    };
    let is_zero =
        !digits.split(['e', 'E']).take(1).any(|it| it.contains(|c| ('1'..='9').contains(&c)));
    match recipe.unit.filter(|one| !one.unit.matches(amount.unit)) {
        Some(one) => {
            Err(refuse(&format!("{}, but `unit` says {}", quoted(text), one.unit.describe())))
        }
        None if !amount.value.is_normal() && !is_zero => Err(refuse("too large or too small")),
        None => Ok(amount),
    }
}
