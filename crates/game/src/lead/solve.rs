//! The games that are solved one after the other for a verdict, and what comes of them.

use petrisynth_buchi::Solution;
use petrisynth_check::Explanation;
use petrisynth_net::{Control, Meter, Phase, Progress, PtNet, RepresentedNet, StopReason, Stopped};

use super::graph::{Bound, Graph};
use super::growth::{View, spent, win};
use super::machine::Machine;
use super::rules::{Heir, Rules};
use super::walk::Visit;
use super::{merge, play};
use crate::options::SolveOptions;
use crate::tuning::lead::EXTRACTION_EFFORT;

/// What [`solve_with_lead`] has found out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LeadOutcome {
    /// The system has this winning strategy.
    Realizable(LeadStrategy),
    /// It has none of any kind. The explanation is there if
    /// [`with_explanation`](SolveOptions::with_explanation) asked for it, unless a limit was reached
    /// after the verdict.
    Unrealizable(Option<Explanation>),
    /// No strategy with a lead was found, but one of another kind may win.
    Unknown,
}

/// A winning strategy in which one token at a time remembers and decides.
///
/// With the feature `serde`, only the way to find it again is stored.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct LeadStrategy {
    /// It is left out if it would take much longer than the verdict.
    #[cfg_attr(feature = "serde", serde(skip))]
    machine: Option<Machine>,
    options: SolveOptions,
    has_system_loop: bool,
    is_ungainly: bool,
}

impl LeadStrategy {
    /// Whether the system runs for ever by itself. If so, every winning strategy does.
    pub fn has_system_loop(&self) -> bool {
        self.has_system_loop
    }

    /// Whether another engine may well have a much smaller strategy: this one lists what a background
    /// does, or has to spell out large orbits.
    #[doc(hidden)]
    pub fn is_ungainly(&self) -> bool {
        self.is_ungainly
    }

    /// The strategy as a safe net, whose labels name the nodes of [`game.pt()`](RepresentedNet::pt).
    /// `petrisynth-strategy` can shrink it further.
    ///
    /// A very large strategy is not kept with the verdict, and the game is then solved again.
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached, or if the game has to be solved again
    /// and is not won.
    ///
    /// # Panics
    ///
    /// It may, if the strategy was found for another game.
    pub fn net(&self, game: &RepresentedNet, control: &Control) -> Result<PtNet, Stopped> {
        let Some(machine) = &self.machine else {
            return match run(game, &self.options, control, true)? {
                LeadOutcome::Realizable(whole) => whole.net(game, control),
                _ => Err(Stopped::new(
                    StopReason::WrongInput,
                    Progress::new(Phase::Translating, 0, 0),
                )),
            };
        };
        let meter = Meter::new(control, Phase::Translating);
        let net = machine.net(game.pt(), &merge::classes(machine, &meter)?, &meter)?;
        net.write(game.pt(), |_| String::new(), &meter)
    }
}

/// Solves a game on its markings, by looking for a strategy in which one token at a time decides.
///
/// That token, the *lead*, knows the firings in which it and its forerunners took part. Every other
/// token allows everything. The game may have any number of environment players. If it is a game of
/// turns, in which every enabled transition takes a token that the last firing made, a step costs
/// about as much as a firing does, and a loss is found too. Other games often end in
/// [`LeadOutcome::Unknown`], and [`solve`](crate::solve()) may then have a verdict. So does a game
/// with any [`Statement`](petrisynth_net::Statement).
///
/// # Errors
///
/// If `control` is cancelled or one of its limits is reached.
pub fn solve_with_lead(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<LeadOutcome, Stopped> {
    run(net, options, control, false)
}

fn run(
    net: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
    needs_machine: bool,
) -> Result<LeadOutcome, Stopped> {
    if net.pt().statements().next().is_some() {
        return Ok(LeadOutcome::Unknown);
    }
    let control = control.part(u64::MAX);
    let meter = Meter::new(&control, Phase::Exploring);
    let mut rules = Rules::new(net, options, &meter)?;
    let passes = Passes {
        options,
        needs_machine,
        fixed_bytes: meter.progress().bytes,
    };
    let outcome = passes.run(&mut rules)?;
    // The verdict stands even if its evidence has used up a limit.
    _ = meter.check();
    Ok(outcome)
}

struct Passes<'o> {
    options: &'o SolveOptions,
    needs_machine: bool,
    fixed_bytes: u64,
}

impl Passes<'_> {
    /// Lets the system loop only if no strategy always comes to rest, and a loop might help.
    fn run(&self, rules: &mut Rules<'_>) -> Result<LeadOutcome, Stopped> {
        if let Some(outcome) = self.bounds(rules)? {
            return Ok(outcome);
        }
        rules.obligations.allows_loops = true;
        Ok(self.bounds(rules)?.expect("no freedom is left to grant"))
    }

    /// The outcome, unless it is a loss that a system loop might avert.
    fn bounds(&self, rules: &mut Rules<'_>) -> Result<Option<LeadOutcome>, Stopped> {
        for (bound, heir) in [
            (Bound::Lower, Heir::Shared),
            (Bound::Lower, Heir::Controller),
            (Bound::Upper, Heir::Shared),
        ] {
            rules.heir = heir;
            let mut graph = Graph::new(rules, bound, self.fixed_bytes);
            let root = Visit::initial(&mut graph)?.node;
            match win(&mut graph, root, self.options)? {
                Some(solution) if bound == Bound::Lower => {
                    return self.won(&mut graph, &solution).map(Some);
                }
                None if bound == Bound::Upper || graph.is_exact => {
                    let solution = View::hopeful(&graph).solve()?;
                    let rank = solution
                        .rank(root)
                        .expect("the root is lost among the expanded nodes");
                    let is_final = rank.round == 0 || graph.rules.obligations.allows_loops;
                    return Ok(is_final.then(|| self.lost(&mut graph, &solution)));
                }
                _ => {}
            }
        }
        Ok(Some(LeadOutcome::Unknown))
    }

    fn won(&self, graph: &mut Graph<'_, '_>, solution: &Solution) -> Result<LeadOutcome, Stopped> {
        let meter = graph.rules.meter;
        meter.check()?;
        let until =
            spent(meter) + (spent(meter) / 2).clamp(EXTRACTION_EFFORT.0, EXTRACTION_EFFORT.1);
        let is_too_long = || !self.needs_machine && spent(meter) > until;
        let machine = match Machine::extract(graph, solution, is_too_long) {
            Err(_) if !self.needs_machine => None,
            machine => machine?,
        };
        Ok(LeadOutcome::Realizable(LeadStrategy {
            is_ungainly: (machine.as_ref())
                .map_or(graph.rules.is_symmetric(), Machine::has_background),
            machine,
            options: self.options.clone(),
            has_system_loop: graph.rules.obligations.allows_loops,
        }))
    }

    fn lost(&self, graph: &mut Graph<'_, '_>, solution: &Solution) -> LeadOutcome {
        let explain = || play::explain(graph, solution).ok().flatten();
        LeadOutcome::Unrealizable(self.options.explains().then(explain).flatten())
    }
}
