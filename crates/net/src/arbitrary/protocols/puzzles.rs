//! Small games whose verdict hangs on one statement. The dice decide whether they have it.

use super::plan::Pick::{Hidden, NotV, V, W};
use super::plan::Plan;
use super::plan::Track::{A, B, Plant, Wire};
use crate::GoalKind::{AlwaysEventually, Eventually, Never, Transient, Whenever};
use crate::arbitrary::palette::Dice;

pub(super) fn add(plan: &mut Plan, dice: &mut Dice) {
    dice.pick(&[guess, guess, guess, retry, retry, listen, slip, serve])(plan, dice);
}

/// The plant tosses a coin, and a process must name the side. It looks for itself, or is told by
/// the one that does: over a wire, or when the two meet.
fn guess(plan: &mut Plan, dice: &mut Dice) {
    let seen = *dice.pick(&[V, V, Hidden]);
    let (tossed, shown) = (Plant.at(1), Plant.at(2));
    plan.step("toss", &[(Plant.at(0), tossed.with(V))]);
    plan.step(
        "look",
        &[(A.at(0), A.at(1)), (tossed.with(seen), shown.with(seen))],
    );
    let guesser = match dice.below(4) {
        0 | 1 => A,
        2 => {
            let sent = *dice.pick(&[Some(W), Some(W), None]);
            let heard = sent.map(|_| *dice.pick(&[W, W, Hidden]));
            plan.step(
                "send",
                &[(A.at(1), A.at(2)), (Wire.at(0), Wire.at(1).with(sent))],
            );
            plan.step(
                "hear",
                &[(B.at(0), B.at(1)), (Wire.at(1).with(heard), Wire.at(0))],
            );
            plan.change_owner(B.at(0));
            B
        }
        _ => {
            let said = *dice.pick(&[None, Some(W)]);
            plan.step("meet", &[(A.at(1), A.at(2).with(said)), (B.at(0), B.at(1))]);
            B
        }
    };
    let named = guesser.at(3);
    plan.step("guess", &[(guesser.at(1), named.with(W))]);
    match dice.one_in(3) {
        false => plan.goal(Never, &[named.with(V), shown.with(NotV)], &[]),
        true => plan.goal(Whenever, &[shown.with(V)], &[named.with(V)]),
    }
}

/// A process tries again and again, and the environment may let each attempt fail. The step that
/// succeeds may need the plant in a state that comes and goes.
fn retry(plan: &mut Plan, dice: &mut Dice) {
    let (idle, trying, done) = (A.at(0), A.at(1), A.at(2));
    plan.change_owner(trying);
    plan.step("try", &[(idle, trying)]);
    plan.step("fail", &[(trying, idle)]);
    let mut moves = vec![(trying, done)];
    if dice.one_in(2) {
        let (state, read) =
            *dice.pick(&[(None, None), (Some(V), Some(V)), (Some(V), Some(Hidden))]);
        let open = Plant.at(1);
        plan.step("open", &[(Plant.at(0), open.with(state))]);
        let stays = dice.one_in(2);
        let next = if stays {
            open.with(state.map(|_| W))
        } else {
            Plant.at(0)
        };
        plan.step("change", &[(open.with(state), next)]);
        moves.push((open.with(read), open.with(read)));
    }
    plan.step("succeed", &moves).fair = !dice.one_in(4);
    match dice.below(3) {
        0 => plan.goal(Eventually, &[], &[done]),
        1 => plan.goal(Whenever, &[trying], &[done]),
        _ => {
            plan.step("again", &[(done, idle)]);
            plan.goal(AlwaysEventually, &[], &[done]);
        }
    }
}

/// Two sources may each call, or not. To hear both is a race, unless one is uncontrollable.
fn listen(plan: &mut Plan, dice: &mut Dice) {
    for source in [Plant, Wire] {
        plan.step("call", &[(source.at(0), source.at(1))]);
        plan.step("rest", &[(source.at(0), source.at(3))]);
        let moves = [(A.at(0), A.at(0)), (source.at(1), source.at(2))];
        plan.step("hear", &moves).uncontrollable = dice.one_in(2);
    }
    if dice.one_in(2) {
        plan.goal(Transient, &[Plant.at(1)], &[]);
    }
}

/// The plant may catch a process before it is away, unless the process can refuse that.
fn slip(plan: &mut Plan, dice: &mut Dice) {
    let (caught, away) = (A.at(1), A.at(2));
    let moves = [(A.at(0), caught), (Plant.at(0), Plant.at(1))];
    plan.step("catch", &moves).uncontrollable = !dice.one_in(4);
    plan.step("leave", &[(A.at(0), away)]);
    match dice.one_in(2) {
        false => plan.goal(Never, &[caught], &[]),
        true => plan.goal(Eventually, &[], &[away]),
    }
}

/// A process must serve two clients in turn, which takes memory. A client may dawdle for ever.
fn serve(plan: &mut Plan, dice: &mut Dice) {
    let serving = A.at(1);
    plan.step("serve", &[(A.at(0), serving.with(V))]);
    let left = *dice.pick(&[V, Hidden]);
    let is_fair = !dice.one_in(3);
    plan.step("finish", &[(serving.with(left), A.at(0))]).fair = is_fair;
    if dice.one_in(2) {
        plan.change_owner(serving.with(V));
        plan.step("dawdle", &[(serving.with(V), serving.with(V))]);
    }
    plan.goal(AlwaysEventually, &[], &[serving.with(V)]);
}
