//! A small program that reads a document of derived types and writes it again, with the crate named `format`.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
struct Order {
    id: u64,
    customer: String,
    lines: Vec<Line>,
    state: State,
    note: Option<String>,
    labels: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
struct Line {
    product: String,
    count: u32,
    price: f64,
}

#[derive(Serialize, Deserialize)]
enum State {
    Open,
    Shipped { carrier: String, is_insured: bool },
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut text = Vec::new();
    std::io::stdin().read_to_end(&mut text)?;
    let order: Order = format::from_slice(&text)?;
    Ok(std::io::stdout().write_all(&format::to_vec(&order)?)?)
}
