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
}

impl Library {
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
        }
    }

    pub fn write<T: Serialize>(self, value: &T) -> Result<Vec<u8>> {
        Ok(match self {
            Self::DagJson => serde_dagjson::to_vec(value)?,
            Self::MemodbJson => serde_memodbjson::to_vec(value)?,
            Self::Tjson => serde_tjson::to_vec(value)?,
            Self::IpldDagjson => serde_ipld_dagjson::to_vec(value)?,
            Self::SerdeJson => serde_json::to_vec(value)?,
            Self::SonicRs => sonic_rs::to_vec(value)?,
        })
    }

    pub fn read<T: DeserializeOwned>(self, text: &[u8]) -> Result<T> {
        Ok(match self {
            Self::DagJson => serde_dagjson::from_slice(text)?,
            Self::MemodbJson => serde_memodbjson::from_slice(text)?,
            Self::Tjson => serde_tjson::from_slice(text)?,
            Self::IpldDagjson => serde_ipld_dagjson::from_slice(text)?,
            Self::SerdeJson => serde_json::from_slice(text)?,
            Self::SonicRs => sonic_rs::from_slice(text)?,
        })
    }

    /// The peers that read a byte at a time get the `BufReader` that their documentation asks for.
    pub fn read_file<T: DeserializeOwned>(self, file: File) -> Result<T> {
        Ok(match self {
            Self::DagJson => serde_dagjson::from_reader(file)?,
            Self::MemodbJson => serde_memodbjson::from_reader(file)?,
            Self::Tjson => serde_tjson::from_reader(file)?,
            Self::IpldDagjson => serde_ipld_dagjson::from_reader(BufReader::new(file))?,
            Self::SerdeJson => serde_json::from_reader(BufReader::new(file))?,
            Self::SonicRs => sonic_rs::from_reader(file)?,
        })
    }
}
