use super::common::{files_under, repository};

/// From the top. See `docs/architecture.md`.
const LAYERS: [&str; 18] = [
    "cli", "api", "output", "history", "exchange", "assess", "models", "evidence", "case", "value",
    "belief", "solve", "source", "exhibit", "units", "codes", "phrase", "progress",
];

#[test]
fn imports_point_down() {
    let (source, mut upward) = (repository("src"), Vec::new());
    for file in files_under(&source) {
        let top = file
            .strip_prefix(&source)
            .unwrap()
            .iter()
            .next()
            .unwrap()
            .to_str()
            .unwrap()
            .trim_end_matches(".rs");
        // Unit tests may draw on any layer.
        if ["lib", "main"].contains(&top)
            || file.ends_with("tests.rs")
            || file.with_file_name("").ends_with("tests")
        {
            continue;
        }
        let text = std::fs::read_to_string(&file).unwrap();
        let code = text.split("#[cfg(test)]").next().unwrap();
        let above = &LAYERS[..LAYERS
            .iter()
            .position(|layer| *layer == top)
            .unwrap_or_else(|| panic!("{top} has no layer"))];
        upward.extend(
            above
                .iter()
                .filter(|layer| code.contains(&format!("crate::{layer}")))
                .map(|layer| format!("{} uses {layer}", file.display())),
        );
    }
    assert_eq!(upward, [""; 0]);
}
