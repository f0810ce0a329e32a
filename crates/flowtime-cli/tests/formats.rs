//! The reading flags and `convert`, through the binary.

#[allow(dead_code)]
#[path = "command/sandbox.rs"]
mod sandbox;

use std::fs;

use sandbox::{Sandbox, assert_has, bundled};

/// Holds the readers' samples beside the folder `net`.
fn with_samples() -> Sandbox {
    let sandbox = Sandbox::with("=1+1,b,1/3,2,0", "=1+1,1\nb,-1");
    let samples = bundled("crates/flowtime-formats/tests/input/samples");
    for folder in [samples.join("gmns"), samples] {
        for file in fs::read_dir(folder).unwrap().flatten().filter(|file| file.path().is_file()) {
            fs::copy(file.path(), sandbox.path(file.file_name().to_str().unwrap())).unwrap();
        }
    }
    sandbox
}

#[test]
fn each_format_is_solved_and_its_converted_folder_accepts_the_solution() {
    let sandbox = with_samples();
    for (input, horizon) in [
        // 20.2 vehicles at 3/2 a minute, then 4.5 minutes on the road.
        ("Town_net.tntp --trips Town_trips.tntp --cost length", "539/30"),
        // 30 vehicles at 1/4 a second, then 60 + 180/7 seconds.
        ("link.csv", "1440/7"),
        // 90 vehicles at 1 a second, then 36 + 60 seconds.
        ("streets.graphml --supply 101=90 --supply 103=-90", "186"),
        // 3 people pass the door in step 2, and the other 39 at 5 a step.
        ("school.dat", "49/5"),
    ] {
        sandbox.run(&format!("solve {input} -o solution.json"), 0);
        assert_eq!(sandbox.json("solution.json")["horizon"], horizon, "{input}");
        sandbox.run(&format!("convert {input} -o converted"), 0);
        sandbox.run("verify converted solution.json", 0);
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let sandbox = with_samples();
    let output = sandbox.command("convert -").stdin(fs::File::open(sandbox.path("harbour.json")).unwrap()).output();
    assert_has(&String::from_utf8(output.unwrap().stdout).unwrap(), "5 nodes, 5 arcs, 2 sources, 2 sinks");
}

#[test]
fn flags_say_what_a_spreadsheet_leaves_open() {
    let sandbox = with_samples();
    sandbox.write("wege.csv", "Nr;Von;Nach;Fluss;Dauer;Maut\nW1;a;b;1.200;1,26;3\nW2;b;c;;2;0\n");
    sandbox.write("orte.csv", "Ort;Bedarf\na;-5\nb;4\nc;4\n");
    let columns = "--id-column Nr --from-column Von --to-column Nach --capacity-column Fluss --transit-column Dauer \
                   --cost Maut --node-column Ort --demand-column Bedarf";
    let rules =
        "--time-unit min --capacity-per h --round-transit 0.5 --default-capacity inf --undirected --decimal comma";
    let input = format!("wege.csv --supplies orte.csv {columns} {rules}");
    assert_has(&sandbox.run(&format!("convert {input}"), 2).err, "orte.csv: supplies sum to -3");
    sandbox.run(&format!("convert {input} --balance at-most -o out"), 0);
    let rows = "a,b,20,1.5,3,W1,min\nb,c,inf,2,0,W2,min\nb,a,20,1.5,3,W1,min\nc,b,inf,2,0,W2,min\n";
    assert_eq!(sandbox.read("out/arcs.csv"), format!("from,to,capacity,transit,cost,id,time_unit\n{rows}"));
    assert_eq!(sandbox.read("out/nodes.csv"), "node,supply,supply_kind\na,5,\nb,-4,at-most\nc,-4,at-most\n");
}

#[test]
fn a_name_like_a_formula_is_kept_with_a_warning_or_guarded_for_a_spreadsheet() {
    let sandbox = with_samples();
    assert_has(&sandbox.run("convert net -o plain", 0).err, "--spreadsheet");
    assert_eq!(sandbox.read("plain/arcs.csv"), sandbox.read("net/arcs.csv"));
    assert_eq!(sandbox.run("convert net -o sheet --spreadsheet", 0).err, "");
    assert_eq!(sandbox.read("sheet/arcs.csv"), "\u{FEFF}from,to,capacity,transit,cost\n =1+1,b, 1/3,2,0\n");
}

#[test]
fn convert_writes_nothing_over_its_input_or_for_bad_input() {
    let sandbox = with_samples();
    assert_has(&sandbox.run("convert net -o net --undirected", 2).err, "it is an input");
    assert_has(&sandbox.run("convert net/arcs.csv -o net --undirected", 2).err, "it is an input");
    assert_has(&sandbox.run("convert net -o out --time-unit fortnight", 2).err, "is not a unit of time");
    assert_has(&sandbox.run("convert net -o out --sink B", 2).err, "did you mean \"b\"?");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn no_file_that_is_read_without_being_named_can_be_overwritten() {
    let sandbox = with_samples();
    for (input, found) in [
        ("link.csv", "demand.csv"),
        (".", "config.csv"),
        (".", "node.csv"),
        ("Town_net.tntp --trips Town_trips.tntp", "Town_node.tntp"),
    ] {
        let before = sandbox.read(found);
        assert_has(&sandbox.run(&format!("solve {input} --routes {found}"), 2).err, "it is an input");
        assert_eq!(sandbox.read(found), before);
    }
}
