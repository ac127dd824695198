//! The five formats, and what can be asked of each.

use std::fmt::{self, Display};
use std::path::Path;

use clap::ValueEnum;

pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A format that the command reads and writes.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    DagJson,
    MemodbJson,
    Tjson,
    DagCbor,
    Json,
}

impl Format {
    /// The format that the extension of `file` tells. `.json` tells nothing, since four of the five are JSON.
    pub fn of_file(file: &Path) -> Option<Self> {
        match file.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "dag-json" | "dagjson" => Some(Self::DagJson),
            "memodb-json" | "memodbjson" => Some(Self::MemodbJson),
            "tjson" => Some(Self::Tjson),
            "dag-cbor" | "dagcbor" => Some(Self::DagCbor),
            _ => None,
        }
    }

    pub fn is_text(self) -> bool {
        self != Self::DagCbor
    }

    /// Whether the format is made for content addressing, and so has links and a canonical form.
    pub fn is_content_addressed(self) -> bool {
        matches!(self, Self::DagJson | Self::MemodbJson | Self::DagCbor)
    }
}

impl Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DagJson => "DAG-JSON",
            Self::MemodbJson => "MemoDB JSON",
            Self::Tjson => "TJSON",
            Self::DagCbor => "DAG-CBOR",
            Self::Json => "plain JSON",
        })
    }
}
