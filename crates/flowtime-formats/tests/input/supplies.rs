//! Supplies that do not balance, and supplies from elsewhere.

use flowtime::Balance;
use flowtime_formats::{ReadErrorKind, read};

use crate::scratch::*;

const ROOMY: &str = "node,supply\nNorth depot,10\nHarbour,-8\nAirport,-7\n";

#[test]
fn unbalanced_supplies_are_refused_with_the_difference_and_both_remedies() {
    assert_eq!(read_tables(ARCS, ROOMY, &plain()).unwrap_err().kind(), ReadErrorKind::Unbalanced);
    for words in ["nodes.csv: supplies sum to -5, not 0", "--balance at-most", "--balance scale"] {
        assert_refused(read_tables(ARCS, ROOMY, &plain()), words);
    }
}

#[test]
fn limits_and_scaling_are_applied_and_reported() {
    let limits = read_tables(ARCS, ROOMY, &options(|options| options.balance = Balance::AtMost)).unwrap();
    assert_eq!(supplies(&limits), ["North depot 10", "Harbour -8?", "Airport -7?"]);
    assert_says(&limits.notes, "demands are upper limits, 15 in all");
    let scaled = read_tables(ARCS, ROOMY, &options(|options| options.balance = Balance::Scale)).unwrap();
    assert_eq!(supplies(&scaled), ["North depot 10", "Harbour -16/3", "Airport -14/3"]);
    assert_says(&scaled.notes, "demands were multiplied by 2/3");
}

#[test]
fn marks_in_a_file_must_cover_the_larger_side() {
    let marked = "node,supply,supply_kind\nNorth depot,10,\nHarbour,-8,at-most\nAirport,-7,at-most\n";
    assert_eq!(
        supplies(&read_tables(ARCS, marked, &plain()).unwrap()),
        ["North depot 10", "Harbour -8?", "Airport -7?"]
    );
    assert_refused(
        read_tables(ARCS, marked.replacen("at-most", "", 1), &plain()),
        "\"Harbour\" has the wrong supply_kind",
    );
}

#[test]
fn an_exit_takes_everything_and_must_be_on_an_arc() {
    let exit = |name: &str| {
        read_tables(
            ARCS,
            "node,people\nNorth depot,10\nHarbour,2\n",
            &options(|options| options.sinks = vec![name.into()]),
        )
    };
    assert_eq!(supplies(&exit("Harbour").unwrap()), ["North depot 10", "Harbour -10?"]);
    assert_says(&exit("Harbour").unwrap().notes, "a supply of 2 stands at exits");
    assert_refused(exit("harbour"), "is on no arc; did you mean \"Harbour\"?");
}

#[test]
fn a_separate_file_replaces_all_supplies_and_an_option_replaces_one() {
    let files = folder(&[
        ("other.csv", b"node,supply\nJunction,4\nAirport,-9\n"),
        ("trips.csv", b"origin,destination,trips\nHarbour,Junction,6\n"),
    ]);
    let replaced = options(|options| {
        (options.supplies, options.supply) =
            (Some(files.path().join("other.csv")), vec![("Airport".into(), (-4).into())]);
    });
    assert_eq!(supplies(&read(&sample("harbour"), &replaced).unwrap()), ["Airport -4", "Junction 4"]);
    let trips = options(|options| options.trips = Some(files.path().join("trips.csv")));
    assert_eq!(supplies(&read(&sample("harbour"), &trips).unwrap()), ["Harbour -6", "Junction 6"]);
}

#[test]
fn a_node_called_total_is_kept_where_an_arc_touches_it() {
    let instance = read_tables("from,to,cap,time\na,total,1,1\n", "node,supply,x,y\na,0,0,0\ntotal,0,1,2\n", &plain());
    assert_eq!(instance.unwrap().network.nodes()[1].position, Some([1.0, 2.0]));
}
