//! The pieces that result files are written from. Nothing is built in memory first.

use std::collections::BTreeMap;
use std::io::{self, Write};

use flowtime::{ArcId, Network, NodeId, Number, Outcome, Schedule};
use serde::Serialize;

use super::fields::{Kind, Status};

/// The version of the result files.
pub(super) const FORMAT: u64 = 1;

/// A JSON object that is being written, one field to a line.
pub(super) struct Object<'a> {
    out: &'a mut dyn Write,
    network: &'a Network,
    depth: usize,
    is_empty: bool,
}

/// Writes a result file: the format version, and then what `fields` adds.
pub(super) fn write_result(
    out: &mut dyn Write,
    network: &Network,
    fields: impl FnOnce(&mut Object) -> io::Result<()>,
) -> io::Result<()> {
    Object { out: &mut *out, network, depth: 1, is_empty: true }.fill(|file| {
        write!(file.field("format")?, "{FORMAT}")?;
        fields(file)
    })?;
    writeln!(out)
}

/// Writes a result file: the fields that `solved` gives for an answer, or else the proof that there is none.
pub(super) fn write_outcome<T>(
    out: &mut dyn Write,
    network: &Network,
    outcome: &Outcome<T>,
    solved: impl FnOnce(&mut Object, &T) -> io::Result<()>,
) -> io::Result<()> {
    write_result(out, network, |file| match outcome {
        Outcome::Solved(answer) => solved(file, answer),
        Outcome::Infeasible(nodes) => {
            file.heading(Kind::Solution, Status::Infeasible)?;
            file.object("certificate", |proof| proof.nodes("nodes", nodes))
        }
        Outcome::NegativeCycle(arcs) => {
            file.heading(Kind::Solution, Status::NegativeCycle)?;
            file.object("certificate", |proof| proof.list("arcs", arcs, |out, arc| write!(out, "{}", arc.index())))
        }
        _ => Err(io::Error::other("this kind of outcome has no file format")),
    })
}

