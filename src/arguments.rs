//! The command line.

use std::{net::IpAddr, path::PathBuf};

use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use gomax_core::{
    Agent, Atom, Strategy,
    limits::{DEFAULT_STATE_LIMIT, MAX_STEPS, grouped},
};

const AFTER_HELP: &str = "\
Examples:
  gomax check meta-piano.gomax
  gomax plan meta-piano.gomax key=72 numstep=8
  gomax plan meta-piano.gomax key=72 --length 16 --variety 1
  gomax plan desk.gomax 'level1>100' '!unlocked'     (quote < > ! and [ ] for the shell)
  echo 'goal key=72' | gomax run meta-piano.gomax
  gomax ensemble clapping.xml --seconds 60 --out clapping.wav

Exit codes:
  0 success   1 a bad file, model or goal   2 a bad command line
  3 the goal is unreachable   4 the search gave up at a limit or the deadline";

/// Plans the messages that take a patch to a goal, from a GO/Max model.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print results and errors as JSON on standard output
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(Subcommand)]
pub enum Command {
    /// Compile a model and tell what is in it, or what is wrong with it
    Check {
        /// A .gomax file
        model: PathBuf,
    },
    /// Print the messages that lead from the start state to a goal
    Plan(Box<Request>),
    /// Be a [gomax] object: take its messages from standard input, one a line
    ///
    /// The plan's messages are printed as they are, and status after "= ". Errors are answers like any other.
    Run {
        /// A .gomax file
        model: PathBuf,
        /// Stop at the first error, with its exit code
        #[arg(long)]
        strict: bool,
    },
    /// Be a [gomax] object over OSC: /gomax/goal and the others come in, and the answers go back to the sender
    Serve(Service),
    /// Draw the reachable states as DOT, or how the variables depend on one another, with a goal's plan marked
    Graph(Drawing),
    /// Write a model and a goal in the SAS format of the Fast Downward planner
    Export {
        /// A .gomax file
        model: PathBuf,
        /// Conditions such as key=60, armed, '!muted' or 'key>60'
        #[arg(allow_negative_numbers = true)]
        goal: Vec<String>,
        /// Write to this file and not to standard output
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Render a world of musical agents to a sound file, and draw their paths
    Ensemble(crate::ensemble::Request),
}

#[derive(Args)]
pub struct Request {
    /// A .gomax file
    pub model: PathBuf,
    /// Conditions such as key=60, armed, '!muted' or 'key>60'
    #[arg(required = true, allow_negative_numbers = true)]
    pub goal: Vec<String>,
    /// Start with these facts set, as in --from 'key=48 armed'
    #[arg(long, value_name = "FACTS")]
    pub from: Vec<String>,
    /// Which plan to look for
    #[arg(long, value_name = "NAME", default_value = Strategy::NAMES[0], ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(Strategy::NAMES).map(|name| Strategy::named(&name).unwrap_or_default()))]
    pub search: Strategy,
    /// Make a random search repeat exactly, as the message seed does
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pub seed: Option<i64>,
    /// The most states to visit
    #[arg(long, value_name = "N", default_value_t = DEFAULT_STATE_LIMIT, value_parser = clap::value_parser!(u64).range(1..))]
    pub limit: u64,
    /// Print the best plan so far after so many milliseconds of work; 0, the default, is no deadline
    #[arg(long, value_name = "MS", allow_hyphen_values = true, value_parser = parse_deadline)]
    pub deadline: Option<f64>,
    /// Print each step's operator and parameters, and not its messages
    #[arg(long)]
    pub steps: bool,
    #[command(flatten)]
    pub phrase: Phrase,
}

#[derive(Args)]
#[command(next_help_heading = "Phrases")]
pub struct Phrase {
    /// Only plans of so many steps count, as after the message steps
    #[arg(long, value_name = "MIN[..MAX]", value_parser = parse_length)]
    pub length: Option<(u32, u32)>,
    /// Conditions that hold after a step, as in --via '8 key=67'; several add up
    #[arg(long, value_name = "'K CONDITION...'", value_parser = parse_via)]
    pub via: Vec<(u32, String)>,
    /// Draw from all plans; one that costs X more is half as likely
    #[arg(long, value_name = "X", default_value_t = 0.0, allow_hyphen_values = true, value_parser = parse_amount)]
    pub variety: f64,
    /// An example of how a variable likes to move in a draw, as in --style 'key 60 62 64'; several add up
    #[arg(long, value_name = "'NAME VALUE...'")]
    pub style: Vec<String>,
    /// How many values back a style looks
    #[arg(long, value_name = "K", default_value_t = 2, value_parser = clap::value_parser!(u8).range(1..=3))]
    pub order: u8,
    /// Reorder the steps so that controls move together
    #[arg(long)]
    pub blend: bool,
    /// Spread the steps over so many milliseconds, and print each line's time before it
    #[arg(long, value_name = "MS", allow_hyphen_values = true, value_parser = parse_amount)]
    pub over: Option<f64>,
}

#[derive(Args)]
pub struct Service {
    /// A .gomax file; no file outside its folder is read
    pub model: PathBuf,
    /// The UDP port to listen on; with 0 the system chooses one
    #[arg(long, value_name = "N")]
    pub port: u16,
    /// The address to listen on; 0.0.0.0 lets in anyone on the network
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub address: IpAddr,
    /// Answer to this port of the sender, and not to the one that it sent from
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub reply_port: Option<u16>,
}

#[derive(Args)]
pub struct Drawing {
    /// A .gomax file
    pub model: PathBuf,
    /// Conditions whose plan is to be marked
    #[arg(allow_negative_numbers = true)]
    pub goal: Vec<String>,
    /// Start with these facts set, as in --from 'key=48 armed'
    #[arg(long, value_name = "FACTS")]
    pub from: Vec<String>,
    /// With more states than this, draw the variables
    #[arg(long, value_name = "N", default_value_t = 150)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=100_000).map(|count| count as usize))]
    pub states: usize,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

fn parse_deadline(text: &str) -> Result<f64, String> {
    let ms = text.parse().ok().filter(|ms| Agent::DEADLINE_RANGE.contains(ms));
    ms.ok_or_else(|| format!("it must be {}", Agent::DEADLINE_RANGE_TEXT))
}

fn parse_amount(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|amount| (0.0..f64::INFINITY).contains(amount))
        .ok_or("it must be a number, 0 or more".into())
}

fn parse_length(text: &str) -> Result<(u32, u32), String> {
    let (fewest, most) = text.split_once("..").unwrap_or((text, text));
    let counts =
        fewest.parse().ok().zip(most.parse().ok()).filter(|&(fewest, most)| fewest <= most && most <= MAX_STEPS);
    counts.ok_or_else(|| {
        format!("it must be a number of steps up to {}, or a range such as 8..16", grouped(MAX_STEPS.into()))
    })
}

fn parse_via(text: &str) -> Result<(u32, String), String> {
    let via =
        text.trim().split_once(char::is_whitespace).and_then(|(step, rest)| Some((step.parse().ok()?, rest.into())));
    via.ok_or("it must be a step and conditions in one pair of quotes, as in '8 key=67'".into())
}

/// The atoms that a message box would make of `texts`.
pub fn atoms(texts: &[impl AsRef<str>]) -> Vec<Atom> {
    texts.iter().flat_map(|text| text.as_ref().split_whitespace()).map(Atom::from_word).collect()
}
