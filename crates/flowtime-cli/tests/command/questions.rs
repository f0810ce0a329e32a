//! `max-flow`, `earliest-arrival` and `bottlenecks`.

use serde_json::json;

use crate::samples::DOOR;
use crate::sandbox::{Sandbox, assert_has};

#[test]
fn three_units_get_through_reroute_by_time_9() {
    let sandbox = Sandbox::copy_of("tests/cases/reroute");
    assert_has(&sandbox.run("max-flow net --horizon 9 -o out.json", 0).out, "Minimum cut: 3 through 2 arcs");
    assert_eq!(sandbox.fields("out.json", "status value horizon"), json!(["optimal", "3", "9"]));
}

/// Two a unit of time pass the door, from time 2. One a unit of time goes round it, from time 1.
#[test]
fn a_node_capacity_holds_for_every_question() {
    let sandbox = Sandbox::copy_of(DOOR);
    let door = json!({"node": "door", "saving": "7/4", "apparent_saving": "7/4", "confirmed": true});
    for (command, field, expected) in [
        ("max-flow net --horizon 9", "value", json!("22")),
        ("max-flow net --horizon 9 --within-supplies", "value", json!("7")),
        ("max-flow net --horizon 5/2 --within-supplies", "value", json!("5/2")),
        ("earliest-arrival net", "arrivals", json!([["0", "0"], ["1", "0"], ["2", "1"], ["4", "7"]])),
        ("bottlenecks net", "widenings", json!([door])),
    ] {
        sandbox.run(&format!("{command} -o out.json"), 0);
        assert_eq!(sandbox.json("out.json")[field], expected, "{command}");
        sandbox.run("verify net out.json", 0);
    }
}

#[test]
fn only_a_maximum_flow_takes_supplies_that_do_not_balance() {
    let sandbox = Sandbox::with("a,b,2,1,0", "a,9\nb,-5");
    for (flags, value) in [("", "18"), ("--within-supplies", "5")] {
        sandbox.run(&format!("max-flow net --horizon 10 {flags} -o out.json"), 0);
        assert_eq!(sandbox.json("out.json")["value"], value);
        sandbox.run("verify net out.json", 0);
        sandbox.run("report net out.json -o page.html", 0);
    }
    sandbox.run("solve net --balance at-most -o out.json", 0);
    for command in
        ["verify net out.json", "report net out.json -o page.html", "earliest-arrival net", "bottlenecks net"]
    {
        assert_has(&sandbox.run(command, 2).err, "supplies sum to 4");
    }
}

#[test]
fn the_routes_of_a_maximum_flow_add_up_to_its_value_and_the_map_marks_its_cut() {
    let sandbox = Sandbox::copy_of("examples/flood");
    for flags in ["--horizon 300", "--horizon 30 --within-supplies"] {
        sandbox.run(&format!("max-flow net {flags} -o out.json --routes routes.csv --geojson map.json"), 0);
        assert_eq!(sandbox.column_sum("routes.csv", "amount_exact").to_string(), sandbox.json("out.json")["value"]);
        assert_has(&sandbox.read("map.json"), "\"bottleneck\": true");
    }
}

#[test]
fn several_sinks_have_earliest_arrivals_only_as_exits() {
    let sandbox = Sandbox::with("s,near,1,1,0\ns,far,2,3,0", "s,8\nnear,-4\nfar,-4");
    assert_has(&sandbox.run("earliest-arrival net", 2).err, "--sink");
    let printed = sandbox.run("earliest-arrival net --sink near --sink far --csv curve.csv -o out.json", 0);
    assert_has(&printed.out, "  25%      2       3\n");
    assert_eq!(sandbox.read("curve.csv"), "time,amount,time_exact,amount_exact\n0,0,0,0\n1,0,1,0\n3,2,3,2\n5,8,5,8\n");
    sandbox.run("verify net out.json --sink near --sink far", 0);
    assert_has(&sandbox.run("earliest-arrival net --sink near --sink far --step 2", 0).out, "any multiple of 2");
}

#[test]
fn of_two_equal_bridges_in_a_row_neither_is_worth_widening_alone() {
    let sandbox = Sandbox::with("a,b,2,1,0\nb,c,2,1,0", "a,20\nc,-20");
    assert_has(&sandbox.run("bottlenecks net --check 0", 0).out, "at most; not checked");
    let printed = sandbox.run("bottlenecks net -o out.json --report page.html", 0);
    assert_has(&printed.out, "Another cut binds as well, so widening any one place saves nothing");
    assert_has(&sandbox.read("page.html"), "Widening one place alone saves no time");
    let file = sandbox.json("out.json");
    assert_eq!(json!(["saving", "apparent_saving"].map(|field| &file["widenings"][0][field])), json!(["0", "5"]));
    sandbox.run("verify net out.json", 0);
}

/// Each road is full for the horizon 6 less its transit time, and together they deliver 3 a unit of time.
#[test]
fn the_quicker_of_two_roads_is_ranked_first() {
    let printed = Sandbox::with("a,b,2,3,0\na,b,1,0,0", "a,12\nb,-12").run("bottlenecks net", 0);
    assert_has(&printed.out, "  1     a → b (arc 1)  1         2       confirmed by solving again\n");
    assert_has(&printed.out, "  2     a → b (arc 0)  2         1       confirmed by solving again\n");
}
