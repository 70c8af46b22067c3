//! The hazard log and the risk matrix.

use super::Subject;
use crate::assess::{HazardRecord, States};
use crate::case::{Id, Role};
use crate::output::report::body::Body;
use crate::output::report::figure::gsn::Tone;
use crate::output::report::view::{Block, Matrix, MatrixCell, MatrixRow, Row};
use crate::units::Round;

pub fn log(subject: &Subject, body: &mut Body) {
    let row = |hazard: HazardRecord| {
        let HazardRecord { id, entry, risk, .. } = hazard;
        let (tone, word) = hazard.standing.badge();
        let analyses = subject.names(hazard.named_in);
        let value = risk.frequency.as_ref().map(|value| value.show());
        let doubt = risk.doubt.as_ref().map(|doubt| format!("the worst, as {doubt}"));
        let frequency = body
            .words(hazard.frequency.unwrap_or("not stated"))
            .aside(|line| line.words(&value.unwrap_or_default()))
            .aside(|line| line.words(&doubt.unwrap_or_default()));
        let class = risk
            .class
            .as_ref()
            .filter(|class| *class != word)
            .map(|class| format!("class {class}"));
        let goals = entry.linked(Role::MitigatedBy).fold(body.markup(), |cell, goal| {
            cell.line_break()
                .entry(subject.name(goal))
                .text(" ")
                .append(&subject.status(body, goal))
        });
        let cells = [
            body.markup().strong(&entry.id),
            subject.description(body, id).aside(|line| line.entries("Analysed in ", analyses)),
            body.markup().text(hazard.severity.unwrap_or("not stated")),
            frequency,
            body.markup().status(tone, word).aside(|line| line.text(&class.unwrap_or_default())),
            if goals.is_empty() { goals.status(Tone::Bad, "no goal") } else { goals },
        ];
        Row::new(cells).listing(&entry.id).filed(Some((tone, word)))
    };
    let rows: Vec<Row> = subject.assessment.hazards().map(row).collect();
    if rows.is_empty() {
        return body.say("The case names no hazard.");
    }
    body.table(
        "Hazard log",
        &["Hazard", "Description", "Severity", "Frequency", "Risk", "Mitigated by"],
        rows,
    );
}

pub fn matrix(subject: &Subject, body: &mut Body) {
    let scheme = &subject.case.risk;
    let place = |id: Id| {
        Some((subject.case[id].hazard()?.severity?, subject.assessment.risk(id)?.column?, id))
    };
    let placed: Vec<_> = subject.case.ids().filter_map(place).collect();
    if placed.is_empty() {
        return;
    }
    let column = |(index, name): (usize, &String)| {
        let limit = scheme
            .bands
            .get(index)
            .copied()
            .flatten()
            .map(|band| format!("< {}", band.show(Round::Exact)));
        body.markup().text(name).aside(|line| line.words(&limit.unwrap_or_default()))
    };
    let row = |(row, severity): (usize, &String)| {
        let cell = |(column, class): (usize, &String)| {
            let here = placed.iter().filter(|at| (at.0, at.1) == (row, column)).map(|at| at.2);
            let hazards = body.markup().entries("", subject.names(here));
            MatrixCell { class: class.clone(), tolerable: scheme.is_tolerable(class), hazards }
        };
        MatrixRow {
            severity: severity.clone(),
            cells: scheme.classes[row].iter().enumerate().map(cell).collect(),
        }
    };
    let columns = scheme.frequencies.iter().enumerate().map(column).collect();
    let rows = scheme.severities.iter().enumerate().map(row).collect();
    let caption = format!(
        "Risk after mitigation. The classes follow {}; a cross marks those that cannot be tolerated.",
        scheme.source
    );
    let number = body.next_table();
    body.push(Block::Matrix(Matrix { number, caption, columns, rows }));
}
