//! The CIDs that the MemoDB server's own code assigns to its nodes.

use serde::Deserialize;
use serde_memodbjson::{Value, from_str, link_to_string, to_cid};

use crate::folder;

#[derive(Deserialize)]
struct Case {
    json: String,
    cid: String,
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn every_node_gets_the_servers_cid() {
    let file = folder::text("cases/memodb-cids.jsonl");
    assert_eq!(file.lines().count(), 160);
    for line in file.lines() {
        let case: Case = serde_json::from_str(line).unwrap();
        let cid = to_cid(&from_str::<Value>(&case.json).unwrap()).unwrap();
        assert_eq!(link_to_string(&cid.into()).unwrap(), case.cid, "{:.200}", case.json);
    }
}
