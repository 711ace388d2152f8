//! Whose turn it is, among several ways to do one job.

/// The debts of some participants, which are numbered as they join. The least debt has the next turn.
///
/// A participant that is charged `w` times its steps gets a share of the work in proportion to
/// `1 / w`. One that joins with a debt gives the others a head start.
///
/// ```
/// use petrisynth_run::Turns;
///
/// let mut turns = Turns::default();
/// let (quick, thorough) = (turns.join(0), turns.join(100));
/// assert_eq!(turns.next(), Some(quick));
/// turns.charge(quick, 101);
/// assert_eq!(turns.next(), Some(thorough));
/// ```
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Turns {
    debts: Vec<u64>,
    /// Those that have not left, in order.
    present: Vec<usize>,
}

impl Turns {
    /// Adds a participant with this debt, and gives its number.
    pub fn join(&mut self, debt: u64) -> usize {
        self.present.push(self.debts.len());
        self.debts.push(debt);
        self.debts.len() - 1
    }

    /// Gives the participant no more turns.
    pub fn leave(&mut self, participant: usize) {
        self.present.retain(|&other| other != participant);
    }

    /// The participants that have not left, in order.
    pub fn present(&self) -> &[usize] {
        &self.present
    }

    /// Adds to the participant's debt.
    pub fn charge(&mut self, participant: usize, steps: u64) {
        self.debts[participant] = self.debts[participant].saturating_add(steps);
    }

    /// What the participant has been charged, with the debt that it joined with.
    pub fn debt(&self, participant: usize) -> u64 {
        self.debts[participant]
    }

    /// The participant with the least debt, and the first in a tie.
    pub fn next(&self) -> Option<usize> {
        self.next_by(|_| Some(0))
    }

    /// As [`Turns::next`], if each paid `advance` for its turn. One for which that is `None` passes.
    pub fn next_by(&self, advance: impl Fn(usize) -> Option<u64>) -> Option<usize> {
        let due = |&one: &usize| Some((self.debts[one].saturating_add(advance(one)?), one));
        self.present
            .iter()
            .filter_map(due)
            .min()
            .map(|(_, one)| one)
    }
}
