//! The five formats that the command reads and writes, with their names and file extensions.

use std::fmt::{self, Display};
use std::path::Path;

use clap::ValueEnum;

/// The bytes that some editors put at the start of a UTF-8 file.
pub const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// A document format that the user can select with `--from` or `--to`.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum FileFormat {
    DagJson,
    MemodbJson,
    Tjson,
    DagCbor,
    Json,
}

impl FileFormat {
    /// Returns the format that the extension of `file` indicates. Returns `None` for `.json`, because that could be
    /// plain JSON, DAG-JSON, MemoDB JSON or TJSON.
    pub fn from_extension(file: &Path) -> Option<Self> {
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

    /// Whether documents in this format are identified by their hash. Such a format has links between documents, and
    /// defines one standard ("canonical") encoding, so that equal data has equal bytes.
    pub fn is_content_addressed(self) -> bool {
        matches!(self, Self::DagJson | Self::MemodbJson | Self::DagCbor)
    }
}

impl Display for FileFormat {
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
