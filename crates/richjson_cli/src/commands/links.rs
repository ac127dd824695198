//! `links`.

use super::pipe;
use super::usage::refuse_if;
use crate::args::Links;
use crate::change::Changes;
use crate::input::Input;
use crate::output::Output;
use crate::report::Failure;

pub fn run(Links { files, reading }: &Links) -> Result<(), Failure> {
    let codec = reading.codec_of(&files.input)?;
    reading.check_flags(&[codec])?;
    refuse_if(!codec.format.is_content_addressed(), "links", codec.format, "has no links")?;

    pipe(Input::open(&files.input, codec, reading.framing())?, Output::open(&files.output)?, |document| {
        let lines: String = codec.links(document.bytes)?.iter().map(|link| link.to_string() + "\n").collect();
        Ok((lines.into_bytes(), Changes::default()))
    })
}
