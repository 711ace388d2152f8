//! A high-level strategy as `.hlpg`, with the parameters of its game.
//!
//! A text in the game's words is written only if reading it back gives the strategy. Otherwise the
//! file has the strategy's own terms, and no parameters.

use std::io::{self, Write};

use petrisynth_net::SymmetricNet;

use crate::format::Format;
use crate::hlpg::{Wording, outline, write_hlpg};
use crate::options::ReadOptions;
use crate::read::{Document, read};
use crate::scan::is_line_end;

/// Writes a labelled net that has the classes and variables of `game`, and gives the parameters that
/// the file leaves free.
///
/// The file keeps the game's parameters, classes and constants. It stands for `strategy` as long as
/// the parameters have the values that they have in `game`, which are its defaults. A parameter is
/// not free if it sets the size of a class whose colours the strategy names. If none is free, the
/// file has none.
///
/// # Errors
///
/// If `out` fails.
pub fn write_hlpg_strategy(
    strategy: &SymmetricNet,
    game: &Document,
    mut out: impl Write,
) -> io::Result<Vec<String>> {
    let settings: Vec<_> = game
        .parameters()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    let Some((text, free)) = with_parameters(strategy, game)? else {
        if !settings.is_empty() {
            comment(
                &mut out,
                &format!("Made for {} alone.", settings.join(", ")),
            )?;
        }
        return write_hlpg(strategy, out).map(|()| Vec::new());
    };
    comment(&mut out, &format!("Made for {}.", settings.join(", ")))?;
    if free.len() < settings.len() {
        comment(
            &mut out,
            "It names colours, so it is for one size of their classes.",
        )?;
    }
    comment(
        &mut out,
        &format!(
            "`check --set` tests it for other values of {}.",
            free.join(", ")
        ),
    )?;
    out.write_all(&text)?;
    out.flush().map(|()| free)
}

/// The text in the game's words, and its free parameters, if there are any.
fn with_parameters(
    strategy: &SymmetricNet,
    game: &Document,
) -> io::Result<Option<(Vec<u8>, Vec<String>)>> {
    let values: Vec<_> = game.parameters().collect();
    if game.format() != Format::Hlpg || values.is_empty() {
        return Ok(None);
    }
    let Some(wording) = Wording::new(game.net(), game.source_text().text()) else {
        return Ok(None);
    };
    // The formula of a parameter is wrong for the strategy if the user has overridden it.
    for keep_formulas in [true, false] {
        let (text, named_classes) = wording.write(strategy, &values, keep_formulas)?;
        let bound = wording.words_behind(&named_classes);
        let free = values.iter().filter(|(name, _)| !bound.contains(name));
        let free: Vec<_> = free.map(|(name, _)| (*name).to_owned()).collect();
        if !free.is_empty()
            && let Ok(copy) = read(&text, &ReadOptions::new())
            && copy.parameters().eq(game.parameters())
            && outline(copy.net())? == outline(strategy)?
        {
            return Ok(Some((text, free)));
        }
    }
    Ok(None)
}

/// Writes one line of comment, whatever the names in it hold.
fn comment(out: &mut impl Write, text: &str) -> io::Result<()> {
    writeln!(out, "// {}", text.replace(is_line_end, " "))
}
