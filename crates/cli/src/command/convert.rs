//! `convert`: the same net in another format, or its picture.

use petrisynth::formats::{self, Caveat, Format, Page};

use super::job::Job;
use crate::args::Convert;
use crate::failure::Failure;
use crate::message::Message;
use crate::output::{Destination, Kind};
use crate::report::Report;
use crate::run::Run;
use crate::{load, write};

impl Job for Convert {
    fn destinations(&self) -> Result<Vec<Destination>, Message> {
        let destination = Destination::new(&self.output, Kind::NETS, &[&self.input])?;
        Ok(vec![destination])
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let destination = run.destination(&self.output);
        let file = load::file(run, &self.input)?;
        let net = file.symmetric();
        let warn = |caveats: Vec<Caveat>| {
            let warning = |caveat: Caveat| (caveat.name(), None, Message::warning(caveat));
            file.warn(caveats.into_iter().map(warning));
        };
        let write_pt = |format| {
            let represented = file.net()?;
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
                let represented = file.net()?;
                write::page(run, destination, &file, Page::token_game(&represented))?;
            }
        }
        Ok(Report::written(destination.path()))
    }
}
