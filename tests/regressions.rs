//! What the fuzzers have found, each as a plain test.

use serde::{Deserialize, Serialize};
use serde_dagjson::{ErrorKind, Options, Revision};

/// That revision drops a whole float's `.0`, and serde's buffer holds no integer past 64 bits.
#[test]
fn a_large_multibase_float_is_refused_by_serdes_buffer_and_nowhere_else() {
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
    for beside in [1e19, -1e18, 1e21] {
        assert_eq!(round_trip(multibase, beside), Ok(beside));
    }
}
