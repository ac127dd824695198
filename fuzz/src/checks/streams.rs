//! Checks that `stream`, `into_iter`, `stream_list` and `Decoder` agree with `from_slice` and with each other.

use richjson_core::{ErrorKind, Result, Value};

use super::outcome::{BYTE_ORDER_MARK, assert_reads_as, assert_same_outcome, assert_well_reported};
use crate::Format;
use crate::inputs::Trickle;

/// Checks every way to stream `input`. The argument `read` is the result of `from_slice` on the same input.
pub(super) fn streams_agree(format: Format, input: &[u8], read: &Result<Value>) {
    documents_agree(input, read, |input| format.read_stream(Trickle(input)));
    documents_agree(input, read, |input| format.read_each(input));
    decoder_agrees_with_stream(format, input);

    let mut pointers = vec![String::new(), "/0".into(), "/a".into()];
    if let Ok(value) = read {
        // Descend through the last member or element, so that `stream_list` has to skip all the others.
        let mut pointer = String::new();
        let mut value = value;
        while pointers.len() < 8 {
            let Some((step, child)) = last_child(value) else { break };
            pointer = format!("{pointer}/{}", step.replace('~', "~0").replace('/', "~1"));
            value = child;
            pointers.push(pointer.clone());
        }
    }
    for pointer in &pointers {
        list_agrees(format, input, read, pointer);
    }
}

/// Checks that a `Decoder` returns the documents and errors of `stream`, however `input` is split.
fn decoder_agrees_with_stream(format: Format, input: &[u8]) {
    let streamed = format.read_stream::<Value>(input);
    // The second length depends on the input, so that the fuzzer tries many different splits.
    let varying_len = input.last().map_or(0, |&byte| usize::from(byte)) % 32 + 2;
    for piece_len in [1, varying_len, usize::MAX] {
        let decoded = format.decode::<Value>(input.chunks(piece_len));
        assert_eq!(decoded.len(), streamed.len(), "pieces of {piece_len}: {decoded:?} against {streamed:?}");
        for (decoded, streamed) in decoded.iter().zip(&streamed) {
            assert_same_outcome(decoded, streamed);
            // The text of an error includes its line and column.
            let error_text = |result: &Result<Value>| result.as_ref().err().map(ToString::to_string);
            assert_eq!(error_text(decoded), error_text(streamed), "pieces of {piece_len}");
        }
    }
}

/// Returns the last member or element of `value`, together with its key or index.
fn last_child(value: &Value) -> Option<(String, &Value)> {
    match value {
        Value::Map(members) => members.last_key_value().map(|(key, member)| (key.clone(), member)),
        Value::List(elements) | Value::Set(elements) => {
            elements.last().map(|last| ((elements.len() - 1).to_string(), last))
        }
        _ => None,
    }
}

/// Asserts that only the last item of a stream is an error, if any is, and that the error's position is valid.
fn assert_ends_at_its_error(items: &[Result<Value>], input: &[u8]) {
    for (index, item) in items.iter().enumerate() {
        let Err(error) = item else { continue };
        assert_eq!(index + 1, items.len(), "the stream went on after an error");
        assert_well_reported(error, input);
    }
}

/// Checks that `stream` yields one document if and only if `from_slice` accepts `input`, and two if `input` is
/// repeated.
fn documents_agree(input: &[u8], read: &Result<Value>, stream: impl Fn(&[u8]) -> Vec<Result<Value>>) {
    let streamed = stream(input);
    let Ok(value) = read else {
        assert!(!matches!(streamed[..], [Ok(_)]), "the stream read {streamed:?}, the slice {read:?}");
        assert_ends_at_its_error(&streamed, input);
        return;
    };
    let twice = [input, b"\n", input.strip_prefix(BYTE_ORDER_MARK).unwrap_or(input)].concat();
    for (streamed, count) in [(streamed, 1), (stream(&twice), 2)] {
        assert_eq!(streamed.len(), count, "{streamed:?}");
        streamed.iter().for_each(|item| assert_reads_as(item, value));
    }
}

/// Checks that `stream_list` yields the elements of the list at `pointer`, or an error if there is no valid list there.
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
        Err(error) => {
            assert!(matches!(streamed[..], [.., Err(_)]), "{pointer}: {streamed:?}, but `from_slice` reports: {error}")
        }
    }
}
