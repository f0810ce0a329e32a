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
fn every_question_about_every_case_gets_a_proof_that_verify_accepts() {
    for case in fs::read_dir(bundled("tests/cases")).unwrap().flatten().filter(|case| case.path().is_dir()) {
        let sandbox = Sandbox::copy_of(case.path().to_str().unwrap());
        for question in [
            "solve --deadline 7/2",
            "solve --objective time-then-cost",
            "tradeoff --points 2",
            "max-flow --horizon 7/2",
            "max-flow --horizon 7/2 --within-supplies",
            "earliest-arrival",
            "bottlenecks",
        ] {
            let output = sandbox.command(&format!("{question} net -o out.json --report page.html")).output().unwrap();
            let said = String::from_utf8(output.stderr).unwrap();
            if said.contains("with --sink") || said.contains("--memory-limit") {
                assert_eq!(output.status.code(), Some(2));
            } else {
                assert!(matches!(output.status.code(), Some(0 | 1)), "{question} {case:?}: {said}");
                sandbox.run("verify net out.json", 0);
                fs::remove_file(sandbox.path("out.json")).unwrap();
            }
        }
    }
}

#[test]
fn the_readme_shows_what_the_example_prints() {
    let printed = Sandbox::copy_of("examples/flood").run("solve net --time-unit min", 0);
    let summary = &printed.out[printed.out.find("Status:").unwrap()..];
    assert_has(&fs::read_to_string(bundled("README.md")).unwrap(), summary);
    assert_eq!(printed.err, "");
}
