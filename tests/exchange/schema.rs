//! The schema takes what safecase takes, and refuses common slips.

use crate::common::{Folder, files_under, repository};
use crate::typed;

fn validator() -> jsonschema::Validator {
    let schema = Folder::new().run("schema").json;
    assert!(jsonschema::meta::is_valid(&schema));
    jsonschema::validator_for(&schema).unwrap()
}

#[test]
fn every_file_of_every_example_is_valid() {
    let (validator, mut count) = (validator(), 0);
    for file in files_under(&repository("cases")) {
        if file.extension().is_some_and(|ending| ending == "yaml") {
            let case = typed(&std::fs::read_to_string(&file).unwrap());
            let errors: Vec<_> =
                validator.iter_errors(&case).map(|error| error.to_string()).collect();
            assert!(errors.is_empty(), "{}: {errors:?}", file.display());
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn slips_are_invalid() {
    let validator = validator();
    assert!(validator.is_valid(&typed("claims: {G1: {supported_by: G2, x-own: [1]}}")));
    for text in [
        "titel: A",
        "stage: final",
        "claims: {G1: {suported_by: G2}}",
        "claims: {G1: {target: {below: 1}}}",
        "claims: {D1: {kind: defeater}}",
        "claims: {C1: {kind: context, supported_by: G1}}",
        "evidence: {a: {kind: document, exposure: 1 h}}",
        "evidence: {a: {kind: operational-test, failures: -1}}",
        "quantities: {a: {prior: {kind: gamma, shap: 1}}}",
        "models: {a: {kind: crystal-ball}}",
    ] {
        assert!(!validator.is_valid(&typed(text)), "{text}");
    }
}

#[test]
fn new_cases_link_it() {
    let folder = Folder::new();
    folder.write("in.yaml", "G1: {text: A}");
    for (line, made) in [("init a", "a"), ("import in.yaml --out b", "b")] {
        folder.run(line).exits(0);
        let case = folder.read(&format!("{made}/case.yaml"));
        let link =
            case.lines().next().unwrap().strip_prefix("# yaml-language-server: $schema=").unwrap();
        assert_eq!(folder.read(&format!("{made}/{link}")), folder.run("schema").stdout);
        assert!(validator().is_valid(&typed(&case)));
    }
}
