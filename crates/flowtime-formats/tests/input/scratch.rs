//! Samples written to a scratch folder and read back as plain text to compare.

use std::fs;
use std::path::{Path, PathBuf};

use flowtime_formats::{Instance, ReadError, ReadOptions, read};
use tempfile::TempDir;

pub const ARCS: &str = include_str!("samples/harbour/arcs.csv");
pub const NODES: &str = include_str!("samples/harbour/nodes.csv");

pub fn sample(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/input/samples").join(name)
}

pub fn sample_text(name: &str) -> String {
    fs::read_to_string(sample(name)).unwrap()
}

pub fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

pub fn plain() -> ReadOptions {
    ReadOptions::default()
}

pub fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

pub fn read_file(name: &str, bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Instance, ReadError> {
    read(&folder(&[(name, bytes.as_ref())]).path().join(name), options)
}

pub fn read_tables(
    arcs: impl AsRef<[u8]>,
    nodes: impl AsRef<[u8]>,
    options: &ReadOptions,
) -> Result<Instance, ReadError> {
    read(folder(&[("arcs.csv", arcs.as_ref()), ("nodes.csv", nodes.as_ref())]).path(), options)
}

/// Each arc as `from>to capacity transit cost`.
pub fn arcs(instance: &Instance) -> Vec<String> {
    let network = &instance.network;
    let node = |node: flowtime::NodeId| &network[node].name;
    network
        .arcs()
        .iter()
        .map(|arc| format!("{}>{} {} {} {}", node(arc.from), node(arc.to), arc.capacity, arc.transit, arc.cost))
        .collect()
}

/// Each terminal as `name supply`, with `?` after a limit.
pub fn supplies(instance: &Instance) -> Vec<String> {
    let terminals = instance.network.nodes().iter().filter(|node| !node.supply.is_zero());
    terminals.map(|node| format!("{} {}{}", node.name, node.supply, if node.is_limit { "?" } else { "" })).collect()
}

#[track_caller]
pub fn assert_harbour(instance: Result<Instance, ReadError>, variant: &str) {
    let instance = instance.unwrap_or_else(|error| panic!("{variant}: {error}"));
    let mut found = arcs(&instance);
    found.sort();
    let expected = [
        "Junction>Airport 600 7 0",
        "Junction>Harbour 3001/2 5/4 2",
        "North depot>Junction 1200 5/2 3",
        "South depot>Airport 300 12 4",
        "South depot>Junction 800 4 -1",
    ];
    assert_eq!(found, expected, "{variant}");
    assert_eq!(
        supplies(&instance),
        ["North depot 5001/2", "South depot 1500", "Harbour -6001/2", "Airport -1000"],
        "{variant}"
    );
    assert_eq!(instance.notes[0], "5 nodes, 5 arcs, 2 sources, 2 sinks, 4000.5 to move", "{variant}");
    assert_eq!(instance.warnings, [""; 0], "{variant}");
}

#[track_caller]
pub fn assert_says(lines: &[String], words: &str) {
    assert!(lines.iter().any(|line| line.contains(words)), "{words:?} is not in {lines:#?}");
}

#[track_caller]
pub fn assert_refused(instance: Result<Instance, ReadError>, words: &str) {
    assert_says(&[instance.expect_err(words).to_string()], words);
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
