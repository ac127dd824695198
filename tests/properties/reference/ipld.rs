//! The reference writer for DAG-JSON and MemoDB JSON.
//!
//! The two formats share a data model (IPLD). They differ in how they encode floats, bytes, links and maps, and in the
//! range of their integers. Each function returns `None` for data that the format must reject.

use richjson_core::Cid;
use richjson_core::cid::Version;

use super::scalars::{self, BASE32, BASE64, BASE64_URL, encode};
use super::{Json, are_unique};
use crate::codec::Format;
use crate::model::{Data, Members, members_of_map, members_of_struct};

pub fn value(format: Format, data: &Data) -> Option<Json> {
    let list = |elements: &[Data]| elements.iter().map(|data| value(format, data)).collect::<Option<_>>();
    let object = |members: Members<'_>| {
        let encoded = members.into_iter().map(|(name, data)| Some((name, value(format, data)?)));
        map(format, encoded.collect::<Option<_>>()?)
    };
    let variant = |name: &str, payload| map(format, vec![(name.to_owned(), payload)]);
    let allows_128_bits = format != Format::MemoDb;
    match data {
        Data::Unit | Data::None | Data::UnitStruct => Some(Json::word("null")),
        Data::Some(inner) | Data::Newtype(inner) => value(format, inner),
        Data::Bool(boolean) => Some(Json::word(boolean)),
        Data::Signed(integer) => {
            (allows_128_bits || (-1 << 63..1 << 64).contains(integer)).then(|| Json::word(integer))
        }
        Data::Unsigned(integer) => (allows_128_bits || *integer < 1 << 64).then(|| Json::word(integer)),
        Data::F32(narrow) => float(format, (*narrow).into()),
        Data::F64(wide) => float(format, *wide),
        Data::Char(c) => Some(Json::String(c.to_string())),
        Data::String(text) | Data::Displayed(text) => Some(Json::String(text.clone())),
        Data::Bytes(_, binary) => Some(bytes(format, binary)),
        Data::Link(cid) => link(format, cid),
        Data::Timestamp(time) => Some(Json::String(scalars::timestamp(time))),
        Data::Seq(elements) | Data::Set(elements) | Data::Tuple(elements) => list(elements).map(Json::Array),
        Data::Struct(fields) => object(members_of_struct(fields)),
        Data::Map(entries) | Data::Flattened(entries) => object(members_of_map(entries)),
        Data::UnitVariant(name) => Some(Json::String((*name).to_owned())),
        Data::NewtypeVariant(name, payload) => variant(name, value(format, payload)?),
        Data::TupleVariant(name, elements) => variant(name, Json::Array(list(elements)?)),
        Data::StructVariant(name, fields) => variant(name, object(members_of_struct(fields))?),
    }
}

fn float(format: Format, float: f64) -> Option<Json> {
    if format != Format::MemoDb {
        let to_text = if format == Format::Dag { scalars::with_point } else { scalars::ecmascript };
        return float.is_finite().then(|| Json::Word(to_text(float)));
    }
    let text = match float {
        f64::INFINITY => "Infinity".into(),
        f64::NEG_INFINITY => "-Infinity".into(),
        _ if float.is_nan() => "NaN".into(),
        _ => scalars::ecmascript(float),
    };
    Some(Json::wrap("float", Json::String(text)))
}

fn bytes(format: Format, bytes: &[u8]) -> Json {
    let digits = encode(BASE64, bytes);
    if format == Format::MemoDb {
        let padding = "=".repeat(digits.len().next_multiple_of(4) - digits.len());
        return Json::wrap("base64", Json::String(digits + &padding));
    }
    let prefix = if format == Format::DagMultibase { "m" } else { "" };
    Json::wrap("/", Json::wrap("bytes", Json::String(format!("{prefix}{digits}"))))
}

fn link(format: Format, cid: &Cid) -> Option<Json> {
    let (wrapper, text) = match (format, cid.version()) {
        (Format::MemoDb, Version::V0) => return None,
        (Format::MemoDb, Version::V1) => ("cid", format!("u{}", encode(BASE64_URL, &cid.to_bytes()))),
        (_, Version::V0) => ("/", cid.to_string()),
        (_, Version::V1) => ("/", format!("b{}", encode(BASE32, &cid.to_bytes()))),
    };
    Some(Json::wrap(wrapper, Json::String(text)))
}

fn map(format: Format, mut members: Vec<(String, Json)>) -> Option<Json> {
    if !are_unique(members.iter().map(|(name, _)| name)) {
        return None;
    }
    members.sort_by(|(a, _), (b, _)| a.cmp(b));
    if format == Format::MemoDb {
        // MemoDB JSON sorts by length first. The sort is stable, so keys of equal length stay in byte order.
        members.sort_by_key(|(name, _)| name.len());
        return Some(Json::wrap("map", Json::Object(members)));
    }
    // DAG-JSON rejects a map that starts like a link, `{"/":"…"}`, or like bytes, `{"/":{"bytes":"…"}}`.
    let is_reserved = match first_value_if_named("/", &members) {
        Some(Json::Object(inner)) => matches!(first_value_if_named("bytes", inner), Some(Json::String(_))),
        first => matches!(first, Some(Json::String(_))),
    };
    (!is_reserved).then_some(Json::Object(members))
}

/// Returns the value of the first member, if that member is called `name`.
fn first_value_if_named<'a>(name: &str, members: &'a [(String, Json)]) -> Option<&'a Json> {
    members.first().filter(|(first, _)| first == name).map(|(_, value)| value)
}
