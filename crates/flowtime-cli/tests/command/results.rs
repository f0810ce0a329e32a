//! What the summary and the result files say.

use std::collections::HashMap;

use flowtime::Number;
use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn the_summary_gives_the_horizon_both_ways_and_the_bottleneck() {
    let printed = Sandbox::with("a,b,3,1,2", "a,7\nb,-7").run("solve net", 0);
    assert_has(&printed.out, "Horizon:     10/3 (about 3.33333)");
    assert_has(&printed.out, "source a must send 7, through 1 arc at full capacity:\n  a → b (arc 0): 7 at rate 3");
}

#[test]
fn a_terminal_that_no_arc_touches_is_infeasible_with_a_spelling_hint() {
    let sandbox = Sandbox::with("Depot,Harbour,1,1,1", "Depot,2\nHarbor,-2");
    let printed = sandbox.run("solve net -o out.json --routes routes.csv", 1);
    assert_has(&printed.out, "No arc touches \"Harbor\". Is it a spelling mistake for \"Harbour\"?");
    assert_has(&printed.err, "routes.csv was not written");
    assert_eq!(sandbox.json("out.json")["status"], "infeasible");
}

#[test]
fn a_negative_cycle_is_named_and_is_no_obstacle_when_costs_are_ignored() {
    let sandbox = Sandbox::with("a,b,1,1,1\nb,a,1,1,-2", "a,1\nb,-1");
    assert_has(&sandbox.run("solve net -o out.json", 1).out, "a → b");
    assert_has(&sandbox.run("verify net out.json --ignore-costs", 1).out, "no cycle is negative");
    sandbox.run("solve net --ignore-costs -o out.json", 0);
    let file = sandbox.json("out.json");
    assert_eq!((&file["ignore_costs"], &file["cost"]), (&json!(true), &json!("1")));
    assert_has(&sandbox.run("verify net out.json", 0).out, "costs were ignored");
}

#[test]
fn an_integral_schedule_is_feasible_in_the_file_and_quickest_of_its_kind_in_the_summary() {
    let sandbox = Sandbox::with("a,b,3,1,2", "a,7\nb,-7");
    assert_has(&sandbox.run("solve net --integral --no-wait -o out.json", 0).out, "no whole-step schedule");
    let file = sandbox.json("out.json");
    let fields = ["status", "horizon", "lower_bound", "integral"].map(|field| &file[field]);
    assert_eq!(json!(fields), json!(["feasible", "4", "10/3", true]));
    sandbox.run("verify net out.json --integral --no-wait", 0);
}

#[test]
fn the_routes_file_adds_up_to_the_solution_file() {
    let sandbox = Sandbox::copy_of("examples/flood");
    sandbox.run("solve net -o out.json --routes routes.csv", 0);
    let (file, rows) = (sandbox.json("out.json"), sandbox.rows("routes.csv"));
    let exact = |value: &serde_json::Value| value.as_str().unwrap().parse::<Number>().unwrap();
    let cell = |row: &HashMap<String, String>, column: &str| row[column].parse::<Number>().unwrap();
    assert_eq!(sandbox.column_sum("routes.csv", "cost_exact"), exact(&file["cost"]));
    assert_eq!(rows.iter().map(|row| cell(row, "last_arrival_exact")).max(), Some(exact(&file["horizon"])));
    for entry in file["flow"].as_array().unwrap() {
        let (arc, pieces) = (entry["arc"].to_string(), entry["pieces"].as_array().unwrap());
        let amount: Number = pieces.iter().map(|piece| (exact(&piece[1]) - exact(&piece[0])) * exact(&piece[2])).sum();
        let passes = rows.iter().flat_map(|row| row["arcs"].split(" > ").filter(|used| *used == arc).map(move |_| row));
        assert_eq!(passes.map(|row| cell(row, "amount_exact")).sum::<Number>(), amount);
    }
}

#[test]
fn a_spreadsheet_takes_no_name_for_a_formula_and_no_fraction_for_a_date() {
    let sandbox = Sandbox::with("=1+1,\"Zürich, HB\",2,1,1", "=1+1,7\n\"Zürich, HB\",-7");
    sandbox.run("solve net --routes routes.csv", 0);
    assert!(sandbox.read("routes.csv").starts_with('\u{feff}'));
    let row = &sandbox.rows("routes.csv")[0];
    let cells = ["source", "sink", "nodes", "last_departure", "last_departure_exact"].map(|column| &row[column]);
    assert_eq!(cells, ["'=1+1", "Zürich, HB", "'=1+1 > Zürich, HB", "3.5", " 7/2"]);
}

#[test]
fn the_map_has_a_line_for_each_arc_in_use_and_marks_the_bottleneck() {
    let sandbox = Sandbox::copy_of("examples/flood");
    sandbox.run("solve net -o out.json --geojson map.geojson", 0);
    let map = sandbox.json("map.geojson");
    let features = map["features"].as_array().unwrap();
    assert_eq!(features.len(), sandbox.json("out.json")["flow"].as_array().unwrap().len());
    let bridge = features.iter().find(|feature| feature["properties"]["bottleneck"] == true).unwrap();
    assert_eq!(bridge["geometry"], json!({"type": "LineString", "coordinates": [[4.8, 5.7], [5.8, 5.9]]}));
    assert_eq!(bridge["properties"]["from"], "Stone Bridge West");
    assert_eq!(bridge["properties"]["amount"], 500.0);
}

#[test]
fn explain_shows_the_papers_example_step_by_step() {
    let sandbox = Sandbox::copy_of("tests/cases/two-by-two-must-pay");
    assert_has(&sandbox.run("explain net -o steps.json", 0).out, "4 of 5 arcs");
    let file = sandbox.json("steps.json");
    let paying = json!({"source": "s2", "sink": "t1", "cost": "1", "amount": "1/2", "active": true});
    assert!(file["pairs"].as_array().unwrap().contains(&paying));
    assert_eq!(file["admissible"][0], json!({"arc": 0, "from": "s1", "to": "v"}));
}

#[test]
fn control_characters_in_names_reach_the_file_but_not_the_terminal() {
    let sandbox = Sandbox::with("a\u{1b}[2J,b,1,1,1", "a\u{1b}[2J,1\nb,-1");
    let printed = sandbox.run("solve net -o out.json", 0);
    assert_has(&printed.out, "a\\u{1b}[2J");
    assert!(!printed.out.contains('\u{1b}'));
    assert_eq!(sandbox.json("out.json")["flow"][0]["from"], "a\u{1b}[2J");
}

#[test]
fn the_solution_names_arcs_in_the_users_terms_and_proves_a_choice_among_limits() {
    let sandbox = Sandbox::with("", "town,4\nnear,-3\nfar,-9");
    sandbox.write("net/arcs.csv", "id,from,to,capacity,transit,cost\nA1,town,near,1,1,1\nB2,town,far,1,1,2\n");
    sandbox.run("solve net --balance at-most -o out.json", 0);
    let file = sandbox.json("out.json");
    assert_eq!(
        json!(["arc", "from", "to", "id"].map(|field| &file["flow"][1][field])),
        json!([1, "town", "far", "B2"])
    );
    assert_eq!((&file["cost"], &file["horizon"]), (&json!("5"), &json!("4")));
    sandbox.run("verify net out.json --balance at-most", 0);
}
