//! Published test data, from the folder that `RICHJSON_SHARED` names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::run::{hex, run};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn fixtures(name: &str) -> Vec<PathBuf> {
    files_in(&shared("fixtures").join(name))
}

fn shared(name: &str) -> PathBuf {
    Path::new(&env::var_os("RICHJSON_SHARED").expect("RICHJSON_SHARED is set")).join(name)
}

#[test]
#[ignore = "needs the data in RICHJSON_SHARED"]
fn memodb_nodes_get_the_servers_cids_and_their_blocks_verify() {
    let cases = fs::File::open(shared("cases/memodb-cids.jsonl")).unwrap();
    let cases: Vec<BTreeMap<String, String>> = serde_dagjson::stream(cases).map(Result::unwrap).collect();
    assert_eq!(cases.len(), 160);
    for case in cases {
        let json = &case["json"];
        let cid = &case["cid"];
        assert_eq!(run("cid --from memodb-json", json).text().trim_end(), cid);
        run(&format!("verify --from memodb-json {cid}"), json).bytes();
        // For a node that is a byte string, MemoDB hashes the bytes themselves and not their CBOR encoding.
        if !json.starts_with(r#"{"base64""#) {
            run(&format!("verify {cid}"), hex(&case["cbor"])).bytes();
        }
    }
}

#[test]
#[ignore = "needs the data in RICHJSON_SHARED"]
fn ipld_fixtures_convert_between_formats_and_hash_to_their_file_names() {
    let folders: Vec<_> = fixtures("ipld").into_iter().filter(|path| path.is_dir()).collect();
    assert_eq!(folders.len(), 128);
    for folder in folders {
        let file =
            |format: &str| files_in(&folder).into_iter().find(|path| path.extension().unwrap() == format).unwrap();
        let json = fs::read(file("dag-json")).unwrap();
        let cbor = fs::read(file("dag-cbor")).unwrap();
        assert_eq!(run("convert --from dag-json --to dag-cbor", &json).bytes(), cbor, "{folder:?}");
        assert_eq!(run("convert --from dag-cbor --to dag-json", &cbor).bytes(), json, "{folder:?}");
        assert_eq!(run("cid", &json).text().trim_end(), file("dag-json").file_stem().unwrap());
        assert_eq!(run("cid --from dag-cbor", &cbor).text().trim_end(), file("dag-cbor").file_stem().unwrap());
        for block in files_in(&folder) {
            run(&format!("verify {}", block.file_stem().unwrap().display()), fs::read(&block).unwrap()).bytes();
        }
    }
}

#[test]
#[ignore = "needs the data in RICHJSON_SHARED"]
fn json_syntax_cases_get_their_verdicts() {
    let cases: Vec<_> = fixtures("json").into_iter().filter(|path| path.extension() == Some("json".as_ref())).collect();
    assert_eq!(cases.len(), 281);
    for case in cases {
        let name = case.file_name().unwrap().to_str().unwrap();
        let is_valid = name.starts_with("y_") && !name.contains("duplicated_key");
        let outcome = run("fmt --from json", fs::read(&case).unwrap());
        assert_eq!(outcome.status, Some(if is_valid { 0 } else { 1 }), "{name}: {}", outcome.stderr);
    }
}

#[test]
#[ignore = "needs the data in RICHJSON_SHARED"]
fn with_envelopes_the_corpora_and_all_valid_json_go_to_tjson_and_back() {
    let corpora = ["twitter", "citm_catalog", "canada"].map(|name| shared(&format!("corpus/{name}.json")));
    let is_valid = |name: &str| name.starts_with("y_") && !name.contains("duplicated_key");
    let cases = fixtures("json").into_iter().filter(|path| is_valid(path.file_name().unwrap().to_str().unwrap()));
    for file in corpora.into_iter().chain(cases) {
        let json = fs::read(&file).unwrap();
        let tjson = run("convert --envelopes --from json --to tjson", &json).bytes();
        run("check --from tjson", &tjson).bytes();
        let back = run("convert --envelopes --from tjson --to json", tjson).bytes();
        assert!(back == run("fmt --from json", json).bytes(), "{file:?}");
    }
}

#[test]
#[ignore = "needs the data in RICHJSON_SHARED"]
fn the_objecthash_vectors_get_their_published_hashes() {
    let vectors = fs::File::open(shared("fixtures/objecthash/vectors.jsonl")).unwrap();
    let vectors: Vec<BTreeMap<String, String>> = serde_dagjson::stream(vectors).map(Result::unwrap).collect();
    assert_eq!(vectors.len(), 28);
    for vector in vectors {
        let format = if vector.contains_key("json") { "json" } else { "tjson" };
        let printed = run(&format!("hash --from {format}"), &vector[format]).text();
        assert_eq!(printed.trim_end(), vector["hash"], "{vector:?}");
    }
}
