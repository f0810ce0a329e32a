//! Pipes, devices and Ctrl-C.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

use crate::sandbox::{Sandbox, assert_has};

/// Its solution file is larger than a pipe's buffer.
fn long_names() -> Sandbox {
    let name = |index: usize| format!("{index:0200}");
    let arcs: Vec<_> = (0..1000).map(|index| format!("{},{},1,1,1", name(index), name(index + 1))).collect();
    Sandbox::with(&arcs.join("\n"), &format!("{},1\n{},-1", name(0), name(1000)))
}

fn press_ctrl_c(child: &Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
}

/// A solve that cannot end until its output is read, which it has begun to write.
fn writing(sandbox: &Sandbox) -> Child {
    let mut child = sandbox.command("solve net -o -").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    press_ctrl_c(&child);
    let mut said = BufReader::new(child.stderr.as_mut().unwrap()).lines();
    assert!(said.any(|line| line.unwrap().contains("Ctrl-C again")));
    child
}

#[test]
fn a_closed_pipe_is_no_error_and_loses_no_file() {
    let sandbox = Sandbox::copy_of("examples/flood");
    for line in ["solve net -o out.json", "solve net --routes - -o out.json"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(line).stdout(writer).output().unwrap();
        assert!(output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("error"), "{output:?}");
        sandbox.run("verify net out.json", 0);
        fs::remove_file(sandbox.path("out.json")).unwrap();
    }
}

#[test]
fn a_file_behind_an_open_descriptor_is_added_to_and_not_replaced() {
    let sandbox = Sandbox::with("a,b,1,1,1", "a,1\nb,-1");
    sandbox.write("log", "earlier\n");
    let log = File::options().append(true).open(sandbox.path("log")).unwrap();
    assert!(sandbox.command("solve net --routes /dev/stderr").stderr(log).output().unwrap().status.success());
    assert_has(&sandbox.read("log"), "earlier\nsource,sink");
}

#[test]
fn the_first_ctrl_c_lets_the_result_be_written() {
    let output = writing(&long_names()).wait_with_output().unwrap();
    assert!(output.status.success() && output.stdout.ends_with(b"\n}\n"));
}

#[test]
fn the_second_ctrl_c_exits_at_once() {
    let mut child = writing(&long_names());
    press_ctrl_c(&child);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
