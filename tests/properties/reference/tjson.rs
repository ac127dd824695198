//! The reference writer for TJSON. Each function returns `None` for data that TJSON must reject.
//!
//! All elements of a TJSON array share one tag. If their tags differ, the serializer falls back to the *object form* of
//! each element: the tuple `(1, "a")` becomes `{"0:i":"1","1:s":"a"}`, and the unit variant `"Empty"` becomes
//! `{"Empty:O":{}}`. This module computes both forms of every value, and lets the enclosing array choose.

use std::fmt::{self, Display};

use super::scalars::{self, BASE16, BASE32, BASE64_URL, encode};
use super::{Json, are_unique};
use crate::model::{Base, Data, Members, members_of_map, members_of_struct};

/// The type of a TJSON value.
#[derive(Clone, PartialEq)]
enum Tag {
    /// The element type of an empty array or set, which is compatible with every other tag.
    Unknown,
    /// A tag that is compatible only with itself, such as `s` or `O`.
    Plain(&'static str),
    /// The range of the integers seen, and whether any had a signed Rust type. Together these decide between `i` and
    /// `u`.
    Integer { least: i128, greatest: i128, has_signed: bool },
    /// An array (`'A'`) or a set (`'S'`), with the tag of its elements.
    Sequence(char, Box<Tag>),
}

const OBJECT: Tag = Tag::Plain("O");

impl Tag {
    /// Returns the tag that fits the values of both `self` and `other`, if there is one.
    fn merge(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Unknown, known) | (known, Self::Unknown) => Some(known.clone()),
            (Self::Sequence(kind, a), Self::Sequence(other_kind, b)) if kind == other_kind => {
                Some(Self::Sequence(*kind, a.merge(b)?.into()))
            }
            (
                &Self::Integer { least, greatest, has_signed },
                &Self::Integer { least: low, greatest: high, has_signed: is_signed },
            ) => Self::integers(least.min(low), greatest.max(high), has_signed || is_signed),
            _ => (self == other).then(|| self.clone()),
        }
    }

    /// Returns the tag for a range of integers, or `None` if the range fits neither `i64` nor `u64`.
    fn integers(least: i128, greatest: i128, has_signed: bool) -> Option<Self> {
        let fit = (least >= -1 << 63 && greatest < 1 << 63) || (least >= 0 && greatest < 1 << 64);
        fit.then_some(Self::Integer { least, greatest, has_signed })
    }
}

impl Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unknown => Ok(()),
            Self::Plain(tag) => f.write_str(tag),
            Self::Integer { greatest, has_signed: true, .. } if *greatest < 1 << 63 => f.write_str("i"),
            Self::Integer { .. } => f.write_str("u"),
            Self::Sequence(kind, element) => write!(f, "{kind}<{element}>"),
        }
    }
}

/// One encoding of a value: its tag and its JSON.
#[derive(Clone)]
struct Form {
    tag: Tag,
    json: Json,
    /// A string for detecting duplicates in a set. It is equal for equal values, even if they are encoded differently.
    identity: String,
}

/// The two encodings of a value. `as_objects` is used in an array whose elements' `default` encodings have different
/// tags.
struct Forms {
    default: Form,
    as_objects: Option<Form>,
}

impl From<Form> for Forms {
    fn from(only: Form) -> Self {
        Self { default: only.clone(), as_objects: Some(only) }
    }
}

/// Returns the JSON of a whole document, which must be an object.
pub fn document(data: &Data) -> Option<Json> {
    forms(data)?.as_objects.filter(|form| form.tag == OBJECT).map(|form| form.json)
}

