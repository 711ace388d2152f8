//! Moves a file between two threads, over UDP sockets that drop packets, by a protocol that nobody wrote.
//!
//! The bundled game `alternating-bit` says only what the channels do, and that each item must arrive
//! once and in order. The solver found the rest, and `machines.rs` is its strategy as generated code:
//!
//! ```sh
//! petrisynth example alternating-bit > abp.hlpg
//! petrisynth solve abp.hlpg --set m=2 --strategy strategy.apt
//! petrisynth generate abp.hlpg --set m=2 strategy.apt machines.rs
//! ```
//!
//! This file gives each action its effect, and takes no decision. An item is a piece of the file, and its
//! colour says whether it is the last. Both sockets are the example's own, on the loopback interface.
//!
//! Run it with `cargo run -p petrisynth --example alternating_bit [FILE [COPY]]`.

#[rustfmt::skip]
#[allow(unreachable_pub)]
#[path = "alternating_bit/machines.rs"]
mod machines;

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, UdpSocket};
use std::time::Duration;
use std::{env, fs, thread};

use machines::{Action, Data, Header, Place, Receiver, Sender};

const PIECE: usize = 256;
const LOSS_PERCENT: u8 = 30;
const TIMEOUT: Duration = Duration::from_millis(5);

/// The colours of an item.
const MORE: Data = Data::D1;
const LAST: Data = Data::D2;

/// One end of a channel that loses packets.
struct Link {
    socket: UdpSocket,
    dice: fastrand::Rng,
    sent: usize,
    dropped: usize,
}

impl Link {
    fn pair() -> io::Result<[Self; 2]> {
        let bind = || UdpSocket::bind((Ipv4Addr::LOCALHOST, 0));
        let (near, far) = (bind()?, bind()?);
        near.connect(far.local_addr()?)?;
        far.connect(near.local_addr()?)?;
        Ok([Self::new(near, 1)?, Self::new(far, 2)?])
    }

    fn new(socket: UdpSocket, seed: u64) -> io::Result<Self> {
        socket.set_read_timeout(Some(TIMEOUT))?;
        Ok(Self {
            socket,
            dice: fastrand::Rng::with_seed(seed),
            sent: 0,
            dropped: 0,
        })
    }

    fn send(&mut self, packet: &[u8]) -> io::Result<()> {
        self.sent += 1;
        if self.dice.u8(..100) < LOSS_PERCENT {
            self.dropped += 1;
            return Ok(());
        }
        self.socket.send(packet).map(drop)
    }

    /// The next packet, unless the time runs out.
    fn receive(&self) -> io::Result<Option<Vec<u8>>> {
        let mut buffer = [0; 2 + PIECE];
        match self.socket.recv(&mut buffer) {
            Ok(length) => Ok(Some(buffer[..length].to_vec())),
            Err(e) if matches!(e.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut) => Ok(None),
            Err(error) => Err(error),
        }
    }
}

fn send(file: &[u8], link: &mut Link) -> io::Result<()> {
    let mut machine = Sender::new();
    let (mut piece, mut rest, mut is_last) = (&file[..0], file, false);
    loop {
        // On the environment's places the world says what happens, and on the others the machine does.
        let action = match machine.place() {
            Some(Place::Asking) if is_last => return Ok(()),
            Some(Place::Asking) => {
                (piece, rest) = rest.split_at(rest.len().min(PIECE));
                is_last = rest.is_empty();
                let d = if is_last { LAST } else { MORE };
                Action::Take { d }
            }
            Some(Place::Listening(d)) => match link.receive()?.as_deref() {
                Some(&[b]) => Action::Hear {
                    d,
                    b: Header::ALL[usize::from(b)],
                },
                _ => Action::Timeout { d },
            },
            _ => machine
                .allowed()
                .next()
                .expect("a winning machine is never stuck"),
        };
        machine.step(action).map_err(io::Error::other)?;
        if let Action::Send { d, b } = action {
            link.send(&[&[b as u8, d as u8], piece].concat())?;
        }
    }
}

/// The last answer may be lost too, so the receiver stays until the sender `has_left`.
fn receive(link: &mut Link, has_left: impl Fn() -> bool) -> io::Result<Vec<u8>> {
    let mut machine = Receiver::new();
    let (mut file, mut piece) = (Vec::new(), Vec::new());
    while !has_left() {
        let action = match machine.place() {
            Some(Place::Waiting) => match link.receive()?.as_deref() {
                Some(&[b, d, ref bytes @ ..]) => {
                    piece = bytes.to_vec();
                    let (b, d) = (Header::ALL[usize::from(b)], Data::ALL[usize::from(d)]);
                    Action::Receive { b, d }
                }
                _ => continue,
            },
            _ => machine
                .allowed()
                .next()
                .expect("a winning machine is never stuck"),
        };
        machine.step(action).map_err(io::Error::other)?;
        match action {
            Action::Give { .. } => file.append(&mut piece),
            Action::Answer { b } => link.send(&[b as u8])?,
            _ => {}
        }
    }
    Ok(file)
}

fn main() -> io::Result<()> {
    let mut paths = env::args_os().skip(1);
    let file = match paths.next() {
        Some(path) => fs::read(path)?,
        None => include_bytes!("alternating_bit/machines.rs").to_vec(),
    };
    let [mut near, mut far] = Link::pair()?;
    let copy = thread::scope(|scope| {
        let sender = scope.spawn(|| send(&file, &mut near));
        // The sender's thread would keep the scope open for ever if it got no more answers.
        let copy = receive(&mut far, || sender.is_finished()).unwrap_or_else(|error| {
            eprintln!("the receiver failed: {error}");
            std::process::exit(1)
        });
        sender
            .join()
            .expect("the sender does not panic")
            .map(|()| copy)
    })?;
    assert!(copy == file, "the copy differs from the file");
    for (what, link) in [("frames", near), ("acknowledgements", far)] {
        println!("{} of {} {what} were dropped", link.dropped, link.sent);
    }
    println!("all {} bytes arrived intact", copy.len());
    paths.next().map_or(Ok(()), |path| fs::write(path, copy))
}
