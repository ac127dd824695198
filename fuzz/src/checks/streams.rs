//! Reading a document at a time, or an element at a time, agrees with reading whole.

use richjson_core::{ErrorKind, Result, Value};

use super::outcome::{BYTE_ORDER_MARK, assert_reads_as, assert_well_reported};
use crate::Format;
use crate::inputs::Trickle;

/// Checks the streams of `input`, which is `read` as a whole.
pub(super) fn streams_agree(format: Format, input: &[u8], read: &Result<Value>) {
    documents_agree(input, read, |input| format.read_stream(Trickle(input)));
    documents_agree(input, read, |input| format.read_each(input));
    let mut pointers = vec![String::new(), "/0".into(), "/a".into()];
    if let Ok(value) = read {
        // The way down by the last member or element, which has all the others before it.
        let (mut pointer, mut value) = (String::new(), value);
        while let Some((step, child)) = last_child(value).filter(|_| pointers.len() < 8) {
            (pointer, value) = (format!("{pointer}/{}", step.replace('~', "~0").replace('/', "~1")), child);
            pointers.push(pointer.clone());
        }
    }
    pointers.iter().for_each(|pointer| list_agrees(format, input, read, pointer));
}

fn last_child(value: &Value) -> Option<(String, &Value)> {
    match value {
        Value::Map(members) => members.last_key_value().map(|(key, member)| (key.clone(), member)),
        Value::List(elements) | Value::Set(elements) => {
            elements.last().map(|last| ((elements.len() - 1).to_string(), last))
        }
        _ => None,
    }
}

fn assert_ends_at_its_error(items: &[Result<Value>], input: &[u8]) {
    for (index, error) in items.iter().enumerate().filter_map(|(index, item)| Some((index, item.as_ref().err()?))) {
        assert_eq!(index + 1, items.len(), "the stream went on after an error");
        assert_well_reported(error, input);
    }
}

fn documents_agree(input: &[u8], read: &Result<Value>, stream: impl Fn(&[u8]) -> Vec<Result<Value>>) {
    let streamed = stream(input);
    let Ok(value) = read else {
        assert!(!matches!(streamed[..], [Ok(_)]), "the stream read {streamed:?}, the slice {read:?}");
        return assert_ends_at_its_error(&streamed, input);
    };
    let twice = [input, b"\n", input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input)].concat();
    for (streamed, count) in [(streamed, 1), (stream(&twice), 2)] {
        assert_eq!(streamed.len(), count, "{streamed:?}");
        streamed.iter().for_each(|item| assert_reads_as(item, value));
    }
}

fn list_agrees(format: Format, input: &[u8], read: &Result<Value>, pointer: &str) {
    let streamed = format.read_list::<Value>(Trickle(input), pointer);
    assert_ends_at_its_error(&streamed, input);
    match read.as_ref().map(|value| value.pointer(pointer)) {
        Ok(Some(Value::List(elements) | Value::Set(elements))) => {
            assert_eq!(streamed.len(), elements.len(), "{pointer}: {streamed:?}");
            streamed.iter().zip(elements).for_each(|(item, element)| assert_reads_as(item, element));
        }
        Ok(_) => {
            assert!(
                matches!(&streamed[..], [Err(error)] if error.kind() == ErrorKind::Mismatch),
                "{pointer}: {streamed:?}"
            );
        }
        Err(error) => assert!(matches!(streamed[..], [.., Err(_)]), "{pointer}: {streamed:?}, though whole: {error}"),
    }
}
