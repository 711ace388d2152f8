//! Why a picture is not drawn.

use std::io;

use petrisynth_net::{Control, Limit, Stopped};

/// Why no SVG was written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DrawError {
    /// There is too much to draw. Nothing has been written.
    #[error("too large to draw: a size of {size} is past {limit}")]
    TooLarge {
        /// The number of nodes and edges. Very long edges count as several.
        size: u64,
        /// The limit that it is past.
        limit: Limit,
    },
    /// The layout was cancelled or ran out of time. Nothing has been written.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// The writer failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Refuses a picture that is past the limit.
pub(super) fn admit(size: usize, control: &Control) -> Result<(), DrawError> {
    let (size, most) = (size as u64, control.limits().picture_size);
    if size > most {
        let limit = Limit::PictureSize(most);
        return Err(DrawError::TooLarge { size, limit });
    }
    Ok(())
}
