//! `flowtime report`: a saved solution as a page, and the `--title` flag of every command that writes a page.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgMatches, FromArgMatches};
use flowtime::{Network, Outcome};
use flowtime_formats::{ResultError, describe_outcome, read_solution};
use flowtime_report::Options;

use crate::console::complain;
use crate::exit::{Exit, Failure};
use crate::files::{self, Input};

pub(super) const EXAMPLES: &str = "\
Examples:
  flowtime report examples/flood solution.json -o plan.html
  flowtime report examples/flood solution.json -o plan.html --time-unit min --title Sandbags

Give the same reading flags as for solving. The solution is verified first; if it is rejected, or has no schedule,
no page is written and the exit code is 1.";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "FILE", required = true)]
    output: Option<PathBuf>,
    #[command(flatten)]
    page: Page,
    #[command(flatten)]
    input: Input,
    /// The file that `solve -o` wrote, or - for standard input
    #[arg(help_heading = None)]
    solution: PathBuf,
}

pub(super) fn run(args: &Args) -> Result<Exit, Failure> {
    let console = args.input.check_outputs(&[&args.output])?;
    if args.output.as_deref().is_some_and(|page| is_same_file(page, &args.solution)) {
        return Err(format!("cannot write {}: it is the solution; choose another name", args.solution.display()).into());
    }
    let network = args.input.read(console)?;
    let outcome = match read_verified(&args.solution, &network) {
        Ok(outcome) => outcome,
        Err(ResultError::Rejected(reason)) => {
            console.say(&format!("Rejected:    {reason}"))?;
            complain("warning: no page was written, as the solution is not proved for this network");
            return Ok(Exit::Refuted);
        }
        Err(error) => return Err(format!("cannot read {}: {error}", args.solution.display()).into()),
    };
    match &outcome {
        Outcome::Solved(solution) => {
            files::write(&args.output, |out| flowtime_report::plan(&network, solution, &args.page.0, out))?;
        }
        _ => complain("warning: no page was written, as there is no schedule"),
    }
    console.say(&describe_outcome(&network, &outcome))?;
    Ok(Exit::of_outcome(&outcome))
}

fn read_verified(path: &Path, network: &Network) -> Result<Outcome, ResultError> {
    let outcome = if path == Path::new("-") {
        read_solution(&mut io::stdin(), network)
    } else {
        read_solution(&mut File::open(path).map_err(|error| ResultError::Unreadable(error.to_string()))?, network)
    }?;
    flowtime::verify(network, &outcome).map_err(|reason| ResultError::Rejected(reason.to_string()))?;
    Ok(outcome)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    fs::canonicalize(a).is_ok_and(|a| fs::canonicalize(b).is_ok_and(|b| a == b))
}

/// The options of a page. Flatten it into a command before [`Input`], whose name is the default title.
pub(super) struct Page(pub(super) Options);

impl clap::Args for Page {
    fn augment_args(command: clap::Command) -> clap::Command {
        let help = "The name at the top of the page [default: the input's name]";
        command.arg(Arg::new("title").long("title").value_name("TEXT").help(help))
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Page::augment_args(command)
    }
}

impl FromArgMatches for Page {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Page, clap::Error> {
        let input_name = || {
            let input = fs::canonicalize(matches.try_get_one::<PathBuf>("input").ok()??).ok()?;
            let name = if input.is_dir() { input.file_name() } else { input.file_stem() };
            Some(name?.to_string_lossy().into_owned())
        };
        let mut options = Options::default();
        options.title = matches.get_one::<String>("title").cloned().or_else(input_name).unwrap_or_default();
        Ok(Page(options))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Page::from_arg_matches(matches).map(|page| *self = page)
    }
}
