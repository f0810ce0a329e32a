//! The steps from a network to its admissible arcs, as text and as JSON.

use std::io::{self, Write};

use flowtime::{Explanation, Network, Outcome, Pair};

use super::fields::{Kind, Status};
use super::json_writer::{open_arc, write_outcome, write_text};
use super::phrases::{arc_name, counted, describe_number, node_name};
use super::summary::describe_with;

const MAX_ROWS: usize = 40;

/// Writes all of `outcome` as JSON: the pairs with their costs and amounts, the dual, and the admissible arcs.
pub fn write_explanation(out: &mut dyn Write, network: &Network, outcome: &Outcome<Explanation>) -> io::Result<()> {
    write_outcome(out, network, outcome, |file, explanation| {
        file.heading(Kind::Explanation, Status::Explained)?;
        file.number("cost", &explanation.cost)?;
        file.list("pairs", &explanation.pairs, |out, Pair { source, sink, cost, amount, active, .. }| {
            out.write_all(b"{\"source\": ")?;
            write_text(out, &network[*source].name)?;
            out.write_all(b", \"sink\": ")?;
            write_text(out, &network[*sink].name)?;
            write!(out, ", \"cost\": \"{cost}\", \"amount\": \"{amount}\", \"active\": {active}}}")
        })?;
        file.node_map("dual", &explanation.dual)?;
        file.list("admissible", &explanation.admissible, |out, &arc| {
            open_arc(out, network, arc)?;
            out.write_all(b"}")
        })
    })
}

/// The steps of `outcome` as text, with each list cut off after 40 rows.
pub fn describe_explanation(network: &Network, outcome: &Outcome<Explanation>) -> String {
    describe_with(network, outcome, |network, Explanation { cost, pairs, dual, admissible, .. }| {
        let ends = |pair: &Pair| format!("{} → {}", node_name(network, pair.source), node_name(network, pair.sink));
        let arcs = counted(network.arcs().len(), "arc");
        let sections = [
            section(
                "Step 1. The cost of the cheapest route from each source to each sink it can reach:",
                pairs,
                |pair| format!("{}: {}", ends(pair), describe_number(&pair.cost)),
            ),
            section(
                &format!("Step 2. An optimal transportation plan, at a cost of {}:", describe_number(cost)),
                pairs.iter().filter(|pair| pair.amount.is_positive()),
                |pair| format!("{}: {}", ends(pair), describe_number(&pair.amount)),
            ),
            section("Its dual, a value for each terminal:", dual, |(&node, value)| {
                format!("{}: {}", node_name(network, node), describe_number(value))
            }),
            section(
                "The active pairs, whose cost is the source's value minus the sink's:",
                pairs.iter().filter(|pair| pair.active),
                ends,
            ),
            section(
                &format!(
                    "Step 3. Admissible, as they lie on cheapest routes of active pairs, are {} of {arcs}:",
                    admissible.len()
                ),
                admissible,
                |&arc| arc_name(network, arc),
            ),
            "Step 4. The quickest transshipment on the admissible arcs is the answer; solving finds it.".to_owned(),
        ];
        sections.join("\n\n")
    })
}

fn section<T>(title: &str, items: impl IntoIterator<Item = T>, row: impl Fn(T) -> String) -> String {
    let mut items = items.into_iter();
    let mut rows: Vec<_> = items.by_ref().take(MAX_ROWS).map(row).collect();
    match items.count() {
        0 if rows.is_empty() => rows.push("none".to_owned()),
        0 => {}
        more => rows.push(format!("and {more} more, which the JSON file lists")),
    }
    format!("{title}\n  {}", rows.join("\n  "))
}
