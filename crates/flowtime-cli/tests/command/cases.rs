//! The instances with known answers in `tests/cases`, and the bundled example.

use std::fs;

use crate::sandbox::{Sandbox, assert_has, bundled};

#[test]
fn every_case_gets_its_expected_answer_and_a_proof_that_verify_accepts() {
    let table = fs::read_to_string(bundled("tests/cases/expected.csv")).unwrap();
    assert_eq!(table.lines().count(), fs::read_dir(bundled("tests/cases")).unwrap().count());
    for row in table.lines().skip(1) {
        let (name, expected) = row.split_once(',').unwrap();
        let sandbox = Sandbox::copy_of(&format!("tests/cases/{name}"));
        let code = i32::from(!expected.starts_with("optimal"));
        sandbox.run("solve net -o out.json --routes routes.csv", code);
        let file = sandbox.json("out.json");
        let found = ["status", "cost", "horizon"].map(|field| file[field].as_str().unwrap_or_default());
        assert_eq!(found.join(","), expected, "{name}");
        sandbox.run("verify net out.json", 0);
        sandbox.run("explain net -o steps.json", code);
        assert_eq!(sandbox.json("steps.json")["cost"], file["cost"], "{name}");
    }
}

#[test]
fn the_readme_shows_what_the_example_prints() {
    let printed = Sandbox::copy_of("examples/flood").run("solve net", 0);
    let summary = &printed.out[printed.out.find("Status:").unwrap()..];
    assert_has(&fs::read_to_string(bundled("README.md")).unwrap(), summary);
    assert_eq!(printed.err, "");
}
