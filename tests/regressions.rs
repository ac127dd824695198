//! Inputs on which a fuzz target once failed, each reduced to an ordinary test. `fuzz/README.md` explains how to add
//! one.

use serde::{Deserialize, Serialize};
use serde_dagjson::{ErrorKind, Options, Revision};

/// The multibase revision of DAG-JSON writes a whole float without `.0`, so 1e20 looks like an integer of more than 64
/// bits. Serde buffers internally tagged enums, and its buffer cannot hold such an integer.
#[test]
fn a_large_multibase_float_is_rejected_only_when_serde_buffers_it() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    #[serde(tag = "type")]
    enum Buffered {
        Reading { value: f64 },
    }

    let multibase = Options::new().revision(Revision::Multibase);
    let round_trip = |options: Options, value| {
        let text = options.to_string(&Buffered::Reading { value }).unwrap();
        options.from_str(&text).map(|Buffered::Reading { value }| value).map_err(|error| error.kind())
    };
    for large in [1e20, -1e19] {
        assert_eq!(round_trip(multibase, large), Err(ErrorKind::Mismatch));
        assert_eq!(round_trip(Options::new(), large), Ok(large));
        assert_eq!(multibase.from_str::<f64>(&multibase.to_string(&large).unwrap()).unwrap(), large);
    }
    // The first two fit in 64 bits, and 1e21 is written with an exponent.
    for neighbour in [1e19, -1e18, 1e21] {
        assert_eq!(round_trip(multibase, neighbour), Ok(neighbour));
    }
}
