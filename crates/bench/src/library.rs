//! The crates that are timed.

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Library {
    DagJson,
    MemodbJson,
    Tjson,
    IpldDagjson,
    SerdeJson,
    SonicRs,
    /// `serde_json`, on values that sort their maps for it
    SortingSerdeJson,
}

impl Library {
    pub const OURS: [Self; 3] = [Self::DagJson, Self::MemodbJson, Self::Tjson];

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
}
