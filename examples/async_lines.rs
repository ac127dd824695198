//! Reads JSON Lines from a tokio `AsyncRead` with a `Decoder`, and continues after an invalid line.

use serde::Deserialize;
use serde_dagjson::{Link, Options};
use tokio::io::{self, AsyncRead, AsyncReadExt};

#[derive(Debug, Deserialize)]
struct Event {
    name: String,
    block: Link,
}

const INPUT: &str = r#"{"name":"added","block":{"/":"bafkqabiaaebagba"}}
{"name":"pinned","block":{"/":"not a CID"}}
{"name":"removed","block":{"/":"bafkqabiaaebagba"}}
"#;

/// Prints each event in `reader` as soon as it has arrived, and reports each invalid line.
async fn print_events(mut reader: impl AsyncRead + Unpin) -> io::Result<()> {
    // The limit applies to each line, so a peer cannot make the decoder hold much more than this.
    let mut decoder = Options::new().max_bytes(1 << 20).decoder();
    let mut chunk = vec![0; 16 * 1024];
    loop {
        let len = reader.read(&mut chunk).await?;
        if len == 0 {
            decoder.finish();
        } else {
            decoder.feed(&chunk[..len]);
        }

        // A chunk may complete any number of documents. After `finish`, this loop reports a truncated last line.
        loop {
            match decoder.next_document::<Event>() {
                Ok(Some(event)) => println!("{} {}", event.name, event.block),
                Ok(None) => break,
                Err(error) => {
                    println!("skipping a line: {error}");
                    decoder.skip_line();
                }
            }
        }

        if len == 0 {
            return Ok(());
        }
    }
}

fn main() -> io::Result<()> {
    // Two slices stand in for a socket. The first read ends in the middle of a line.
    let (first, second) = INPUT.as_bytes().split_at(30);
    let runtime = tokio::runtime::Builder::new_current_thread().build()?;
    runtime.block_on(print_events(first.chain(second)))
}
