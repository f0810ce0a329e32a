//! A written folder reads back to the same network.

use std::fs;

use fastrand::Rng;
use flowtime::{Balance, Capacity, Network, Number};
use flowtime_formats::{Audience, read, write_folder};

use crate::scratch::*;

const NAMES: [&str; 12] =
    ["=1+1", "'=1+1", "007", "7", "-7", "#1", "a,b", "say \"hi\"", "two\nlines", "Zürich; 1,5", "nan", "from"];

fn size(random: &mut Rng) -> Number {
    let scale: Number = ["1", "1/1000", "1/3", "1e30", "1e-40"][random.usize(..5)].parse().unwrap();
    scale * Number::from(random.i64(0..2000))
}

fn random_network(random: &mut Rng) -> Option<Network> {
    let mut builder = Network::builder();
    let mut names = NAMES;
    random.shuffle(&mut names);
    let nodes = names.map(|name| builder.node(name));
    for node in nodes {
        builder.supply(node, size(random) * Number::from(random.i64(-1..=1)));
        match random.u8(..16) {
            0 => _ = builder.exit(node),
            1..4 => builder.node_capacity(node, size(random)).unwrap(),
            4..8 => _ = builder.position(node, random.f64() * 1e6, -random.f64()),
            _ => {}
        }
    }
    for _ in 0..random.usize(1..8) {
        let capacity = if random.bool() { Capacity::Unlimited } else { size(random).into() };
        let [from, to] = [(); 2].map(|()| nodes[random.usize(..nodes.len())]);
        let arc = builder.arc(from, to, capacity, size(random), size(random) - size(random)).unwrap();
        if random.bool() {
            builder.label(arc, names[0]);
        }
    }
    builder.time_unit(size(random) * Number::from(random.i64(0..2)));
    builder.balance([Balance::Exact, Balance::AtMost, Balance::Scale][random.usize(..3)]);
    builder.build().ok()
}

#[test]
fn random_networks_read_back_unchanged() {
    let (files, mut checked) = (folder(&[]), 0);
    for seed in 0..200 {
        let Some(network) = random_network(&mut Rng::with_seed(seed)) else { continue };
        for audience in [Audience::Programs, Audience::Spreadsheets] {
            write_folder(&network, files.path(), audience).unwrap();
            assert_eq!(
                read(files.path(), &plain()).map(|instance| instance.network),
                Ok(network.clone()),
                "seed {seed}"
            );
        }
        checked += 1;
    }
    assert!(checked > 100);
}

#[test]
fn a_plain_network_is_written_with_the_plain_columns() {
    let files = folder(&[]);
    write_folder(&read(&sample("harbour.json"), &plain()).unwrap().network, files.path(), Audience::Programs).unwrap();
    assert_eq!(fs::read_to_string(files.path().join("arcs.csv")).unwrap(), ARCS);
    assert_eq!(fs::read_to_string(files.path().join("nodes.csv")).unwrap(), format!("{NODES}Junction,0\n"));
}

#[test]
fn a_number_that_would_not_read_back_leaves_the_old_tables_alone() {
    let files = folder(&[("arcs.csv", b"old"), ("nodes.csv", b"old")]);
    let network = read_tables(ARCS, "node,supply\nJunction,9e400\nHarbour,-9e400\n", &plain()).unwrap().network;
    assert!(write_folder(&network, files.path(), Audience::Programs).is_err());
    assert_eq!(["arcs.csv", "nodes.csv"].map(|name| fs::read(files.path().join(name)).unwrap()), [b"old"; 2]);
}
