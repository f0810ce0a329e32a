//! The fields of a solution with the places worth widening.

use std::io::{self, Write};

use flowtime::{BindingCut, Bottlenecks, CutOverTime, Network, Place, Widening};

use super::fields::{BindingFields, CutFields, Fields, Kind, Status, WideningFields};
use super::json_reader::{ResultError, find_named_arc, find_node, find_nodes, required};
use super::json_writer::{Object, open_arc, write_text};
use super::solution_json;

pub(super) fn write(file: &mut Object, network: &Network, answer: &Bottlenecks) -> io::Result<()> {
    file.heading(Kind::Bottlenecks, Status::of(answer.solution.is_optimal()))?;
    file.list("widenings", &answer.widenings, |out, widening| write_widening(out, network, widening))?;
    solution_json::write_fields(file, &answer.solution)?;
    file.objects("cuts", &answer.cuts, |entry, binding| {
        entry.nodes("terminals", &binding.terminals)?;
        write_cut(entry, "cut", &binding.cut)?;
        write_cut(entry, "earlier", &binding.earlier)
    })
}

pub(super) fn read(mut file: Fields, network: &Network) -> Result<Bottlenecks, ResultError> {
    let mut answer = Bottlenecks::default();
    let widenings = required(file.widenings.take(), "widenings")?.into_iter();
    answer.widenings = widenings.map(|fields| read_widening(fields, network)).collect::<Result<_, _>>()?;
    let cuts = required(file.cuts.take(), "cuts")?.into_iter();
    answer.cuts = cuts.map(|fields| read_binding(fields, network)).collect::<Result<_, _>>()?;
    answer.solution = solution_json::read(file, network)?;
    Ok(answer)
}

fn write_widening(out: &mut dyn Write, network: &Network, widening: &Widening) -> io::Result<()> {
    let Widening { place, saving, apparent_saving, is_confirmed, .. } = widening;
    match *place {
        Place::Arc(arc) => open_arc(out, network, arc)?,
        Place::Node(node) => {
            out.write_all(b"{\"node\": ")?;
            write_text(out, &network[node].name)?;
        }
    }
    write!(
        out,
        ", \"saving\": \"{saving}\", \"apparent_saving\": \"{apparent_saving}\", \"confirmed\": {is_confirmed}}}"
    )
}

fn read_widening(fields: WideningFields, network: &Network) -> Result<Widening, ResultError> {
    let place = match (fields.arc, fields.node) {
        (Some(index), None) => Place::Arc(find_named_arc(network, index, fields.from, fields.to)?),
        (None, Some(name)) => Place::Node(find_node(network, &name)?),
        _ => return Err(ResultError::Unreadable("each of the \"widenings\" needs either \"arc\" or \"node\"".into())),
    };
    let mut widening = Widening::new(place, fields.saving.0);
    (widening.apparent_saving, widening.is_confirmed) = (fields.apparent_saving.0, fields.confirmed);
    Ok(widening)
}

fn read_binding(fields: BindingFields, network: &Network) -> Result<BindingCut, ResultError> {
    let mut binding = BindingCut::default();
    binding.terminals = find_nodes(network, &fields.terminals)?;
    (binding.cut, binding.earlier) = (read_cut(fields.cut, network)?, read_cut(fields.earlier, network)?);
    Ok(binding)
}

fn write_cut(entry: &mut Object, name: &str, cut: &CutOverTime) -> io::Result<()> {
    entry.object(name, |fields| {
        fields.number("horizon", &cut.horizon)?;
        fields.times(&cut.times, &cut.departure_times)
    })
}

fn read_cut(fields: CutFields, network: &Network) -> Result<CutOverTime, ResultError> {
    let mut cut = CutOverTime::default();
    cut.horizon = fields.horizon.0;
    (cut.times, cut.departure_times) = (fields.times.resolve(network)?, fields.departure_times.resolve(network)?);
    Ok(cut)
}
