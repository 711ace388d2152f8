//! What a pass of the search lets the system do.

/// The freedoms that the system has in a pass, or those that it has been seen to lack.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Pass {
    /// To end a round in a cycle. A strategy that always comes to rest is preferred.
    pub(super) allows_loops: bool,
    /// To win by a play that is unsafe or has two environment tokens. Such a win is no verdict, but
    /// a loss even then is a loss of the Petri game.
    pub(super) outside_wins: bool,
}

impl Pass {
    /// The pass to try once this one is lost, if it has `missed` any freedom.
    pub(super) fn widened(mut self, missed: Self) -> Option<Self> {
        if missed.allows_loops && !self.allows_loops {
            self.allows_loops = true;
        } else if missed.outside_wins && !self.outside_wins {
            self.outside_wins = true;
        } else {
            return None;
        }
        Some(self)
    }
}
