//! The paper's claims about canonical representations, against brute force over the group.

mod cases;
mod claims;
mod examples;
