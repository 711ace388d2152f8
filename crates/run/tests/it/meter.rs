use std::time::Duration;

use petrisynth_run::{Control, Limits, Meter, Phase, Statistics, StopReason, Stopped};

fn endless(meter: &Meter<'_>) -> Result<(), Stopped> {
    (0..).try_for_each(|_: u64| meter.work(10))
}

fn needing(steps: usize) -> impl Fn(&Control) -> Result<(), Stopped> {
    move |control| {
        let meter = Meter::new(control, Phase::Solving);
        meter.work(steps).and_then(|()| meter.check())
    }
}

#[test]
fn the_end_of_a_turn_is_no_stop_but_the_end_of_the_effort_is() {
    let control = Control::default().part(100_000);
    let meter = Meter::new(&control, Phase::Solving);
    assert_eq!(meter.within(500, || endless(&meter)), Ok(None));
    assert_eq!(meter.spent(), 500);
    assert_eq!(meter.within(500, || meter.delegate(needing(501))), Ok(None));
    assert_eq!(
        (meter.spent(), control.effort().unwrap().spent()),
        (1001, 1001)
    );
    let stopped = meter.within(200_000, || endless(&meter)).unwrap_err();
    assert_eq!(stopped.reason(), StopReason::EffortSpent);
}

#[test]
fn an_attempt_is_given_up_unless_the_control_itself_stops() {
    let control = Control::new(Limits::default().with_memory(10));
    assert_eq!(control.attempt(100, needing(100)), Ok(Some(())));
    assert_eq!(control.attempt(100, needing(101)), Ok(None));
    assert_eq!(
        control.attempt(100, |part| Meter::new(part, Phase::Solving).reserve(11)),
        Ok(None)
    );
    control.cancel();
    assert_eq!(
        control.attempt(100, needing(1)).unwrap_err().reason(),
        StopReason::Cancelled
    );
}

#[test]
fn statistics_add_up_by_name_and_list_each_task_before_its_parts() -> Result<(), Stopped> {
    let statistics = Statistics::default();
    let control = Control::default().with_statistics(statistics.clone());
    control.measure("solve", needing(1))?;
    control.measure("check", needing(20))?;
    control.measure("solve", |control| control.measure("search", needing(300)))?;
    let tasks = statistics.tasks();
    let rows = Vec::from_iter(
        tasks
            .iter()
            .map(|task| (task.depth(), task.name(), task.steps())),
    );
    assert_eq!(
        rows,
        [(0, "solve", 301), (1, "search", 300), (0, "check", 20)]
    );
    Ok(())
}

#[test]
fn a_restart_resets_the_clock_and_new_limits_do_not() {
    let time = Duration::from_millis(300);
    let control = Control::default();
    std::thread::sleep(time);
    let control = control.with_limits(Limits::default().with_time(time));
    assert!(needing(1)(&control).is_err());
    let begin = std::time::Instant::now();
    let result = needing(1)(&control.restarted());
    assert!(result.is_ok() || begin.elapsed() >= time);
}

#[cfg(feature = "serde")]
#[test]
fn stored_limits_may_leave_out_what_has_its_default() {
    let limits = Limits::default()
        .with_nodes(7)
        .with_time(Duration::from_secs(2));
    let read = |text: &str| serde_json::from_str::<Limits>(text).ok();
    assert_eq!(read(&serde_json::to_string(&limits).unwrap()), Some(limits));
    assert_eq!(
        read(r#"{"nodes": 7}"#),
        Some(Limits::default().with_nodes(7))
    );
    assert_eq!(read(r#"{"noeds": 7}"#), None);
}