/// Computes both encodings of `data`. For most kinds of data they are the same.
fn forms(data: &Data) -> Option<Forms> {
    let only_form = match data {
        Data::Unit | Data::None => None,
        Data::Some(inner) | Data::Newtype(inner) => return forms(inner),
        Data::Bool(boolean) => Some(scalar("b", Json::word(boolean))),
        Data::Signed(signed) => integer(*signed, true),
        Data::Unsigned(unsigned) => integer((*unsigned).try_into().ok()?, false),
        Data::F32(narrow) => return forms(&Data::F64((*narrow).into())),
        Data::F64(float) => float.is_finite().then(|| scalar("f", Json::Word(scalars::with_point(*float)))),
        Data::Char(c) => Some(scalar("s", Json::String(c.to_string()))),
        Data::String(text) | Data::Displayed(text) => Some(scalar("s", Json::String(text.clone()))),
        Data::Bytes(base, binary) => Some(bytes(*base, binary)),
        Data::Link(cid) => Some(bytes(Base::SixtyFour, &cid.to_bytes())),
        Data::Timestamp(time) => Some(scalar("t", Json::String(scalars::timestamp(time)))),
        Data::UnitStruct => object(Vec::new()),
        Data::Seq(elements) => return sequence('A', elements),
        Data::Set(members) => return sequence('S', members),
        Data::Tuple(elements) => return tuple(elements),
        Data::Struct(fields) => record(without_none(members_of_struct(fields))),
        Data::Map(entries) => record(sorted(members_of_map(entries))),
        Data::Flattened(entries) => record(without_none(sorted(members_of_map(entries)))),
        Data::UnitVariant(name) => {
            let default = scalar("s", Json::String((*name).to_owned()));
            return Some(Forms { default, as_objects: variant(name, object(Vec::new())?) });
        }
        Data::NewtypeVariant(name, payload) => variant(name, forms(payload)?.default),
        Data::TupleVariant(name, elements) => variant(name, tuple(elements)?.default),
        Data::StructVariant(name, fields) => variant(name, record(without_none(members_of_struct(fields)))?),
    };
    only_form.map(Forms::from)
}

fn scalar(tag: &'static str, json: Json) -> Form {
    Form { tag: Tag::Plain(tag), identity: format!("{tag}{json}"), json }
}

fn integer(integer: i128, is_signed: bool) -> Option<Form> {
    let tag = Tag::integers(integer, integer, is_signed)?;
    Some(Form { tag, ..scalar("i", Json::String(integer.to_string())) })
}

fn bytes(base: Base, bytes: &[u8]) -> Form {
    let (tag, alphabet) = match base {
        Base::Sixteen => ("d16", BASE16),
        Base::ThirtyTwo => ("d32", BASE32),
        Base::SixtyFour => ("d", BASE64_URL),
    };
    Form { identity: format!("d{bytes:?}"), ..scalar(tag, Json::String(encode(alphabet, bytes))) }
}

/// Computes both encodings of an array (`kind` is `'A'`) or a set (`'S'`).
fn sequence(kind: char, elements: &[Data]) -> Option<Forms> {
    let elements: Vec<Forms> = elements.iter().map(forms).collect::<Option<_>>()?;
    let (default, as_objects): (Vec<_>, Vec<_>) =
        elements.into_iter().map(|both| (both.default, both.as_objects)).unzip();
    let object_forms: Option<Vec<Form>> = as_objects.into_iter().collect();
    let as_objects = object_forms.and_then(|elements| array(kind, elements));

    // Fall back to the object forms only if the default encodings have no tag in common.
    let default = if common_tag(&default).is_some() { array(kind, default) } else { as_objects.clone() };
    Some(Forms { default: default?, as_objects })
}

/// A tuple is an array if its elements share a tag, and otherwise an object whose keys are the indices.
fn tuple(elements: &[Data]) -> Option<Forms> {
    let elements: Vec<Form> = elements.iter().map(|data| Some(forms(data)?.default)).collect::<Option<_>>()?;
    let keys = (0..).map(|index: usize| index.to_string());
    let as_object = object(keys.zip(elements.clone()).collect())?;
    let default = array('A', elements).unwrap_or_else(|| as_object.clone());
    Some(Forms { default, as_objects: Some(as_object) })
}

fn common_tag(elements: &[Form]) -> Option<Tag> {
    elements.iter().try_fold(Tag::Unknown, |tag, element| tag.merge(&element.tag))
}

/// Encodes an array or a set. Returns `None` if the elements have no common tag, or if a set has duplicates.
fn array(kind: char, elements: Vec<Form>) -> Option<Form> {
    let tag = Tag::Sequence(kind, common_tag(&elements)?.into());
    let (json, mut identities): (_, Vec<_>) = elements.into_iter().map(|form| (form.json, form.identity)).unzip();
    if kind == 'S' {
        // The order of a set's members does not affect its identity.
        identities.sort();
        if !are_unique(identities.iter()) {
            return None;
        }
    }
    let identity = format!("{kind}[{}]", identities.join(","));
    Some(Form { tag, json: Json::Array(json), identity })
}

