//! Synthesizes a lock, and runs it with one thread for each process and no scheduler.
//!
//! The environment makes processes ask for the critical section, in any order. A process may barge
//! in, or first query another one and wait for its reply. Nothing in the game is a lock: the solver
//! finds out that each process has to query the one that asked before it, and that this one must not
//! answer until it has left.
//!
//! Run it with `cargo run --example mutex [SEED]`.

use std::error::Error;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Duration;

use petrisynth::net::{Control, PlaceId, RepresentedNet, TransitionId};
use petrisynth::strategy::{Controller, Token};

/// The first colour of a place names the process that holds its token, and each transition takes the
/// tokens of one process only. So a process can fire without asking anyone, and sends what it makes.
const GAME: &str = "
    class Process = p[3]
    var x, y : Process
    env World
    env Knock, Asked : Process
    sys Idle, Wants, Waits, Reply, Critical, Desk : Process
    sys Query : Process * Process
    init World, Idle(Process), Desk(Process)

    choose: World -> Knock(x)
    ask:    Knock(x), Idle(x) -> Asked(x), Wants(x)
    barge:  Asked(x), Wants(x) -> World, Critical(x)
    query:  Wants(x) -> Waits(x), Query(y, x)
    answer: Query(y, x), Desk(y) -> Desk(y), Reply(x)
    enter:  Asked(x), Waits(x), Reply(x) -> World, Critical(x)
    leave:  Critical(x), Desk(x) -> Idle(x), Desk(x)

    never Critical(x), Critical(y) if x != y
";
const PROCESSES: usize = 3;
const REQUESTS: usize = 300;

/// What a thread can see. It is the same for all, and holds no state of the play.
#[derive(Clone, Copy)]
struct Network<'a> {
    game: &'a RepresentedNet,
    controller: &'a Controller,
    /// One for each process, and then the environment's. `None` tells a process to end.
    mailboxes: &'a [Sender<Option<Token>>],
}

impl Network<'_> {
    fn owner(&self, place: PlaceId) -> usize {
        let colour = self.game.place_origin(place).1.first();
        colour.map_or(PROCESSES, |&colour| self.game.signature().position(colour))
    }

    fn send(&self, token: Token) {
        // A process that has been told to end takes no more tokens.
        _ = self.mailboxes[self.owner(token.place())].send(Some(token));
    }

    fn is_critical(&self, token: Token) -> bool {
        let place = self.game.place_origin(token.place()).0;
        self.game.symmetric().place_name(place) == "Critical"
    }

    /// A transition that these tokens can fire, with the tokens that it takes.
    fn enabled(&self, held: &[Token]) -> Option<(TransitionId, Vec<Token>)> {
        let mut allowed = held
            .iter()
            .flat_map(|&token| self.controller.allowed(token));
        allowed.find_map(|&t| {
            let willing = held
                .iter()
                .filter(|&&token| self.controller.allows(token, t));
            let taken: Vec<_> = willing.copied().collect();
            (taken.len() == self.game.pt().preset(t).len()).then_some((t, taken))
        })
    }

    /// Runs one process until it is told to end, and gives the number of its critical sections.
    fn process(self, own: usize, mailbox: Receiver<Option<Token>>, inside: &AtomicUsize) -> usize {
        let (mut held, mut entries) = (Vec::new(), 0);
        while let Ok(Some(token)) = mailbox.recv() {
            held.push(token);
            while let Some((t, taken)) = self.enabled(&held) {
                held.retain(|token| !taken.contains(token));
                let made = self
                    .controller
                    .fire(t, &taken)
                    .expect("all tokens allow it");
                let (kept, sent): (Vec<Token>, Vec<Token>) = made
                    .iter()
                    .partition(|token| self.owner(token.place()) == own);
                sent.into_iter().for_each(|token| self.send(token));
                if kept.iter().any(|&token| self.is_critical(token)) {
                    critical_section(inside);
                    entries += 1;
                }
                held.extend(kept);
            }
        }
        entries
    }

    /// Makes random processes ask, each as soon as the one before has got in.
    fn environment(
        self,
        mailbox: &Receiver<Option<Token>>,
        seed: u64,
    ) -> Result<(), Box<dyn Error>> {
        let mut random = fastrand::Rng::with_seed(seed);
        let receive = || mailbox.recv_timeout(Duration::from_secs(30)).ok().flatten();
        let mut world = receive();
        for _ in 0..REQUESTS {
            let token = world.ok_or("a request was not served")?;
            let moves = self.controller.allowed(token);
            let made = self
                .controller
                .fire(moves[random.usize(..moves.len())], &[token])?;
            made.iter().for_each(|&token| self.send(token));
            world = receive();
        }
        world
            .map(drop)
            .ok_or("the last request was not served".into())
    }
}

/// `inside` only watches: no process reads it to decide anything.
fn critical_section(inside: &AtomicUsize) {
    assert_eq!(inside.fetch_add(1, SeqCst), 0, "two processes are critical");
    thread::sleep(Duration::from_micros(500));
    inside.fetch_sub(1, SeqCst);
}

fn main() -> Result<(), Box<dyn Error>> {
    let seed = std::env::args().nth(1).map_or(Ok(1), |seed| seed.parse())?;
    let synthesis = petrisynth::synthesize(GAME)?;
    let strategy = (synthesis.strategy(&Control::default())?).ok_or("the game has no strategy")?;
    let controller = Controller::new(synthesis.net().pt(), &strategy)?;

    let (senders, mut receivers): (Vec<_>, Vec<_>) = (0..=PROCESSES).map(|_| channel()).unzip();
    let network = Network {
        game: synthesis.net(),
        controller: &controller,
        mailboxes: &senders,
    };
    for &token in controller.initial_tokens() {
        network.send(token);
    }
    let (world, inside) = (receivers.remove(PROCESSES), &AtomicUsize::new(0));
    let entries = thread::scope(|scope| {
        let processes: Vec<_> = (receivers.into_iter().enumerate())
            .map(|(own, mailbox)| scope.spawn(move || network.process(own, mailbox, inside)))
            .collect();
        let served = network.environment(&world, seed);
        senders.iter().for_each(|mailbox| _ = mailbox.send(None));
        let entries = processes.into_iter().map(|process| process.join());
        let entries: Result<Vec<_>, _> = entries.collect();
        served.and(entries.map_err(|_| "a process has failed".into()))
    })?;

    assert_eq!(entries.iter().sum::<usize>(), REQUESTS);
    println!("{REQUESTS} requests were served one at a time: {entries:?} for the processes");
    Ok(())
}
