//! Reads back what each output says, as subjects with their words: `G1` is `open`, `G1 margin` is `×0.5`.

use crate::common::Folder;
use serde_json::Value;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Said(pub Vec<(String, String)>);

impl Said {
    fn add(&mut self, subject: impl Into<String>, word: impl Into<String>) {
        self.0.push((subject.into(), word.into()));
    }

    fn gate(&mut self, passes: bool) {
        self.add("gate", if passes { "pass" } else { "fail" });
    }

    /// A row of a table of targets, from `Required` on. The last cell may say what is still needed.
    fn figures(&mut self, id: &str, cells: &[String]) {
        for (aspect, cell) in ["required", "achieved", "margin"].iter().zip(cells) {
            self.add(format!("{id} {aspect}"), cell);
        }
        if let Some((before, _)) = cells.last().and_then(|last| last.split_once(" h on r")) {
            self.add(format!("{id} needs"), before.rsplit(' ').next().unwrap());
        }
    }

    /// A sign or colour must say what its word does.
    fn marked(&mut self, id: &str, word: &str, looks_good: bool) {
        let good = ["supported", "holds", "counted", "answered", "tolerable", "met"];
        assert_eq!(looks_good, good.contains(&word), "{id} is {word}");
        self.add(id, word);
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> impl Iterator<Item = &'a str> {
    let parts = text.split(start).skip(1);
    parts.filter_map(|rest| Some(rest.split_once(end)?.0)).collect::<Vec<_>>().into_iter()
}

pub fn terminal(folder: &Folder, stage: &str) -> Said {
    let (run, mut said) = (folder.run(&format!("assess . --stage {stage}")), Said::default());
    said.gate(run.exit == 0);
    let (tree, tables) = run.stdout.split_once('╭').unwrap();
    for line in tree.lines() {
        let words = line.trim_start_matches([' ', '│', '├', '└', '─']).split(' ');
        let words: Vec<_> = words.filter(|word| !word.starts_with('(')).collect();
        if let [mark @ ("✓" | "○" | "✗" | "!"), id, word, ..] = words[..] {
            said.marked(id, word, mark == "✓");
        }
    }
    let mut rows: Vec<Vec<String>> = Vec::new();
    for line in tables.lines().filter(|line| line.starts_with('│')) {
        let cells = line.trim_matches('│').split('┆').map(str::trim);
        match rows.last_mut().filter(|_| line.starts_with("│  ")) {
            Some(row) => row
                .iter_mut()
                .zip(cells)
                .for_each(|(cell, more)| *cell = format!("{cell} {more}").trim().into()),
            None => rows.push(cells.map(String::from).collect()),
        }
    }
    for row in rows {
        match &*row[0] {
            "H" if row[3] == "III" => said.add("H", "tolerable"),
            "H" => said.add("H", row[3].trim_start_matches("I, ")),
            id if id.starts_with('G') => said.figures(id, &row[2..]),
            _ => {}
        }
    }
    let verdict = tables.lines().last().unwrap();
    said.gate(verdict.starts_with("PASS"));
    between(verdict, "gate: ", " claims supported")
        .for_each(|count| said.add("claims supported", count));
    said
}

pub fn json(json: &Value) -> Said {
    let mut said = Said::default();
    said.add("gate", json["verdict"].as_str().unwrap());
    said.gate(json["obstacles"].as_array().unwrap().is_empty());
    for (id, entry) in
        ["claims", "evidence"].iter().flat_map(|part| json[part].as_object().unwrap())
    {
        match (entry["status"].as_str(), entry["stands"].as_bool()) {
            (Some(status), _) => said.add(id, status),
            (_, Some(stands)) => said.add(id, if stands { "stands" } else { "answered" }),
            _ if entry["challenged"] == true => said.add(id, "challenged"),
            _ => {}
        }
        if let Some(met) = entry["met"].as_bool() {
            said.marked(&format!("{id} target"), entry["outcome"].as_str().unwrap(), met);
        }
        for need in entry["needs"].as_object().into_iter().flat_map(|needs| needs.values()) {
            need["value"]
                .as_f64()
                .inspect(|hours| said.add(format!("{id} needs"), hours.ceil().to_string()));
        }
    }
    for (name, value) in json["values"].as_object().unwrap() {
        said.add(
            format!("{name} mean"),
            format!("{:.12e}", value["mean"].as_f64().unwrap_or(f64::INFINITY)),
        );
    }
    let tolerable = json["hazards"]["H"]["tolerable"].as_bool();
    said.add(
        "H",
        tolerable.map_or("not classed", |is| if is { "tolerable" } else { "intolerable" }),
    );
    said
}

fn text(html: &str) -> String {
    let html = html.replace("<small>", " ");
    let text: String = html
        .split('<')
        .map(|piece| piece.split_once('>').map_or(piece, |(_, after)| after))
        .collect();
    text.replace("&lt;", "<").replace("&gt;", ">").replace('\u{a0}', " ")
}

pub fn report(folder: &Folder, stage: &str) -> Said {
    folder.run(&format!("report . --stage {stage} --out r.html")).exits(0);
    let (html, mut said) = (folder.read("r.html"), Said::default());
    said.gate(html.contains(&format!("The case passes the {stage} gate")));
    said.gate(!html.contains(&format!("The case does not pass the {stage} gate")));
    for tile in between(&html, "class=\"tiles\">", "</div>")
        .flat_map(|tiles| between(tiles, "<strong>", "</p>"))
    {
        let (count, what) = tile.split_once("</strong> ").unwrap();
        said.add(what, count);
    }
    for table in between(&html, "<table", "</table>") {
        let columns: Vec<_> = between(table, "%\">", "</th>").collect();
        for row in between(table, "<tr", "</tr>").filter(|_| !columns.is_empty()).skip(1) {
            let cells: Vec<_> = between(row, "<td>", "</td>").collect();
            let id = text(cells[0].split("<small>").next().unwrap());
            for (&column, cell) in columns.iter().zip(&cells) {
                let Some((tone, word)) =
                    between(cell, "<b class=\"", "</b>").find_map(|badge| badge.split_once("\">"))
                else {
                    continue;
                };
                match (columns[0], column) {
                    (_, "Status" | "Risk") => said.marked(&id, word, tone == "good"),
                    (_, "Mitigated by") => said.marked("G", word, tone == "good"),
                    ("Claim", "Target") => {
                        said.marked(&format!("{id} target"), word, tone == "good");
                        said.figures(
                            &id,
                            &Vec::from_iter(cells[2..].iter().map(|cell| text(cell))),
                        );
                    }
                    _ => {}
                }
            }
        }
    }
    said
}

fn export(folder: &Folder, stage: &str, format: &str) -> String {
    folder.run(&format!("export . --stage {stage} --to {format} --out out.{format}")).exits(0);
    folder.read(&format!("out.{format}"))
}

pub fn dot(folder: &Folder, stage: &str) -> Said {
    let mut said = Said::default();
    for node in export(folder, stage, "dot").lines().filter(|line| line.contains("fillcolor")) {
        let (id, word) = between(node, "label=\"", ")").next().unwrap().split_once(" (").unwrap();
        said.marked(id, word, node.contains("#dff0e0"));
    }
    said
}

pub fn csv(folder: &Folder, stage: &str) -> Said {
    let mut said = Said::default();
    let rows = |format| -> Vec<BTreeMap<String, String>> {
        let text = export(folder, stage, format);
        csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
    };
    for row in rows("traceability") {
        said.add(&row["claim"], &row["status"]);
        if !row["evidence"].is_empty() {
            said.add(&row["evidence"], &row["evidence_status"]);
        }
        if let Some((_, required)) = row["required"].split_once(": ") {
            said.figures(&row["claim"], &[required.into(), row["achieved"].clone()]);
        }
    }
    for row in rows("hazard-log") {
        said.add(&row["mitigated_by"], &row["status"]);
        match &*row["tolerable"] {
            "yes" => said.add(&row["hazard"], "tolerable"),
            "no" => said.add(&row["hazard"], "intolerable"),
            _ => said.add(&row["hazard"], &row["risk"]),
        }
    }
    said
}

pub fn junit(folder: &Folder, stage: &str) -> Said {
    let (xml, mut said) = (export(folder, stage, "junit"), Said::default());
    let xml = roxmltree::Document::parse(&xml).unwrap();
    for test in xml.descendants().filter(|node| node.has_tag_name("testcase")) {
        let problem = test.first_element_child();
        if test.attribute("classname") == Some("gate") {
            said.gate(problem.is_none());
            continue;
        }
        let word = problem.and_then(|problem| {
            problem.attribute("type").or(problem.attribute("message")?.split(',').next())
        });
        said.add(test.attribute("name").unwrap(), word.unwrap_or("supported"));
        if problem.is_some_and(|problem| problem.has_tag_name("failure")) {
            said.gate(false);
        }
    }
    said
}

pub fn library(folder: &Folder, stage: safecase::Stage, json: &Value) -> Said {
    let (case, mut said) = (safecase::Case::load(folder.path()).unwrap(), Said::default());
    let assessment = case.assess(safecase::Options::default().stage(stage)).unwrap();
    said.gate(assessment.passes());
    assert_eq!(Value::from(assessment.obstacles()), json["obstacles"]);
    let ids = |part: &str| json[part].as_object().unwrap().keys();
    for id in ["claims", "evidence", "hazards"].into_iter().flat_map(ids) {
        let words = [assessment.standing(id), assessment.status(id).map(safecase::Status::name)];
        words.into_iter().flatten().for_each(|word| said.add(id, word));
    }
    for name in ids("values") {
        said.add(format!("{name} mean"), format!("{:.12e}", assessment.mean(name, "/h").unwrap()));
    }
    said
}
