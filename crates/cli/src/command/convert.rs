//! `convert`: the same net in another format, or its picture.

use annotate_snippets::Level;
use petrisynth::formats::{self, Caveat, Format, Page};

use super::job::Job;
use crate::args::{Common, Convert};
use crate::failure::Failure;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::{Report, Status};
use crate::run::Run;
use crate::{load, write};

impl Job for Convert {
    fn common(&self) -> &Common {
        &self.common
    }

    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        Ok(vec![Destination::new(
            &self.output,
            Kind::NETS,
            &[&self.input],
        )?])
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let destination = run.destination(&self.output);
        let file = load::file(run, &self.input, &self.common)?;
        let net = file.symmetric();
        let warn = |caveats: Vec<Caveat>| {
            let warning =
                |caveat: Caveat| (caveat.name(), None, Message::new(Level::WARNING, caveat));
            file.warn(run, caveats.into_iter().map(warning));
        };
        let write_pt = |format| {
            let represented = file.net(run)?;
            warn(formats::pt_caveats(represented.pt(), format));
            write::pt_net(run, destination, represented.pt())
        };
        match destination.kind() {
            Kind::Hlpg => write::text(run, destination, |out| formats::write_hlpg(net, out))?,
            Kind::Pnml if file.is_strategy() => write_pt(Format::Pnml)?,
            Kind::Pnml => {
                warn(formats::caveats(net, Format::Pnml));
                write::text(run, destination, |out| formats::write_pnml(net, out))?;
            }
            Kind::Apt => write_pt(Format::Apt)?,
            Kind::Json => write_pt(Format::Json)?,
            Kind::Dot | Kind::Svg => write::picture(run, destination, net)?,
            Kind::Code(_) => unreachable!("the destination was vetted for a net"),
            Kind::Html => {
                let represented = file.net(run)?;
                write::page(run, destination, &file, Page::token_game(&represented))?;
            }
        }
        let mut report = Report::new(Status::Yes);
        report.key("file", destination.path().display().to_string());
        Ok(report)
    }
}
