//! The libraries that the benchmark compares. Those that are not ours are called peers.

/// One crate under measurement.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Library {
    DagJson,
    MemodbJson,
    Tjson,
    SerdeJson,
    SonicRs,
    IpldDagjson,
}

impl Library {
    /// The three richjson formats.
    pub const OURS: [Self; 3] = [Self::DagJson, Self::MemodbJson, Self::Tjson];

    /// Returns the name that the report shows.
    pub fn name(self) -> &'static str {
        match self {
            Self::DagJson => "DAG-JSON",
            Self::MemodbJson => "MemoDB JSON",
            Self::Tjson => "TJSON",
            Self::SerdeJson => "serde_json",
            Self::SonicRs => "sonic-rs",
            Self::IpldDagjson => "serde_ipld_dagjson",
        }
    }
}

/// Says which peers are compared on a shape.
///
/// The choice is a type and not a value, because most of the build time goes into compiling each library for each
/// shape. With constants, the compiler skips the peers that a shape does not use.
pub trait Peers: Copy + 'static {
    const SERDE_JSON: bool;
    const SONIC_RS: bool;
    const IPLD_DAGJSON: bool;

    /// Returns our three formats and the chosen peers.
    fn libraries() -> Vec<Library> {
        let is_chosen = |library: &Library| match library {
            Library::SerdeJson => Self::SERDE_JSON,
            Library::SonicRs => Self::SONIC_RS,
            Library::IpldDagjson => Self::IPLD_DAGJSON,
            Library::DagJson | Library::MemodbJson | Library::Tjson => true,
        };
        <Library as clap::ValueEnum>::value_variants().iter().copied().filter(is_chosen).collect()
    }
}

/// Selects `serde_json` and `sonic-rs`, for data that plain JSON can hold.
#[derive(Clone, Copy)]
pub struct JsonPeers;

impl Peers for JsonPeers {
    const SERDE_JSON: bool = true;
    const SONIC_RS: bool = true;
    const IPLD_DAGJSON: bool = false;
}

/// Selects `serde_json` alone, where a second peer would cost more build time than it is worth.
#[derive(Clone, Copy)]
pub struct OnlySerdeJson;

impl Peers for OnlySerdeJson {
    const SERDE_JSON: bool = true;
    const SONIC_RS: bool = false;
    const IPLD_DAGJSON: bool = false;
}

/// Selects `serde_ipld_dagjson`, for data with links and bytes.
#[derive(Clone, Copy)]
pub struct IpldPeer;

impl Peers for IpldPeer {
    const SERDE_JSON: bool = false;
    const SONIC_RS: bool = false;
    const IPLD_DAGJSON: bool = true;
}
