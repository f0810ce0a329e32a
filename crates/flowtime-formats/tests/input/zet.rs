//! ZET's `.dat` files.

use crate::scratch::*;

#[test]
fn supplies_may_stand_in_either_kind_of_line_or_in_both() {
    let text = sample_text("school.dat");
    for dropped in [&[][..], &["V "], &["S ", "T "]] {
        let kept: Vec<&str> = text.lines().filter(|line| !dropped.iter().any(|kind| line.starts_with(kind))).collect();
        let instance = read_file("a.dat", kept.join("\r\n"), &plain()).unwrap();
        assert_eq!(arcs(&instance), ["1>3 4 2 0", "2>3 3 1 0", "3>4 5 0 0"]);
        assert_eq!(supplies(&instance), ["1 30", "2 12", "4 -42"]);
        assert_eq!(instance.network.time_unit(), Some(&5.into()));
    }
    assert_eq!(read_file("a.dat", &text, &plain()).unwrap().network.nodes()[0].position, Some([0.5, 2.0]));
}

#[test]
fn several_sinks_are_exits() {
    let instance = read_file("a.dat", sample_text("school.dat").replace("V 3 0", "V 3 -1"), &plain()).unwrap();
    assert_eq!(supplies(&instance), ["1 30", "2 12", "4 -42?", "3 -42?"]);
}

#[test]
fn contradictions_and_unknown_lines_are_refused() {
    let changed = |old, new| read_file("a.dat", sample_text("school.dat").replace(old, new), &plain());
    assert_refused(changed("S 2 12", "S 2 13"), "line 10: node \"2\" has supply 12 here and 13 in line 7");
    assert_refused(changed("E 3 4 5 0", "E 3 4 5"), "line 15: \"E 3 4 5\" is not a ZET line");
    assert_says(&changed("E 3 4 5 0", "").unwrap().warnings, "has 2 edges, but its header says 3");
}
