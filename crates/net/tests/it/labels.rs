//! The labels of a high-level strategy reach its P/T net, and are stored with it.

use petrisynth_net::{SymmetricNet, SymmetricNetBuilder, SymmetricNetError};

use crate::Outcome;
use crate::models::{Sketch, represent};

#[test]
fn labels_name_the_originals() -> Outcome {
    let s = Sketch::new(2)?;
    let mut builder = SymmetricNetBuilder::from_declarations(&s.builder.build());
    let told = builder.add_place("Told", &[s.class, s.class])?;
    let idle = builder.add_place("Idle", &[])?;
    let t = builder.add_transition("a_2");
    let error = builder.set_place_label(told, "Sys", 3).unwrap_err();
    assert_eq!(error, SymmetricNetError::LabelTooLong("Told".into()));
    builder
        .set_place_label(told, "Sys", 1)?
        .set_place_label(idle, "I", 0)?
        .add_initial_tokens(idle, ())?
        .add_input(t, told, (s.x, s.x))?
        .set_transition_label(t, "a", [s.y.into(), s.x.succ()])?;
    let symmetric = builder.build();
    assert!(symmetric.is_labelled());
    assert_eq!(
        serde_json::from_str::<SymmetricNet>(&serde_json::to_string(&symmetric)?)?,
        symmetric
    );

    let net = represent(&symmetric);
    let pt = net.pt();
    let places = Vec::from_iter(pt.places().filter_map(|p| pt.place_label(p)));
    assert_eq!(places, ["Sys_c1", "Sys_c1", "Sys_c2", "Sys_c2", "I"]);
    let transitions = Vec::from_iter(pt.transitions().filter_map(|t| pt.transition_label(t)));
    assert_eq!(transitions, ["a_c1_c2", "a_c2_c2", "a_c1_c1", "a_c2_c1"]);
    Ok(())
}
