//! Where the time and the effort of a computation went.

use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// A record of the tasks that were done under a [`Control`](crate::Control::with_statistics).
///
/// Clones share the record. It displays as a table, in which the parts of a task are indented. Unlike
/// a result, it may depend on the machine: an engine that loses a race gets further on a second core.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    tasks: Arc<Mutex<Tasks>>,
    /// The position of the task that this clone adds to.
    current: Option<usize>,
}

/// Each task, with the position of the one that it is a part of.
type Tasks = Vec<(Option<usize>, Task)>;

/// All the work that was done under one name. The figures include those of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Task {
    name: String,
    depth: usize,
    steps: u64,
    time: Duration,
}

impl Task {
    /// What was done, such as `search`. The names may change with any release.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of tasks that it is a part of.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The [steps](crate::Effort) that it took.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The time that it took.
    pub fn time(&self) -> Duration {
        self.time
    }
}

impl Statistics {
    /// The tasks so far, in the order in which they began. Each is followed by its parts.
    pub fn tasks(&self) -> Vec<Task> {
        let tasks = self.lock();
        let parts = |whole| {
            (0..tasks.len())
                .rev()
                .zip(tasks.iter().rev())
                .filter(move |(_, task)| task.0 == whole)
        };
        let (mut ordered, mut pending) = (Vec::new(), Vec::from_iter(parts(None)));
        while let Some((position, (_, task))) = pending.pop() {
            ordered.push(task.clone());
            pending.extend(parts(Some(position)));
        }
        ordered
    }

    /// The same record, for the part of the current task that has this name.
    pub(crate) fn within(&self, name: &str) -> Self {
        let mut tasks = self.lock();
        let is_it = |(whole, task): &(_, Task)| *whole == self.current && task.name == name;
        let position = tasks.iter().position(is_it).unwrap_or_else(|| {
            let task = Task {
                name: name.to_owned(),
                depth: self.current.map_or(0, |whole| tasks[whole].1.depth + 1),
                steps: 0,
                time: Duration::ZERO,
            };
            tasks.push((self.current, task));
            tasks.len() - 1
        });
        Self {
            current: Some(position),
            ..self.clone()
        }
    }

    pub(crate) fn add(&self, steps: u64, time: Duration) {
        if let Some(current) = self.current {
            let (_, task) = &mut self.lock()[current];
            task.steps += steps;
            task.time += time;
        }
    }

    fn lock(&self) -> MutexGuard<'_, Tasks> {
        self.tasks.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:>9} {:>14}  task", "seconds", "steps")?;
        for task in self.tasks() {
            let (seconds, indent) = (task.time.as_secs_f64(), "  ".repeat(task.depth));
            write!(
                f,
                "\n{seconds:9.3} {:14}  {indent}{}",
                task.steps, task.name
            )?;
        }
        Ok(())
    }
}
