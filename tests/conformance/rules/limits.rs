//! Tests the exact boundaries of the `max_depth` and `max_bytes` options.
//!
//! Most tests check that a document is accepted when the limit equals its depth or size, and is rejected when the limit
//! is one less. Reading and writing must agree on the boundary.

use serde_dagjson::{ErrorKind::*, Value};

use crate::check::{rejects, rewrites, write_fails};
use crate::formats::{ALL, DAG, Format, MEMO, TJSON};
use crate::samples::{Field, Newtype, Shape, field};

fn with_depth(format: Format, levels: usize) -> Format {
    match format {
        Format::Dag(options) => Format::Dag(options.max_depth(levels)),
        Format::Memo(options) => Format::Memo(options.max_depth(levels)),
        Format::Tjson(options) => Format::Tjson(options.max_depth(levels)),
    }
}

fn with_size(format: Format, bytes: usize) -> Format {
    match format {
        Format::Dag(options) => Format::Dag(options.max_bytes(bytes)),
        Format::Memo(options) => Format::Memo(options.max_bytes(bytes)),
        Format::Tjson(options) => Format::Tjson(options.max_bytes(bytes)),
    }
}

#[test]
fn the_defaults_are_256_levels_and_a_gibibyte() {
    for format in ALL {
        assert_eq!(with_size(with_depth(format, 256), 1 << 30), format);
    }
}

#[test]
fn depth_counts_lists_and_maps_but_no_wrappers() {
    for (format, depth, text) in [
        (DAG, 0, r#"{"/":{"bytes":""}}"#),
        (DAG, 1, r#"[{"/":"bafkqabiaaebagba"}]"#),
        (DAG, 2, r#"{"/":{"bytes":1}}"#),
        (DAG, 3, r#"[[],{"a":[]},[]]"#),
        (MEMO, 0, r#"{"float":"1"}"#),
        (MEMO, 1, r#"{"map":{"a":{"base64":""},"b":{"cid":"uAXEAAfY"}}}"#),
        (MEMO, 3, r#"[{"map":{"a":{"map":{}}}}]"#),
        (TJSON, 1, "{}"),
        (TJSON, 3, r#"{"a:A<S<>>":[[]]}"#),
        (TJSON, 4, r#"{"a:S<O>":[{"b:O":{}}]}"#),
    ] {
        rewrites(with_depth(format, depth), text, text);
        if let Some(too_low) = depth.checked_sub(1).map(|levels| with_depth(format, levels)) {
            rejects(too_low, DepthLimit, &[text]);
            assert_eq!(too_low.write(&format.read_value(text).unwrap()).expect_err(text).kind(), DepthLimit);
        }
    }
}

#[test]
fn the_nesting_of_a_tag_counts_even_on_an_empty_array() {
    let text = r#"{"a:A<A<S<i>>>":[]}"#;
    rewrites(with_depth(TJSON, 4), text, r#"{"a:A<>":[]}"#);
    rejects(with_depth(TJSON, 3), DepthLimit, &[text]);
}

#[test]
fn variants_with_data_add_depth_but_newtypes_and_options_do_not() {
    for format in ALL {
        for (shape, depth) in [
            (Shape::Empty, 1),
            (Shape::Circle(1.0), 2),
            (Shape::Label("a".into(), 1), 3),
            (Shape::Square { side: 1 }, 3),
        ] {
            let value = field(Some(Newtype(shape)));
            let enough = with_depth(format, depth);
            let too_low = with_depth(format, depth - 1);
            let text = enough.write(&value).unwrap();
            assert_eq!(enough.read::<Field<Option<Newtype<Shape>>>>(&text).unwrap(), value);
            assert_eq!(too_low.write(&value).expect_err(&text).kind(), DepthLimit);
            assert_eq!(too_low.read::<Field<Option<Newtype<Shape>>>>(&text).expect_err(&text).kind(), DepthLimit);
        }
    }
}

/// The elements of a TJSON array share one type. Next to a variant with data, the unit variant `Empty` is therefore
/// written as `{"Empty:O":{}}` instead of a string. Those two levels must count, whichever element comes first.
#[test]
fn a_unit_variant_written_as_an_object_adds_depth() {
    for shapes in [[Shape::Empty, Shape::Circle(1.0)], [Shape::Circle(1.0), Shape::Empty]] {
        let value = field(shapes.to_vec());
        let text = with_depth(TJSON, 4).write(&value).unwrap();
        rejects(with_depth(TJSON, 3), DepthLimit, &[&text]);
        assert_eq!(with_depth(TJSON, 3).write(&value).unwrap_err().kind(), DepthLimit);
    }
    write_fails(with_depth(TJSON, 1), &Shape::Empty, DepthLimit, "Empty");
}

#[test]
fn size_counts_every_byte_of_the_text() {
    let value = Value::from_iter([("é", [1, 2])]);
    for format in ALL {
        let text = format.write(&value).unwrap();
        let enough = with_size(format, text.len());
        let too_low = with_size(format, text.len() - 1);
        rewrites(enough, &text, &text);
        assert_eq!(enough.read_from::<Value>(&mut text.as_bytes()).unwrap(), value);

        rejects(too_low, SizeLimit, &[&text]);
        rejects(enough, SizeLimit, &[&format!("{text} ")]);
        assert_eq!(too_low.read_from::<Value>(&mut text.as_bytes()).unwrap_err().kind(), SizeLimit);
        assert_eq!(too_low.write(&value).unwrap_err().kind(), SizeLimit);
        assert_eq!(enough.write_pretty(&value).unwrap_err().kind(), SizeLimit);
    }
}