fn without_none(mut members: Members<'_>) -> Members<'_> {
    members.retain(|(_, value)| !matches!(value, Data::None));
    members
}

fn sorted(mut members: Members<'_>) -> Members<'_> {
    members.sort_by(|(a, _), (b, _)| a.cmp(b));
    members
}

/// Encodes the members of a struct or map as an object, each in its default encoding.
fn record(members: Members<'_>) -> Option<Form> {
    object(members.into_iter().map(|(name, data)| Some((name, forms(data)?.default))).collect::<Option<_>>()?)
}

fn variant(name: &str, payload: Form) -> Option<Form> {
    object(vec![(name.to_owned(), payload)])
}

fn object(members: Vec<(String, Form)>) -> Option<Form> {
    if !are_unique(members.iter().map(|(name, _)| name)) {
        return None;
    }
    let mut identities: Vec<_> = members.iter().map(|(name, form)| format!("{name:?}:{}", form.identity)).collect();
    identities.sort();
    let tagged = members.into_iter().map(|(name, form)| (format!("{name}:{}", form.tag), form.json));
    Some(Form { tag: OBJECT, json: Json::Object(tagged.collect()), identity: format!("{{{}}}", identities.join(",")) })
}

/// Returns the JSON of a document that is written with the `envelopes` option. That option has no object forms. It
/// writes null as `{"$null:b":true}`, and wraps the elements of a mixed array in objects with the single key `$`.
pub fn enveloped_document(data: &Data) -> Option<Json> {
    Some(in_envelope(enveloped(data)?).json)
}

fn enveloped(data: &Data) -> Option<Form> {
    let elements = |kind, elements: &[Data]| {
        let elements: Vec<Form> = elements.iter().map(enveloped).collect::<Option<_>>()?;
        let have_common_tag = common_tag(&elements).is_some();
        array(kind, if have_common_tag { elements } else { elements.into_iter().map(in_envelope).collect() })
    };
    match data {
        Data::Unit | Data::None | Data::UnitStruct => variant("$null", scalar("b", Json::word(true))),
        Data::Some(inner) | Data::Newtype(inner) => enveloped(inner),
        Data::Seq(all) | Data::Tuple(all) => elements('A', all),
        Data::Set(all) => elements('S', all),
        Data::Struct(fields) => enveloped_object(escape_names(members_of_struct(fields))),
        Data::Map(entries) | Data::Flattened(entries) => {
            enveloped_object(sorted(escape_names(members_of_map(entries))))
        }
        Data::NewtypeVariant(name, payload) => variant(&escaped(name), enveloped(payload)?),
        Data::TupleVariant(name, all) => variant(&escaped(name), elements('A', all)?),
        Data::StructVariant(name, fields) => {
            variant(&escaped(name), enveloped_object(escape_names(members_of_struct(fields)))?)
        }
        scalar => Some(forms(scalar)?.default),
    }
}

fn escape_names(members: Members<'_>) -> Members<'_> {
    members.into_iter().map(|(name, data)| (escaped(&name), data)).collect()
}

fn enveloped_object(members: Members<'_>) -> Option<Form> {
    let forms = members.into_iter().map(|(name, data)| Some((name, enveloped(data)?)));
    object(forms.collect::<Option<_>>()?)
}

/// Wraps a value in an object with the single key `$`, unless it is an object already.
fn in_envelope(form: Form) -> Form {
    let identity = form.identity.clone();
    if form.tag == OBJECT { form } else { Form { identity, ..variant("$", form).expect("one name is unique") } }
}

/// Prefixes a `$` to a name that could be mistaken for an envelope's key, or for an escaped one: `$`, `$null`, `$$`,
/// etc.
fn escaped(name: &str) -> String {
    let is_reserved = name.starts_with('$') && matches!(name.trim_start_matches('$'), "" | "null");
    if is_reserved { format!("${name}") } else { name.to_owned() }
}
