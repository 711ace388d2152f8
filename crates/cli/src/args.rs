//! The commands and their flags. The doc comments here are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, ValueEnum, ValueHint};
use petrisynth::net::Limits;

use crate::input::Input;
use crate::quantity::{parse_seconds, parse_size};
use crate::{memory, warning};

/// Synthesizes distributed controllers from high-level Petri games.
#[derive(Parser)]
#[command(
    name = "petrisynth",
    version,
    after_help = "\
Examples:
  petrisynth example client-server > game.hlpg
  petrisynth solve game.hlpg --strategy strategy.apt
  petrisynth check game.hlpg strategy.apt
  petrisynth convert game.hlpg game.svg

Exit status:
  0  realizable, the evidence holds, or done
  1  unrealizable, or the evidence fails
  2  bad usage, or input that is malformed or unsupported
  3  no answer: the game is outside the class, or the run was stopped"
)]
pub(crate) enum Command {
    /// Decide whether the system has a winning strategy, and write one
    #[command(after_help = "\
The first line is REALIZABLE (exit status 0), UNREALIZABLE (1) or UNKNOWN (3).

Examples:
  petrisynth example client-server | petrisynth solve - --strategy strategy.svg
  petrisynth solve game.hlpg --set n=5 --strategy strategy.json --timeout 60
  petrisynth solve game.hlpg --strategy strategy.hlpg
  petrisynth solve game.hlpg --explain --refutation refutation.json")]
    Solve(WithCommon<Solve>),

    /// Check a winning strategy or a refutation against its game
    #[command(after_help = "\
The first line is WINS or REFUTES (exit status 0), FAILS (1) or UNKNOWN (3).

Examples:
  petrisynth check game.hlpg strategy.apt
  petrisynth check game.hlpg strategy.json --set n=5 --json
  petrisynth check game.hlpg strategy.hlpg --set n=8")]
    Check(WithCommon<Check>),

    /// Show one process of a strategy: its states, what it allows, and whom it meets
    #[command(after_help = "\
Examples:
  petrisynth process game.hlpg strategy.apt 'Sys(c1)'
  petrisynth process game.hlpg strategy.hlpg Sys_c1 --draw process.svg")]
    Process(WithCommon<Process>),

    /// Write a strategy's machines as C or Rust, or the game under it as Promela for SPIN
    #[command(after_help = "\
C and Rust are written only for a winning strategy of a game with processes.

Examples:
  petrisynth example transfer-line > line.hlpg
  petrisynth solve line.hlpg --strategy line.apt
  petrisynth generate line.hlpg line.apt line.c
  petrisynth generate line.hlpg line.apt line.pml")]
    Generate(WithCommon<Generate>),

    /// Build the paper's whole two-player game, and print its size
    #[command(after_help = "\
These rules can let the system win where no strategy exists. For a verdict, use `solve`.

Examples:
  petrisynth game game.hlpg --rules adam --symmetry membership
  petrisynth game game.hlpg --set n=1 --draw two-player.svg")]
    Game(WithCommon<Game>),

    /// Count the reachable markings of a net, and tell whether it is in the search's class
    #[command(after_help = "\
Examples:
  petrisynth reach game.hlpg --set n=4
  petrisynth reach game.hlpg --max-memory 2G --json")]
    Reach(WithCommon<Reach>),

    /// Write a net in another format, or draw it
    #[command(after_help = "\
Examples:
  petrisynth convert game.hlpg game.svg
  petrisynth convert game.hlpg game.pnml --set n=4
  petrisynth convert game.hlpg game.apt
  petrisynth convert game.hlpg game.html")]
    Convert(WithCommon<Convert>),

    /// List the bundled games, or print one
    #[command(after_help = "\
Examples:
  petrisynth example
  petrisynth example alarm-system > alarm.hlpg")]
    Example {
        /// The game to print
        #[arg(value_parser = example_names())]
        name: Option<String>,
    },

    /// Print a script that completes commands and flags in a shell
    #[command(after_help = "\
Examples:
  petrisynth completions bash > petrisynth.bash
  petrisynth completions fish > petrisynth.fish")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn example_names() -> clap::builder::PossibleValuesParser {
    petrisynth::Example::all()
        .iter()
        .map(|example| example.name())
        .into()
}

