//! The method of Gieseking and Würdemann from end to end, on their running example: two computers
//! must both connect to the host that the environment picks.

use std::error::Error;

use petrisynth::buchi::{self, Arena};
use petrisynth::game::SymbolicGame;
use petrisynth::net::{Control, RepresentedNet};
use petrisynth::{Example, check, formats, strategy};

fn main() -> Result<(), Box<dyn Error>> {
    let control = Control::default();
    let text = Example::named("client-server")
        .ok_or("it is bundled")?
        .text();
    let options = formats::ReadOptions::new().with_assignment("n=2")?;
    let document = formats::read(text.as_bytes(), &options)?;
    let net = RepresentedNet::new(document.net(), &control)?;

    // Section 4.1: the Büchi game over canonical representations, and its solution.
    let game = SymbolicGame::build(&net, &control)?;
    let solution = buchi::solve(&game, || false)?;
    println!(
        "The game has {} nodes. A play that the system wins:",
        game.node_count()
    );
    let mut play = vec![game.initial()];
    while let Some(&node) = play.last() {
        println!("  {}", game.representation(node).display(&net));
        match solution.choice(node).or(game.successors(node).next()) {
            Some(next) if !play.contains(&next) => play.push(next),
            _ => break,
        }
    }

    // Section 4.2: from the system's strategy in that game to a strategy of the Petri game.
    let plan = game
        .plan(&net, &solution, &control)?
        .ok_or("the environment wins")?;
    let controller = strategy::translate(&net, &plan, &control)?;

    // The paper's game can miss a race, so the net counts only once the checker has accepted it.
    assert!(check::check(net.pt(), &controller, &control)?.wins());
    let (places, transitions) = (controller.place_count(), controller.transition_count());
    println!("The strategy has {places} places and {transitions} transitions, and wins.");
    Ok(())
}