impl Object<'_> {
    /// Starts a field. The caller writes its value.
    pub(super) fn field(&mut self, name: &str) -> io::Result<&mut dyn Write> {
        let comma = if std::mem::take(&mut self.is_empty) { "" } else { "," };
        write!(self.out, "{comma}\n{}", indent(self.depth))?;
        write_text(self.out, name)?;
        self.out.write_all(b": ")?;
        Ok(self.out)
    }

    pub(super) fn value(&mut self, name: &str, value: &impl Serialize) -> io::Result<()> {
        Ok(serde_json::to_writer(self.field(name)?, value)?)
    }

    pub(super) fn heading(&mut self, kind: Kind, status: Status) -> io::Result<()> {
        self.value("kind", &kind)?;
        self.value("status", &status)
    }

    pub(super) fn number(&mut self, name: &str, number: &Number) -> io::Result<()> {
        write!(self.field(name)?, "\"{number}\"")
    }

    /// A field that is there only when it is true.
    pub(super) fn flag(&mut self, name: &str, is_set: bool) -> io::Result<()> {
        if is_set { self.field(name)?.write_all(b"true") } else { Ok(()) }
    }

    pub(super) fn object(&mut self, name: &str, fields: impl FnOnce(&mut Object) -> io::Result<()>) -> io::Result<()> {
        let (network, depth) = (self.network, self.depth + 1);
        Object { out: self.field(name)?, network, depth, is_empty: true }.fill(fields)
    }

    /// An array with one item to a line.
    pub(super) fn list<T>(
        &mut self,
        name: &str,
        items: impl IntoIterator<Item = T>,
        mut write_item: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let (margin, mut comma) = (indent(self.depth), "");
        let out = self.field(name)?;
        out.write_all(b"[")?;
        for item in items {
            write!(out, "{comma}\n{margin}  ")?;
            write_item(out, item)?;
            comma = ",";
        }
        if comma.is_empty() { write!(out, "]") } else { write!(out, "\n{margin}]") }
    }

    /// An array of objects.
    pub(super) fn objects<T>(
        &mut self,
        name: &str,
        items: impl IntoIterator<Item = T>,
        fields: impl Fn(&mut Object, T) -> io::Result<()>,
    ) -> io::Result<()> {
        let (network, depth) = (self.network, self.depth + 2);
        self.list(name, items, |out, item| {
            Object { out, network, depth, is_empty: true }.fill(|entry| fields(entry, item))
        })
    }

    pub(super) fn nodes(&mut self, name: &str, nodes: &[NodeId]) -> io::Result<()> {
        let network = self.network;
        self.list(name, nodes, |out, &node| write_text(out, &network[node].name))
    }

    /// An object with a field for each node in `values`.
    fn by_node<T>(
        &mut self,
        name: &str,
        values: &BTreeMap<NodeId, T>,
        write_value: impl Fn(&mut dyn Write, &T) -> io::Result<()>,
    ) -> io::Result<()> {
        let network = self.network;
        self.object(name, |map| {
            values.iter().try_for_each(|(&node, value)| write_value(map.field(&network[node].name)?, value))
        })
    }

    pub(super) fn node_map(&mut self, name: &str, values: &BTreeMap<NodeId, Number>) -> io::Result<()> {
        self.by_node(name, values, |out, value| write!(out, "\"{value}\""))
    }

    /// The times of a cut.
    pub(super) fn times(
        &mut self,
        times: &BTreeMap<NodeId, Number>,
        departures: &BTreeMap<NodeId, Number>,
    ) -> io::Result<()> {
        self.node_map("times", times)?;
        if departures.is_empty() { Ok(()) } else { self.node_map("departure_times", departures) }
    }

    /// Rows of numbers by node under `name`, and those of any departure sides under `departure_` and the name.
    pub(super) fn node_rows<T, const N: usize>(
        &mut self,
        name: &str,
        arrivals: &BTreeMap<NodeId, Vec<T>>,
        departures: &BTreeMap<NodeId, Vec<T>>,
        row: fn(&T) -> [&Number; N],
    ) -> io::Result<()> {
        let write = |out: &mut dyn Write, items: &Vec<T>| write_rows(out, items.iter().map(row));
        self.by_node(name, arrivals, write)?;
        if departures.is_empty() { Ok(()) } else { self.by_node(&format!("departure_{name}"), departures, write) }
    }

    /// The `flow` field: the arcs in use with their pieces.
    pub(super) fn flow(&mut self, schedule: &Schedule) -> io::Result<()> {
        let network = self.network;
        self.list("flow", schedule.iter(), |out, (arc, pieces)| {
            open_arc(out, network, arc)?;
            out.write_all(b", \"pieces\": ")?;
            write_rows(out, pieces.iter().map(|piece| [&piece.start, &piece.end, &piece.rate]))?;
            out.write_all(b"}")
        })
    }

    fn fill(mut self, fields: impl FnOnce(&mut Object) -> io::Result<()>) -> io::Result<()> {
        self.out.write_all(b"{")?;
        fields(&mut self)?;
        if self.is_empty { write!(self.out, "}}") } else { write!(self.out, "\n{}}}", indent(self.depth - 1)) }
    }
}

/// Opens an object that names `arc` by its number and in the user's terms. The caller closes it.
pub(super) fn open_arc(out: &mut dyn Write, network: &Network, id: ArcId) -> io::Result<()> {
    let arc = &network[id];
    write!(out, "{{\"arc\": {}", id.index())?;
    let ends = [("from", &network[arc.from].name), ("to", &network[arc.to].name)];
    for (name, text) in ends.into_iter().chain(arc.label.as_ref().map(|label| ("id", label))) {
        write!(out, ", \"{name}\": ")?;
        write_text(out, text)?;
    }
    Ok(())
}

pub(super) fn write_numbers<const N: usize>(out: &mut dyn Write, numbers: [&Number; N]) -> io::Result<()> {
    write_inline(out, numbers, |out, number| write!(out, "\"{number}\""))
}

fn write_rows<'a, const N: usize>(out: &mut dyn Write, rows: impl Iterator<Item = [&'a Number; N]>) -> io::Result<()> {
    write_inline(out, rows, write_numbers)
}

/// An array on one line.
fn write_inline<T>(
    out: &mut dyn Write,
    items: impl IntoIterator<Item = T>,
    write_item: impl Fn(&mut dyn Write, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        write_item(out, item)?;
    }
    out.write_all(b"]")
}

pub(super) fn write_text(out: &mut dyn Write, text: &str) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

fn indent(depth: usize) -> String {
    "  ".repeat(depth)
}