// The arguments of one command, and then the flags that it shares with the others.
#[derive(Args)]
pub(crate) struct WithCommon<Own: Args> {
    #[command(flatten)]
    pub(crate) own: Own,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct Solve {
    /// The game, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) game: Input,
    /// Write a winning strategy to this .hlpg, .apt, .pnml, .json, .dot, .svg or .html file, or as code to a .c, .rs or .pml file
    #[arg(long, value_name = "OUT")]
    pub(crate) strategy: Option<PathBuf>,
    /// Spend up to half a minute on making the strategy small and general, instead of a second
    #[arg(long, requires = "strategy")]
    pub(crate) shrink: bool,
    /// If there is no strategy, write the proof to this .json file, or its explanation to this .html file
    #[arg(long, value_name = "OUT")]
    pub(crate) refutation: Option<PathBuf>,
    /// The engines to use; their verdicts never differ
    #[arg(long, value_enum, default_value_t = Method::Auto)]
    pub(crate) method: Method,
    /// If there is no strategy, show the plays that the system loses, and why
    #[arg(long)]
    pub(crate) explain: bool,
}

#[derive(Args)]
pub(crate) struct Check {
    /// The game, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) game: Input,
    /// A strategy, as .hlpg, APT, PNML or JSON, or a refutation; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) evidence: Input,
}

#[derive(Args)]
pub(crate) struct Process {
    /// The game, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) game: Input,
    /// Its strategy, as .hlpg, APT, PNML or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) strategy: Input,
    /// A declared process, or the place on which a token starts, such as 'Sys(c1)' or Sys_c1
    pub(crate) name: String,
    /// Draw the process to this .svg or .dot file
    #[arg(long, value_name = "OUT")]
    pub(crate) draw: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Generate {
    /// The game, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) game: Input,
    /// Its strategy, as .hlpg, APT, PNML or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) strategy: Input,
    /// A .c, .rs or .pml file
    #[arg(value_name = "OUT")]
    pub(crate) output: PathBuf,
}

#[derive(Args)]
pub(crate) struct Game {
    /// The game, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) game: Input,
    /// The rules that define the nodes and edges
    #[arg(long, value_enum, default_value_t = Rules::Paper)]
    pub(crate) rules: Rules,
    /// How symmetric nodes are merged
    #[arg(long, value_enum, default_value_t = Symmetry::Canonical)]
    pub(crate) symmetry: Symmetry,
    /// Draw the two-player game to this .svg or .dot file
    #[arg(long, value_name = "OUT")]
    pub(crate) draw: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Reach {
    /// The net, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub(crate) net: Input,
}

#[derive(Args)]
pub(crate) struct Convert {
    /// The net, as .hlpg, PNML, APT or JSON; - is standard input
    #[arg(value_name = "IN", value_hint = ValueHint::FilePath)]
    pub(crate) input: Input,
    /// An .hlpg, .pnml, .dot or .svg file; or an .apt, .json or .html file, for the represented P/T game
    #[arg(value_name = "OUT")]
    pub(crate) output: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Method {
    /// All engines that can honour the game, in a race
    Auto,
    /// Explore only what the verdict needs of the two-player game
    Search,
    /// Build all of the exact game, then solve it
    Full,
    /// Learn a small strategy or a refutation, for any number of players
    Bounded,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Rules {
    /// The paper's definitions
    Paper,
    /// Those of the tool ADAM, which give the paper's Table 1
    Adam,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Symmetry {
    /// By their canonical form
    Canonical,
    /// By looking up each node's image under every symmetry
    Membership,
    /// Not at all
    None,
}

/// The flags of every command that reads a net.
#[derive(Args)]
pub(crate) struct Common {
    /// Give a parameter of an .hlpg file another value (repeatable, or `a=1,b=2`)
    #[arg(long, value_name = "NAME=VALUE")]
    pub(crate) set: Vec<String>,
    /// Print the result as one JSON object
    #[arg(long)]
    pub(crate) json: bool,
    /// Say on standard error which engine answered, and where time and effort went
    #[arg(long, short)]
    pub(crate) verbose: bool,
    /// Silence the warning of this name (repeatable)
    #[arg(
        long,
        value_name = "WARNING",
        value_delimiter = ',',
        hide_possible_values = true
    )]
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(warning::names()))]
    pub(crate) allow: Vec<String>,
    /// Use at most N threads; the result is the same [default: one for each core]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<u16>,

    /// Give up after this time, and not after the default effort
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds, help_heading = LIMITS)]
    timeout: Option<Duration>,
    /// Give up at this much memory, such as 512M or 4G [default: 3/4 of what is free]
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = LIMITS)]
    max_memory: Option<u64>,
    /// Nodes of a state space or a two-player game
    #[arg(long, value_name = "N", default_value_t = Limits::default().nodes, help_heading = LIMITS)]
    max_nodes: u64,
    /// Size of a file
    #[arg(long, value_name = "SIZE", default_value_t = Limits::default().input_bytes)]
    #[arg(value_parser = parse_size, help_heading = LIMITS)]
    max_input_bytes: u64,
    /// Depth of a term, a guard or a sort
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting)]
    #[arg(help_heading = LIMITS)]
    max_nesting: u64,
    /// Colours in one class
    #[arg(long, value_name = "N", default_value_t = Limits::default().class_size)]
    #[arg(help_heading = LIMITS)]
    max_class_size: u64,
    /// Places of the represented P/T net
    #[arg(long, value_name = "N", default_value_t = Limits::default().places)]
    #[arg(help_heading = LIMITS)]
    max_places: u64,
    /// Transitions of the represented P/T net
    #[arg(long, value_name = "N", default_value_t = Limits::default().transitions)]
    #[arg(help_heading = LIMITS)]
    max_transitions: u64,
    /// Arcs of the represented P/T net
    #[arg(long, value_name = "N", default_value_t = Limits::default().arcs, help_heading = LIMITS)]
    max_arcs: u64,
    /// Bindings tried for the variables of one transition
    #[arg(long, value_name = "N", default_value_t = Limits::default().bindings)]
    #[arg(help_heading = LIMITS)]
    max_bindings: u64,
    /// Nodes and edges of an SVG picture
    #[arg(long, value_name = "N", default_value_t = Limits::default().picture_size)]
    #[arg(help_heading = LIMITS)]
    max_picture_size: u64,
}

const LIMITS: &str = "Limits";

impl Common {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default()
            .with_nodes(self.max_nodes)
            .with_input_bytes(self.max_input_bytes)
            .with_nesting(self.max_nesting)
            .with_class_size(self.max_class_size)
            .with_places(self.max_places)
            .with_transitions(self.max_transitions)
            .with_arcs(self.max_arcs)
            .with_bindings(self.max_bindings)
            .with_picture_size(self.max_picture_size);
        limits.memory = self
            .max_memory
            .or_else(memory::default_limit)
            .unwrap_or(limits.memory);
        limits.time = self.timeout;
        limits
    }
}
