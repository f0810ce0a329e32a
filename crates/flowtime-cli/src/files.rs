//! A command's files: checking the outputs before the work, reading the network, and writing the results.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use clap::{ArgMatches, Args, FromArgMatches};
use flowtime::{Network, Outcome};
use flowtime_formats::{Answer, Checks, ResultError, check_writable, read_answer, verify_answer, write_whole};

use crate::console::{Console, complain, unless_closed};
use crate::exit::Failure;
use crate::input::InputArgs;

/// The tables that are read without being named, from a folder or from beside one another.
const TABLES: [&str; 7] = ["arcs.csv", "edges.csv", "links.csv", "nodes.csv", "link.csv", "node.csv", "config.csv"];
const STANDARD_OUTPUT: [&str; 4] = ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"];

/// The reading arguments, with every path among them, so that no new reading flag can escape the check of outputs.
pub(crate) struct Input {
    args: InputArgs,
    paths: Vec<PathBuf>,
}

impl Input {
    /// Reads the network and says what was read.
    pub(crate) fn read(&self, console: Console) -> Result<Network, Failure> {
        let instance = self.args.read(false)?;
        for (index, note) in instance.notes.iter().enumerate() {
            console.say(&format!("{:13}{note}", if index == 0 { "Read:" } else { "" }))?;
        }
        instance.warnings.iter().for_each(|warning| complain(&format!("warning: {warning}")));
        Ok(instance.network)
    }

    /// Refuses `outputs` that cannot be written, or that would replace an input or each other. Returns where the
    /// summary can go without getting mixed into them.
    pub(crate) fn check_outputs(&self, outputs: &[&Option<PathBuf>]) -> Result<Console, Failure> {
        let (mut console, mut taken) = (Console::Output, Vec::new());
        for path in outputs.iter().copied().flatten() {
            let place = if is_standard_output(path) {
                console = Console::Aside;
                PathBuf::from("-")
            } else {
                check_writable(path).map_err(|error| cannot_write(path, error))?;
                resolve(path)
            };
            if self.paths.iter().any(|input| reads(input, &place)) {
                return Err(cannot_write(path, "it is an input of this command; choose another name"));
            }
            if taken.contains(&place) && place != *"/dev/null" {
                return Err(cannot_write(path, "it is given for two outputs; give each its own"));
            }
            taken.push(place);
        }
        Ok(console)
    }
}

impl FromArgMatches for Input {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Input, clap::Error> {
        let reading = InputArgs::augment_args(clap::Command::new("input"));
        let values = reading.get_arguments().map(|flag| matches.try_get_many::<PathBuf>(flag.get_id().as_str()));
        let paths = values.flatten().flatten().flatten().cloned().collect();
        Ok(Input { args: InputArgs::from_arg_matches(matches)?, paths })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Input::from_arg_matches(matches).map(|input| *self = input)
    }
}

impl Args for Input {
    fn augment_args(command: clap::Command) -> clap::Command {
        InputArgs::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        InputArgs::augment_args_for_update(command)
    }
}

/// The result at `path` if its proof holds, or else the reason for rejecting it.
pub(crate) fn read_proved(
    path: &Path,
    network: &Network,
    checks: &Checks,
) -> Result<Result<Outcome<Answer>, String>, Failure> {
    let cannot_read = |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", path.display());
    let outcome = if path == Path::new("-") {
        read_answer(&mut io::stdin(), network)
    } else {
        read_answer(&mut fs::File::open(path).map_err(|error| cannot_read(&error))?, network)
    };
    match outcome.and_then(|outcome| verify_answer(network, outcome, checks)) {
        Ok(outcome) => Ok(Ok(outcome)),
        Err(ResultError::Rejected(reason)) => Ok(Err(reason)),
        Err(error) => Err(cannot_read(&error).into()),
    }
}

/// Fills the output at `path` through `fill`, if one was asked for.
pub(crate) fn write(
    path: &Option<PathBuf>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let Some(path) = path else { return Ok(()) };
    let written = if is_standard_output(path) {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout());
        fill(&mut out).and_then(|()| out.flush())
    } else {
        write_whole(path, fill)
    };
    unless_closed(written).map_err(|error| cannot_write(path, error))
}

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Failure {
    format!("cannot write {}: {cause}", path.display()).into()
}

fn is_standard_output(path: &Path) -> bool {
    STANDARD_OUTPUT.iter().any(|name| path == Path::new(name))
}

/// One spelling for all the ways to name a file, which need not exist yet.
fn resolve(path: &Path) -> PathBuf {
    let in_folder = || Some(fs::canonicalize(Path::new(".").join(path).parent()?).ok()?.join(path.file_name()?));
    fs::canonicalize(path).ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

/// Whether reading `input`, a file or a folder, may read the file at the resolved path `place`.
fn reads(input: &Path, place: &Path) -> bool {
    let is_table = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        TABLES.contains(&name.as_str()) || name.ends_with(".tntp")
    };
    let input = resolve(input);
    let folder = if is_table(&input) { input.parent().unwrap_or(&input) } else { &input };
    let entries = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    entries.filter(is_table).any(|table| resolve(&table) == place) || (input.is_file() && input == place)
}
