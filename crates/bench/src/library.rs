//! The crates that are timed, behind one interface.

use std::fs::File;
use std::io::BufReader;

use serde::{Serialize, de::DeserializeOwned};

use crate::Result;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Library {
    DagJson,
    MemodbJson,
    Tjson,
    IpldDagjson,
    SerdeJson,
    SonicRs,
    /// `serde_json`, on values that sort their maps for it.
    SortingSerdeJson,
}

impl Library {
    /// The libraries, each once.
    pub const ALL: [Self; 6] =
        [Self::DagJson, Self::MemodbJson, Self::Tjson, Self::IpldDagjson, Self::SerdeJson, Self::SonicRs];

    pub fn name(self) -> &'static str {
        match self {
            Self::DagJson => "DAG-JSON",
            Self::MemodbJson => "MemoDB JSON",
            Self::Tjson => "TJSON",
            Self::IpldDagjson => "`serde_ipld_dagjson`",
            Self::SerdeJson => "`serde_json`",
            Self::SonicRs => "`sonic-rs`",
            Self::SortingSerdeJson => "`serde_json` after a sort",
        }
    }

    pub fn write<T: Serialize>(self, value: &T) -> Result<Vec<u8>> {
        Ok(match self {
            Self::DagJson => serde_dagjson::to_vec(value)?,
            Self::MemodbJson => serde_memodbjson::to_vec(value)?,
            Self::Tjson => serde_tjson::to_vec(value)?,
            Self::IpldDagjson => serde_ipld_dagjson::to_vec(value)?,
            Self::SerdeJson | Self::SortingSerdeJson => serde_json::to_vec(value)?,
            Self::SonicRs => sonic_rs::to_vec(value)?,
        })
    }

    pub fn read<T: DeserializeOwned>(self, text: &[u8]) -> Result<T> {
        Ok(match self {
            Self::DagJson => serde_dagjson::from_slice(text)?,
            Self::MemodbJson => serde_memodbjson::from_slice(text)?,
            Self::Tjson => serde_tjson::from_slice(text)?,
            Self::IpldDagjson => serde_ipld_dagjson::from_slice(text)?,
            Self::SerdeJson | Self::SortingSerdeJson => serde_json::from_slice(text)?,
            Self::SonicRs => sonic_rs::from_slice(text)?,
        })
    }

    /// Reads in canonical mode, where the library has one.
    pub fn read_canonical<T: DeserializeOwned>(self, text: &[u8]) -> Result<T> {
        match self {
            Self::DagJson => Ok(serde_dagjson::Options::new().canonical(true).from_slice(text)?),
            Self::MemodbJson => Ok(serde_memodbjson::Options::new().canonical(true).from_slice(text)?),
            _ => self.read(text),
        }
    }

    /// The library's text of `value`, indented.
    pub fn write_pretty<T: Serialize>(self, value: &T) -> Result<Vec<u8>> {
        Ok(match self {
            Self::DagJson => serde_dagjson::to_vec_pretty(value)?,
            Self::MemodbJson => serde_memodbjson::to_vec_pretty(value)?,
            Self::Tjson => serde_tjson::to_vec_pretty(value)?,
            _ => serde_json::to_vec_pretty(value)?,
        })
    }

    /// The peers that read a byte at a time get the `BufReader` that their documentation asks for.
    pub fn read_file<T: DeserializeOwned>(self, file: File) -> Result<T> {
        Ok(match self {
            Self::DagJson => serde_dagjson::from_reader(file)?,
            Self::MemodbJson => serde_memodbjson::from_reader(file)?,
            Self::Tjson => serde_tjson::from_reader(file)?,
            Self::IpldDagjson => serde_ipld_dagjson::from_reader(BufReader::new(file))?,
            Self::SerdeJson | Self::SortingSerdeJson => serde_json::from_reader(BufReader::new(file))?,
            Self::SonicRs => sonic_rs::from_reader(file)?,
        })
    }
}
