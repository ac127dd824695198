//! Each kind of serde's data model as a long list. The other shapes have strings, bytes, structs and struct variants.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

use super::items::{items, word};
use super::shape::Shape;

const SCALARS: usize = 20_000;
const COMPOUNDS: usize = 5000;

pub fn shapes() -> [Shape; 18] {
    [
        Shape::list("booleans", || items(SCALARS, Rng::bool)),
        Shape::list("`u8`s", || items(SCALARS, |rng| rng.u8(..))),
        Shape::list("`u64`s", || items(SCALARS, |rng| rng.u64(..))),
        Shape::list("`i128`s", || items(SCALARS, |rng| i128::from(rng.i64(..) >> rng.u8(..64)))),
        Shape::list("`f32`s", || items(SCALARS, |rng| rng.f32() * 2.0 - 1.0)),
        Shape::list("scattered floats", || items(SCALARS, |rng| rng.f64() * 10_f64.powi(rng.i32(-30..=30)))),
        Shape::list("characters", || items(SCALARS, character)),
        Shape::list("options", || items(SCALARS, |rng| rng.bool().then(|| rng.u32(..100_000)))),
        Shape::list("units", || items(SCALARS, |_| ())),
        Shape::list("unit structs", || items(SCALARS, |_| Marker)),
        Shape::list("newtype structs", || items(SCALARS, |rng| Id(rng.u32(..)))),
        Shape::list("tuple structs", || items(COMPOUNDS, |rng| Colour(rng.u8(..), rng.u8(..), rng.u8(..)))),
        Shape::list("tuples", || items(COMPOUNDS, |rng| (rng.u32(..100_000), word(rng, 3..10), rng.bool()))),
        Shape::list("lists", || items(COMPOUNDS, |rng| Vec::from_iter((0..rng.u8(..8)).map(|_| rng.u32(..1000))))),
        Shape::list("maps", || items(COMPOUNDS, labels)),
        Shape::list("unit variants", || items(SCALARS, |rng| Suit::ALL[rng.usize(..4)])),
        Shape::list("newtype variants", || items(COMPOUNDS, operand)),
        Shape::list("tuple variants", || items(COMPOUNDS, stroke)),
    ]
}

fn character(rng: &mut Rng) -> char {
    if rng.u8(..4) == 0 { rng.char('а'..='я') } else { rng.char(' '..='~') }
}

fn labels(rng: &mut Rng) -> BTreeMap<String, String> {
    (0..rng.u8(..5)).map(|_| (word(rng, 3..10), word(rng, 3..16))).collect()
}

#[derive(Serialize, Deserialize, PartialEq)]
struct Marker;

#[derive(Serialize, Deserialize, PartialEq)]
struct Id(u32);

#[derive(Serialize, Deserialize, PartialEq)]
struct Colour(u8, u8, u8);

#[derive(Clone, Copy, Serialize, Deserialize, PartialEq)]
enum Suit {
    Clubs,
    Diamonds,
    Hearts,
    Spades,
}

impl Suit {
    const ALL: [Self; 4] = [Self::Clubs, Self::Diamonds, Self::Hearts, Self::Spades];
}

#[derive(Serialize, Deserialize, PartialEq)]
enum Operand {
    Constant(i32),
    Variable(String),
}

fn operand(rng: &mut Rng) -> Operand {
    if rng.bool() { Operand::Constant(rng.i32(-1000..1000)) } else { Operand::Variable(word(rng, 1..9)) }
}

#[derive(Serialize, Deserialize, PartialEq)]
enum Stroke {
    Line(i32, i32),
    Arc(i32, i32, i32),
}

fn stroke(rng: &mut Rng) -> Stroke {
    let (x, y) = (rng.i32(-500..500), rng.i32(-500..500));
    if rng.bool() { Stroke::Line(x, y) } else { Stroke::Arc(x, y, rng.i32(1..100)) }
}
