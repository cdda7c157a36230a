//! The `gomax` command.

mod arguments;
mod check;
mod console;
mod ensemble;
mod export;
mod failure;
mod graph;
mod json;
mod plan;
mod run;
mod serve;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use arguments::{Arguments, Command};
use clap::Parser;

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let out = &mut io::BufWriter::new(io::stdout());
    let outcome = match command {
        Command::Check { model } => check::check(&model, json, out),
        Command::Plan(request) => plan::plan(&request, json, out),
        Command::Run { model, strict } => run::run(&model, strict, json, out),
        Command::Serve(service) => serve::serve(&service, json, out),
        Command::Graph(drawing) => graph::graph(&drawing, json, out),
        Command::Ensemble(request) => ensemble::render(&request, json, out),
        Command::Export { model, goal, output } => export::export(&model, &goal, output.as_deref(), json, out),
    };
    match outcome.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(json, out),
    }
}
