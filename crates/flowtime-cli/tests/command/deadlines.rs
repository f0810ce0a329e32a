//! `solve --deadline`, `solve --objective time-then-cost` and `tradeoff`.

use serde_json::json;

use crate::samples::DOOR;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn the_curve_of_two_by_two_runs_from_cost_1_at_time_1_to_cost_0_at_time_2() {
    let sandbox = Sandbox::copy_of("tests/cases/two-by-two");
    let printed = sandbox.run("tradeoff net --points 1 --csv curve.csv -o out.json", 0);
    assert_has(&printed.out, "  Horizon    Cost\n  1          1\n  3/2 (1.5)  1/2 (0.5)\n  2          0\n");
    assert_eq!(
        sandbox.fields("out.json", "status points"),
        json!(["optimal", [["1", "1"], ["3/2", "1/2"], ["2", "0"]]])
    );
    assert_eq!(
        sandbox.read("curve.csv"),
        "horizon,cost,cost_bound,horizon_exact,cost_exact,cost_bound_exact\n\
         1,1,1,1,1,1\n1.5,0.5,0.5, 3/2, 1/2, 1/2\n2,0,0,2,0,0\n"
    );
    sandbox.run("solve net --deadline 3/2 -o out.json", 0);
    assert_eq!(sandbox.fields("out.json", "status cost horizon"), json!(["optimal", "1/2", "3/2"]));
}

/// Two a unit of time pass the door for free, from time 2. One a unit of time goes round it at cost 2, from time 1.
#[test]
fn a_node_capacity_holds_for_every_objective() {
    let sandbox = Sandbox::copy_of(DOOR);
    for (flags, expected) in [
        ("", ["solution", "0", "11/2"]),
        ("--deadline 100", ["deadline", "0", "11/2"]),
        ("--deadline 4.5", ["deadline", "4", "9/2"]),
        ("--deadline 5.2 --integral", ["deadline", "2", "5"]),
        ("--objective time-then-cost", ["time_then_cost", "6", "4"]),
    ] {
        sandbox.run(&format!("solve net {flags} -o out.json"), 0);
        assert_eq!(sandbox.fields("out.json", "kind cost horizon"), json!(expected), "{flags}");
        sandbox.run("verify net out.json", 0);
    }
    sandbox.run("tradeoff net --points 1 --no-wait -o out.json", 0);
    assert_eq!(sandbox.json("out.json")["points"], json!([["4", "6"], ["5", "2"], ["11/2", "0"]]));
    sandbox.run("verify net out.json --no-wait", 0);
    assert_has(&sandbox.run("verify net out.json --integral", 1).out, "not in whole numbers");
}

#[test]
fn a_deadline_that_is_too_early_gives_the_least_horizon_with_its_proof_and_no_routes() {
    let sandbox = Sandbox::copy_of(DOOR);
    let printed = sandbox.run("solve net --deadline 3 -o out.json --routes routes.csv --report page.html", 1);
    assert_has(&printed.out, "Horizon:     4, the least possible");
    assert_has(&printed.err, "routes.csv was not written");
    assert_has(&sandbox.read("page.html"), "No plan meets the deadline");
    assert_eq!(sandbox.fields("out.json", "status deadline horizon lower_bound"), json!(["too_early", "3", "4", "4"]));
    sandbox.run("verify net out.json", 0);
}

#[test]
fn a_plan_for_a_deadline_has_routes_a_map_and_a_page() {
    let sandbox = Sandbox::copy_of("examples/flood");
    for (flags, headline) in [
        ("--deadline 120", "The cheapest plan that meets the deadline"),
        ("--objective time-then-cost", "The cheapest of the quickest plans"),
    ] {
        sandbox.run(&format!("solve net {flags} -o out.json --routes r.csv --geojson map.json --report page.html"), 0);
        let file = sandbox.json("out.json");
        assert_eq!(sandbox.column_sum("r.csv", "cost_exact").to_string(), file["cost"]);
        assert_eq!(
            sandbox.json("map.json")["features"].as_array().unwrap().len(),
            file["flow"].as_array().unwrap().len()
        );
        assert_has(&sandbox.read("page.html"), headline);
    }
}

#[test]
fn past_the_memory_limit_a_step_is_suggested_that_fits_and_claims_no_optimum() {
    let sandbox = Sandbox::with("a,b,1,100001,0\na,b,1,2,1", "a,100000\nb,-100000");
    for command in ["solve net --deadline 150000", "solve net --objective time-then-cost", "tradeoff net"] {
        let refusal = sandbox.run(&format!("{command} --memory-limit 3KiB"), 2).err;
        assert_has(&refusal, "or raise --memory-limit");
        let step = refusal.split_once("--step ").unwrap().1.split(' ').next().unwrap();
        let printed = sandbox.run(&format!("{command} --memory-limit 3KiB --step {step} -o out.json"), 0);
        assert_has(&printed.out, "Cost bound");
        assert_eq!(sandbox.json("out.json")["status"], "feasible");
        sandbox.run("verify net out.json", 0);
    }
}

#[test]
fn without_any_schedule_the_proof_is_written_whatever_was_asked() {
    let sandbox = Sandbox::with("b,a,1,1,1", "a,1\nb,-1");
    for command in ["solve net --deadline 3", "solve net --objective time-then-cost", "tradeoff net --csv curve.csv"] {
        assert_has(&sandbox.run(&format!("{command} -o out.json"), 1).out, "no open route");
        assert_has(&sandbox.run("verify net out.json", 0).out, "infeasible");
    }
    assert!(!sandbox.path("curve.csv").exists());
}
