//! For each format, a `Value` with every kind that the format has, including the edge cases of each encoding.

use serde_dagjson::{Link, Set, Timestamp, Value};

/// Returns a map with the members that every format can hold, and also `members`.
fn document<const N: usize>(members: [(&str, Value); N]) -> Value {
    let keys = ["", "\n", "A", "a", "a!", "a:b", "aa", "b", "é", "\u{ffff}", "\u{10000}"];
    let strings = ["", "\"\\/", "\0\u{8}\t\n\u{b}\u{c}\r\u{1f}", "\u{7f}\u{80}é\u{2028}水😐"];
    let bytes = [vec![], vec![0xfb], vec![0xfb, 0xff], (0..=255).collect()];
    let shared = [
        ("booleans", [true, false].into()),
        ("bytes", bytes.map(Value::Bytes).into()),
        ("floats", [-0.0, 0.1, -1.5, 1e-6, 1.5e-7, 1e21, 5e-324, f64::MAX].into()),
        ("keys", keys.into_iter().map(|key| (key, true)).collect()),
        ("lists", [vec![], vec![vec![]], vec![vec![true]]].into()),
        ("maps", [Value::Map([].into()), Value::from_iter([("/", true)])].into()),
        ("signed", [i64::MIN, -1, 0, i64::MAX].into()),
        ("strings", strings.into()),
        ("unsigned", [0, u64::MAX].into()),
    ];
    shared.into_iter().chain(members).collect()
}

fn link(text: &str) -> Value {
    text.parse::<Link>().unwrap().into()
}

/// A short inline CID, a SHA-256 one, and one too long for a `Cid`.
fn links() -> Value {
    let hashed = "bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku";
    [link("bafkqabiaaebagba"), link(hashed), link(&format!("bafkqaqia{}", "a".repeat(103)))].into()
}

fn whole_floats() -> Value {
    [0.0, 1.0, -1e20].into()
}

/// The multibase revision reads a whole float back as an integer, so this `Value` has no whole floats. The typed
/// record in `record.rs` covers them.
pub fn multibase_dag_json() -> Value {
    document([
        ("link_v0", link("QmdfTbBqBPQ7VNxZEYEj14VmRuZBkqFbiwReogJgS1zR1n")),
        ("links", links()),
        ("null", Value::Null),
        ("wide", [Value::from(i128::MIN), u128::MAX.into()].into()),
    ])
}

pub fn dag_json() -> Value {
    let mut document = multibase_dag_json();
    document["whole"] = whole_floats();
    document
}

pub fn memodb_json() -> Value {
    document([
        ("infinite", [f64::INFINITY, f64::NEG_INFINITY].into()),
        ("links", links()),
        ("null", Value::Null),
        ("whole", whole_floats()),
    ])
}

pub fn tjson() -> Value {
    let times = [
        "0000-01-01T00:00:00Z",
        "1969-12-31T23:59:59.500Z",
        "2016-12-31T23:59:60.000010Z",
        "9999-12-31T23:59:59.999999999Z",
    ];
    document([
        ("sets", Set([Set(vec![2, 1]), Set(vec![])]).into()),
        ("times", times.map(|text| text.parse::<Timestamp>().unwrap()).into()),
        ("whole", whole_floats()),
    ])
}
