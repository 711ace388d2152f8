//! Hands a net or a graph to the writer that its destination asks for.

use std::io::{self, Write};

use petrisynth::formats::{self, DrawError, Drawable, Page};
use petrisynth::net::{Control, Limit, Phase, PtNet};

use crate::failure::{Failure, Stage};
use crate::load::File;
use crate::output::{Destination, Kind};
use crate::run::Run;

pub(crate) fn text(
    run: &Run,
    destination: &Destination,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    run.enter(Stage::Writing);
    Ok(destination.draft(write)?)
}

pub(crate) fn pt_net(run: &Run, destination: &Destination, net: &PtNet) -> Result<(), Failure> {
    match destination.kind() {
        Kind::Apt => text(run, destination, |out| formats::write_apt(net, out)),
        Kind::Pnml => text(run, destination, |out| formats::write_pt_pnml(net, out)),
        Kind::Json => text(run, destination, |out| formats::write_json(net, out)),
        Kind::Dot | Kind::Svg => picture(run, destination, net),
        Kind::Hlpg | Kind::Html | Kind::Code(_) => {
            unreachable!("these are not written from a P/T net alone")
        }
    }
}

pub(crate) fn picture<'a>(
    run: &Run,
    destination: &Destination,
    subject: impl Into<Drawable<'a>>,
) -> Result<(), Failure> {
    if destination.kind() == Kind::Dot {
        return text(run, destination, |out| formats::write_dot(subject, out));
    }
    laid_out(run, destination, |control, out| {
        formats::write_svg(subject, control, out)
    })
}

pub(crate) fn page(
    run: &Run,
    destination: &Destination,
    file: &File,
    page: Page,
) -> Result<(), Failure> {
    let page = &page
        .with_title(file.title())
        .with_parameters(file.document().parameters());
    laid_out(run, destination, |control, out| {
        formats::write_html(page, control, out)
    })
}

/// Writes what takes a layout, which a limit can stop.
fn laid_out(
    run: &Run,
    destination: &Destination,
    draw: impl FnOnce(&Control, &mut Vec<u8>) -> Result<(), DrawError>,
) -> Result<(), Failure> {
    let mut content = Vec::new();
    match draw(run.begin(Phase::Drawing), &mut content) {
        Ok(()) => text(run, destination, |out| out.write_all(&content)),
        Err(DrawError::Stopped(stopped)) => Err(stopped.into()),
        Err(DrawError::TooLarge { size, limit }) => Err(too_large(size, limit)),
        Err(error) => Err(Failure::Stopped {
            reason: error.to_string(),
            note: None,
        }),
    }
}

pub(crate) fn too_large(size: u64, limit: Limit) -> Failure {
    Failure::past(limit, DrawError::TooLarge { size, limit })
}
