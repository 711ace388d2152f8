//! `reach`: the size of the state space, and the class.

use petrisynth::net::{Phase, reach};

use super::job::Job;
use crate::args::Reach;
use crate::failure::Failure;
use crate::load;
use crate::report::{Report, Status};
use crate::run::Run;

impl Job for Reach {
    const ANSWER: Option<&str> = Some("class");

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let net = load::file(run, &self.net)?.net()?;
        let space = reach(&net, run.begin(Phase::Exploring))?;
        let mut report = Report::new(Status::Yes);
        report
            .fact("orbits", space.orbit_count())
            .fact("markings", space.marking_count().to_string())
            .fact("firings", space.firing_count().to_string())
            .fact("symmetries", net.signature().symmetry_count().to_string())
            .fact("safe", space.is_safe());
        if !space.is_safe() {
            report.fact(
                "safe_outside_bad_places",
                space.witness_outside_bad_places().is_none(),
            );
        }
        let witness = space.witness_outside_bad_places().or(space.witness());
        report.fact(
            "class",
            witness.map_or("inside", |witness| witness.violation().name()),
        );
        if let Some(witness) = witness.filter(|_| net.pt().is_game()) {
            report.witness(witness, &net);
        }
        Ok(report)
    }
}
