//! `check`.

use std::path::Path;

use super::usage::refuse_if;
use crate::args::Check;
use crate::codec::Codec;
use crate::input::{Framing, Input, Origin};
use crate::report::{Failure, Status};

/// Reports the first fault of each file, and returns the worst status.
pub fn run(args: &Check) -> Result<Status, Failure> {
    let codecs = args.files.iter().map(|file| codec_of(file, args)).collect::<Result<Vec<_>, _>>()?;
    args.reading.check_flags(&codecs)?;

    let outcomes = args.files.iter().zip(codecs).map(|(file, codec)| check(file, codec, args.reading.framing()));
    Ok(outcomes.filter_map(Result::err).map(Failure::report).fold(Status::Success, Status::max))
}

fn codec_of(file: &Path, args: &Check) -> Result<Codec, Failure> {
    let codec = args.reading.codec_of(file)?;
    let format = codec.format;
    refuse_if(args.canonical && !format.is_content_addressed(), "--canonical", format, "has no canonical form")?;
    Ok(Codec { is_canonical: args.canonical, ..codec })
}

fn check(file: &Path, codec: Codec, framing: Framing<'_>) -> Result<(), Failure> {
    let mut input = Input::open(file, codec, framing)?;
    input.show_progress();
    input.for_each(|document| match document.origin {
        Origin::Element { .. } => Ok(()),
        _ => codec.check(document.bytes).map_err(|fault| document.blame(fault)),
    })
}
