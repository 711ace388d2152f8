//! The items that have moved to another crate since release b651495, by their old paths. As in
//! [`super::paths`], each signature is spelt out.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use petrisynth::check::Refutation;
use petrisynth::formats::Replay;
use petrisynth::game::{Outcome, SolveOptions};
use petrisynth::net::{
    Control, Effort, Limit, Limits, Phase, PlaceId, Progress, PtNet, RepresentedNet, StopReason,
    Stopped, SymmetricNet, TransitionId,
};
use petrisynth::strategy::{Controller, Token};
use petrisynth::{Answer, Method, Options, Synthesis, Verdict, bounded, solve};

use crate::files::example;

fn is_data<T: Clone + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
fn is_key<T: Copy + Hash>() {}
fn is_shown<T: Display>() {}
fn is_shared<T: Clone + Debug + Send + Sync + Unpin>() {}

type Evidence<T> = fn(&Answer, &RepresentedNet, &Control) -> Result<Option<T>, Stopped>;

#[test]
fn limits_and_controls_are_in_net() {
    is_data::<(Limits, Limit, Phase, Progress, StopReason, Stopped)>();
    is_shared::<(Control, Effort, Synthesis)>();
    fn is_unwind_safe<T: UnwindSafe + RefUnwindSafe>() {}
    is_unwind_safe::<(Effort, Synthesis)>();
    is_key::<Phase>();
    is_shown::<Phase>();
    is_shown::<Limit>();

    let limits = Limits::default()
        .with_input_bytes(1)
        .with_nesting(2)
        .with_class_size(3);
    let limits = limits
        .with_places(4)
        .with_transitions(5)
        .with_arcs(6)
        .with_bindings(7);
    let limits = limits
        .with_nodes(8)
        .with_picture_size(9)
        .with_memory(10)
        .with_time(Duration::MAX);
    let l = &limits;
    let fields = [
        l.input_bytes,
        l.nesting,
        l.class_size,
        l.places,
        l.transitions,
        l.arcs,
        l.bindings,
        l.nodes,
        l.picture_size,
        l.memory,
    ];
    assert_eq!(
        (fields, l.time),
        ([1, 2, 3, 4, 5, 6, 7, 8, 9, 10], Some(Duration::MAX))
    );

    let effort = Effort::new(5);
    effort.lower_to(3);
    let control = Control::new(Limits::default())
        .with_limits(limits)
        .with_threads(2);
    let control = control
        .with_effort(effort.clone())
        .with_progress(|_: Progress| {});
    let control = control
        .with_cancel_flag(Arc::new(AtomicBool::new(false)))
        .part(1);
    assert_eq!((control.thread_count(), control.limits().nodes), (2, 8));
    assert_eq!(
        (control.effort().map(Effort::spent), effort.is_exceeded()),
        (Some(0), false)
    );

    let progress = Progress::new(Phase::Exploring, 9, 0);
    let stopped = Stopped::new(StopReason::Limit(Limit::Nodes(8)), progress);
    assert_eq!(control.check(progress), Err(stopped.clone()));
    assert_eq!(
        (stopped.progress().nodes, Limit::Nodes(8).name()),
        (9, "nodes")
    );
    control.cancel();
    assert_eq!(
        control.check(progress).unwrap_err().reason(),
        StopReason::Cancelled
    );
    let _: Box<dyn std::error::Error + Send + Sync> = stopped.into();
}

#[test]
fn answers_are_in_the_facade() {
    is_data::<(Answer, Options, Method, Verdict)>();
    is_key::<(Method, Verdict)>();
    let _: (Evidence<PtNet>, Evidence<Controller>) = (Answer::strategy, Answer::controller);
    let _: Evidence<SymmetricNet> = Answer::high_level_strategy;

    let (game, control) = (example("whac-a-mole", ""), Control::default());
    for method in [Method::Auto, Method::Search, Method::Full, Method::Bounded] {
        let options = Options::default()
            .with_method(method)
            .with_two_player(SolveOptions::default());
        let answer: Result<Answer, Stopped> =
            solve(&game, &options.with_bounded(Default::default()), &control);
        let answer = answer.unwrap();
        let (searched, learned) = (answer.two_player_outcome(), answer.bounded_outcome());
        assert_eq!(
            matches!(searched, Some(Outcome::Realizable(_))),
            method != Method::Bounded
        );
        assert_eq!(
            matches!(learned, Some(bounded::Outcome::Realizable(_))),
            method == Method::Bounded
        );
        assert_eq!(
            (answer.verdict(), answer.stopped(), answer.has_system_loop()),
            (Verdict::Realizable, None, false)
        );
        assert_eq!(
            answer.refutation(&game, &Default::default(), &control),
            Ok(None::<Refutation>)
        );
    }
}

#[test]
fn refutations_tokens_and_replays_are_where_they_were() {
    is_data::<(Refutation, Token, Replay)>();
    is_key::<Token>();
    let _: fn(Token) -> PlaceId = Token::place;
    let play = vec![TransitionId::new(0)];
    assert_eq!(Refutation::new(vec![play.clone()]).plays()[0], play);
    let replay = Replay::new("caption", play.clone());
    assert_ne!(replay.clone().with_cycle(play).with_outcome("lost"), replay);
}
