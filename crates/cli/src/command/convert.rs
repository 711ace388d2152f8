//! `convert`: the same net in another format, or its picture.

use petrisynth::formats::{write_hlpg, write_pnml};

use super::Job;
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

    fn destination(&self) -> Result<Option<Destination>, Message> {
        let kinds = [
            Kind::Hlpg,
            Kind::Pnml,
            Kind::Apt,
            Kind::Json,
            Kind::Dot,
            Kind::Svg,
        ];
        Destination::new(&self.output, &kinds, &self.input).map(Some)
    }

    fn work(&self, run: &Run) -> Result<Report, Failure> {
        let destination = run.destination().expect("this command always has one");
        let file = load::file(run, &self.input, &self.common)?;
        let net = file.symmetric();
        match destination.kind() {
            Kind::Hlpg => write::text(run, destination, |out| write_hlpg(net, out))?,
            Kind::Pnml => write::text(run, destination, |out| write_pnml(net, out))?,
            Kind::Apt | Kind::Json => write::pt_net(run, destination, file.net(run)?.pt())?,
            Kind::Dot | Kind::Svg => write::picture(run, destination, net)?,
        }
        let mut report = Report::new(Status::Yes);
        report.key("file", destination.path().display().to_string());
        Ok(report)
    }
}
