//! `game`: the size and the winner of the whole two-player game.

use petrisynth::buchi::Player;
use petrisynth::game::{Reduction, TwoPlayerGame, TwoPlayerGameError};
use petrisynth::net::{Limit, Phase};
use petrisynth::{decision, two_player_graph};

use super::job::Job;
use crate::args::{Game, Rules, Symmetry};
use crate::failure::Failure;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::{Report, Status};
use crate::run::Run;
use crate::{load, write};

impl Job for Game {
    const ANSWER: Option<&str> = Some("winner");

    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let destination = |path| Destination::new(path, Kind::PICTURES, &[&self.game]);
        self.draw.as_deref().map(destination).into_iter().collect()
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let net = load::file(run, &self.game)?.game()?;
        let rules = match self.rules {
            Rules::Paper => decision::Rules::Paper,
            Rules::Adam => decision::Rules::Adam,
        };
        let reduction = match self.symmetry {
            Symmetry::Canonical => Reduction::Canonical,
            Symmetry::Membership => Reduction::Membership,
            Symmetry::None => Reduction::None,
        };
        let game = match TwoPlayerGame::build(&net, rules, reduction, run.begin(Phase::Exploring)) {
            Ok(game) => game,
            Err(TwoPlayerGameError::Stopped(stopped)) => return Err(stopped.into()),
            Err(TwoPlayerGameError::Outside(witness)) => {
                let mut report = Report::unknown(&witness.reason());
                report.witness(&witness, &net);
                return Ok(report);
            }
            Err(error @ TwoPlayerGameError::UnsupportedGoals { .. }) => {
                let message = Message::error(error).with_help("`solve` decides such games");
                return Err(message.at(&self.game, None).into());
            }
            Err(error) => return Ok(Report::unknown(&error.to_string())),
        };
        if let Some(path) = &self.draw {
            let destination = run.destination(path);
            // The labels of a large game take long to make, so its picture is refused before that.
            let size = (game.node_count() + game.edge_count()) as u64;
            let most = run.control().limits().picture_size;
            if destination.kind() == Kind::Svg && size > most {
                return Err(write::too_large(size, Limit::PictureSize(most)));
            }
            write::picture(
                run,
                destination,
                &two_player_graph(&net, &game, run.control())?,
            )?;
        }
        let winner = match game.winner() {
            Player::System => "system",
            Player::Environment => "environment",
        };
        let mut report = Report::new(Status::Yes);
        report
            .fact("nodes", game.node_count())
            .fact("edges", game.edge_count())
            .fact("concrete_nodes", game.concrete_node_count().to_string())
            .fact("symmetries", game.symmetry_count().to_string())
            .fact("winner", winner);
        Ok(report)
    }
}
