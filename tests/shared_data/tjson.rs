//! The annotated examples of tjson/tjson-spec.

use crate::folder;
use crate::formats::TJSON;

struct Example {
    /// The name, the description and the result.
    header: String,
    document: String,
}

fn examples_with_result(result: &str) -> Vec<Example> {
    let file = folder::text("fixtures/tjson/draft-tjson-examples.txt");
    let sections = file.split("\n-----").skip(1).filter(|section| !section.trim().is_empty());
    let mut examples: Vec<_> = sections
        .map(|section| section.split_once("\n\n").unwrap())
        .map(|(header, document)| Example { header: header.to_owned(), document: document.to_owned() })
        .collect();
    assert_eq!(examples.len(), 58);
    examples.retain(|example| example.header.ends_with(&format!("result = \"{result}\"")));
    examples
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn valid_examples_are_read_and_keep_their_data() {
    let examples = examples_with_result("success");
    assert_eq!(examples.len(), 21);
    for Example { header, document } in examples {
        let value = TJSON.read_value(&document).expect(&header);
        let written = TJSON.write(&value).expect(&header);
        assert_eq!(TJSON.read_value(&written).expect(&header), value, "{header}");
    }
}

#[test]
#[ignore = "needs RICHJSON_SHARED"]
fn invalid_examples_are_rejected() {
    let examples = examples_with_result("error");
    assert_eq!(examples.len(), 37);
    for Example { header, document } in examples {
        TJSON.read_value(&document).expect_err(&header);
    }
}
