//! `flowtime report` and `solve --report`. The report crate's tests look at the page itself.

use crate::sandbox::{Sandbox, assert_has};

fn shop() -> Sandbox {
    Sandbox::with("depot,shop,2,5,1", "depot,7\nshop,-7")
}

#[test]
fn a_saved_solution_gives_the_page_that_solving_gave() {
    let sandbox = Sandbox::copy_of("examples/flood");
    sandbox.run("solve net --time-unit min -o solution.json --report solved.html", 0);
    sandbox.run("report net solution.json --time-unit min -o saved.html", 0);
    let page = sandbox.read("solved.html");
    assert_has(&page, "<title>net: Everything arrives within 2 h 22 min, at a cost of 12,750</title>");
    assert!(page == sandbox.read("saved.html"));
}

#[test]
fn a_page_on_standard_output_stands_alone_under_its_title() {
    let sandbox = shop();
    sandbox.run("solve net -o solution.json", 0);
    let printed = sandbox.run("report net solution.json -o - --title Sandbags", 0);
    assert!(printed.out.starts_with("<!doctype html>") && printed.out.ends_with("</html>\n"));
    assert_has(&printed.out, "<title>Sandbags: ");
}

#[test]
fn a_solution_that_is_not_proved_gets_no_page() {
    let sandbox = shop();
    sandbox.run("solve net -o solution.json", 0);
    sandbox.write("net/arcs.csv", "from,to,capacity,transit,cost\ndepot,shop,1,5,1\n");
    assert_has(&sandbox.run("report net solution.json -o plan.html", 1).out, "Rejected:");
    assert!(!sandbox.path("plan.html").exists());
}

#[test]
fn without_a_schedule_there_is_no_page() {
    let sandbox = Sandbox::with("shop,depot,2,5,1", "depot,7\nshop,-7");
    for line in ["solve net -o proof.json --report plan.html", "report net proof.json -o plan.html"] {
        assert_has(&sandbox.run(line, 1).err, "there is no schedule");
        assert!(!sandbox.path("plan.html").exists());
    }
}

#[test]
fn a_page_never_replaces_the_solution_and_needs_a_readable_one() {
    let sandbox = shop();
    sandbox.run("solve net -o solution.json", 0);
    assert_has(&sandbox.run("report net solution.json -o ./solution.json", 2).err, "choose another name");
    assert_eq!(sandbox.json("solution.json")["horizon"], "17/2");

    sandbox.write("cut.json", &sandbox.read("solution.json")[..40]);
    for name in ["cut.json", "missing.json"] {
        assert_has(&sandbox.run(&format!("report net {name} -o plan.html"), 2).err, &format!("cannot read {name}"));
    }
}
