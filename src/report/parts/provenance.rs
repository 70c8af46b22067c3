//! What a report was made from, and what the tool had to say about it.

use super::verdict::headline;
use super::{Subject, capitalised};
use crate::report::body::Body;
use crate::report::figure::gsn::Tone;
use crate::report::markup::plain;
use crate::report::view::{Fact, Front, Row};
use crate::source::Severity;

pub fn front(subject: &Subject) -> Front {
    let Subject { assessment, case, history, .. } = *subject;
    let (stage, hypotheses) = (assessment.stage.name(), assessment.hypotheses());
    let own = |text: &Option<String>| text.clone().unwrap_or_default();
    // The first sentence serves as a subtitle.
    let system = plain(&own(&case.system));
    let system = system
        .split('\n')
        .next()
        .and_then(|line| line.split(". ").next())
        .filter(|first| first.len() <= 200);
    let commit = history.commit.as_ref().map(|commit| {
        let short: String = commit.chars().take(12).collect();
        if history.uncommitted.is_empty() { short } else { short + ", with uncommitted changes" }
    });
    Front {
        title: case.title.clone(),
        system: system.unwrap_or_default().trim_end_matches('.').into(),
        stage,
        passes: assessment.gate.passes(),
        verdict: headline(assessment),
        hypothetical: match hypotheses.is_empty() {
            true => String::new(),
            false => format!("HYPOTHETICAL, at the {stage} stage: {}", hypotheses.join("; ")),
        },
        number: own(&case.document.number),
        issue: own(&case.document.issue),
        author: own(&case.document.author),
        date: own(&history.date),
        commit: own(&commit),
        tool: concat!("safecase ", env!("CARGO_PKG_VERSION")).into(),
    }
}

/// Document control, for the title page.
pub fn control(front: &Front, body: &Body) -> Vec<Fact> {
    let stage = capitalised(front.stage);
    let facts = [
        ("Document", &front.number),
        ("Issue", &front.issue),
        ("Issued by", &front.author),
        ("Stage", &stage),
        ("Date", &front.date),
        ("Commit", &front.commit),
        ("Assessed with", &front.tool),
    ];
    Fact::list(facts.map(|(name, value)| (name, body.markup().text(value))))
}

pub fn provenance(subject: &Subject, body: &mut Body) {
    let Subject { case, history, .. } = *subject;
    let front = front(subject);
    let commit = match &history.commit {
        Some(commit) => body.markup().code(commit),
        None => body
            .words("None: the case was not read from a git commit. The digests below identify it."),
    };
    let uncommitted = match &history.uncommitted[..] {
        [] => body.words(if history.commit.is_some() { "None." } else { "" }),
        files => body.markup().status(Tone::Open, "yes").text(": ").text(&files.join(", ")),
    };
    body.facts([
        ("Tool", body.words(&front.tool)),
        ("Commit", commit),
        ("Uncommitted", uncommitted),
        ("Date", body.words(&front.date)),
        ("Hypotheses", body.markup().text(&subject.assessment.hypotheses().join("; "))),
        (
            "Sampling",
            body.words(&format!(
                "{} samples with seed {}, wherever there is no exact form",
                case.sampling.samples, case.sampling.seed
            )),
        ),
    ]);
    let row = |(name, digest): (&&str, &String)| {
        Row::new([body.markup().text(name), body.markup().digest(digest)])
    };
    body.table(
        "The files that this report was made from",
        &["File", "SHA-256"],
        subject.digests.iter().map(row).collect(),
    );
}

pub fn findings(subject: &Subject, body: &mut Body) {
    const MOST: usize = 200;
    let rows = subject.findings.iter().take(MOST).map(|finding| {
        let kind = match finding.severity {
            Severity::Note => body.words("note"),
            severity => body.markup().status(Tone::Open, severity.name()),
        };
        let place = finding.at.as_ref().map(|at| format!("{}, line {}", at.file.name, at.line));
        let message = body
            .words(&(capitalised(&finding.message) + "."))
            .aside(|line| line.text(&place.unwrap_or_default()));
        Row::new([kind, body.markup().code(finding.code), message])
    });
    let all = subject.findings.len();
    let part = if all > MOST { format!(": the first {MOST} of {all}") } else { String::new() };
    body.table(&format!("Warnings and notes{part}"), &["Kind", "Code", "Finding"], rows.collect());
}
