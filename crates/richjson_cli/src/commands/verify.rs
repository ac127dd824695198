//! `verify`.

use std::io;

use richjson_core::Link;
use serde_dagjson::Revision;

use crate::args::Verify;
use crate::block::{Address, Scan, cost_of_values};
use crate::change::Changes;
use crate::codec::{CBOR_SPELLINGS, Codec};
use crate::fault::Fault;
use crate::format::Format;
use crate::input::{CAR_HELP, Framing, Input, Source, is_car, name_of};
use crate::report::{Diagnostic, Failure, warn};

/// The most memory that a mere hint is worth.
const HINT_BUDGET: usize = 128 << 20;

pub fn run(args: &Verify) -> Result<(), Failure> {
    let address = Address::parse(&args.cid)?;
    if let Some(truncation) = &address.truncation {
        warn(&name_of(&args.file), &format!("{truncation}, so a match proves less"));
    }
    let format = args.from.or_else(|| Format::of_file(&args.file));
    let may_be_node = format == Some(Format::MemodbJson) && address.suits_memodb();
    let verifier = Verifier { args, address, format };
    match args.from {
        Some(Format::MemodbJson) => verifier.node(),
        // By its name alone a file may be either. Only a regular one can be read twice.
        None if may_be_node && args.file.is_file() => {
            if verifier.scan()?.0.matches() {
                Ok(())
            } else {
                verifier.node()
            }
        }
        _ => verifier.bytes(),
    }
}

struct Verifier<'a> {
    args: &'a Verify,
    address: Address,
    /// That of the input, if `--from` or its extension tells.
    format: Option<Format>,
}

impl Verifier<'_> {
    fn node(&self) -> Result<(), Failure> {
        Input::open(&self.args.file, self.codec(Format::MemodbJson), Framing::Whole)?.for_each(|document| {
            let found = self.node_cid(document.bytes).map_err(|fault| document.blame(fault))?;
            if found != self.address.link {
                let message = format!("the node does not match the CID: it has {}", self.address.spell_alike(&found));
                let help = "MemoDB gives no CID of this kind; without `--from`, the bytes are hashed as they are";
                return Err(self.mismatch(message, (!self.address.suits_memodb()).then(|| help.to_owned())));
            }
            Ok(())
        })
    }

    /// Hashes the file, and says whether it looks like a CAR file.
    fn scan(&self) -> Result<(Scan<'_>, bool), Failure> {
        let Self { args: Verify { file, .. }, address, .. } = self;
        let (mut source, mut scan) = (Source::open(file)?, Scan::new(address));
        source.get_mut().show_progress();
        let read = is_car(&mut source).and_then(|is_car| io::copy(&mut source, &mut scan).map(|_| (scan, is_car)));
        read.map_err(|error| Failure::reading(&name_of(file), &error))
    }

    fn bytes(&self) -> Result<(), Failure> {
        let ((scan, is_car), address) = (self.scan()?, &self.address);
        if scan.matches() {
            return Ok(());
        }
        let found = match scan.digest() {
            Some(digest) => format!("they have {}", address.spell_alike(&address.with_digest(&digest))),
            None => "they are far longer than those that it holds inline".to_owned(),
        };
        let help = self.explain(&scan).or_else(|| is_car.then(|| CAR_HELP.to_owned()));
        Err(self.mismatch(format!("the bytes do not match the CID: {found}"), help))
    }

    /// What small thing is to blame for a mismatch, if any is.
    fn explain(&self, scan: &Scan<'_>) -> Option<String> {
        if scan.matches_without_newline() {
            return Some("only a final newline is to blame: the bytes match without it".to_owned());
        }
        if scan.matches_with_newline() {
            return Some("only a final newline is to blame: the bytes match with one".to_owned());
        }
        let max_bytes = self.args.bounds.limits().max_bytes;
        let document = scan.kept().filter(|kept| kept.len() <= max_bytes)?;
        let is_affordable = |format| cost_of_values(document, format) <= HINT_BUDGET;
        if self.address.suits_memodb()
            && is_affordable(Format::MemodbJson)
            && self.node_cid(document).is_ok_and(|found| found == self.address.link)
        {
            return Some(
                "the CID is that of the MemoDB node that this text spells; pass `--from memodb-json`".to_owned(),
            );
        }
        let to = self.address.format().filter(|&to| is_affordable(self.format.unwrap_or(to)))?;
        let (_, which) =
            [(Revision::Current, ""), (Revision::Multibase, " of the multibase revision")].into_iter().find(
                |&(revision, _)| self.respell(document, to, revision).is_ok_and(|block| self.address.names(&block)),
            )?;
        Some(format!(
            "only the spelling is to blame: the data matches as canonical {to}{which}, which `convert` writes"
        ))
    }

    /// The canonical block for the data in `document`.
    fn respell(&self, document: &[u8], to: Format, revision: Revision) -> Result<Vec<u8>, Fault> {
        let codec = |format| Codec { revision, ..self.codec(format) };
        codec(self.format.unwrap_or(to)).convert(document, codec(to), &mut Changes::allowing(&CBOR_SPELLINGS))
    }

    fn node_cid(&self, document: &[u8]) -> Result<Link, Fault> {
        self.codec(Format::MemodbJson).node_cid(document)
    }

    fn codec(&self, format: Format) -> Codec {
        Codec::new(format, self.args.bounds.limits())
    }

    fn mismatch(&self, message: String, help: Option<String>) -> Failure {
        Failure::Data(Box::new(Diagnostic { place: Some(name_of(&self.args.file)), message, snippet: None, help }))
    }
}
