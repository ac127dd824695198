//! TJSON: tags inferred from all of an array's elements, object forms, and sets.

use std::fmt::{self, Display};

use super::scalars::{self, BASE16, BASE32, BASE64_URL, encode};
use super::{Json, are_unique};
use crate::model::{Base, Data, Members, members_of_map, members_of_struct};

#[derive(Clone, PartialEq)]
enum Tag {
    /// The parameter of an empty array.
    Unknown,
    Plain(&'static str),
    /// Integers from `least` to `greatest`, and whether any is of a signed type.
    Integer {
        least: i128,
        greatest: i128,
        has_signed: bool,
    },
    /// `A<…>` or `S<…>`.
    Sequence(char, Box<Tag>),
}

const OBJECT: Tag = Tag::Plain("O");

impl Tag {
    /// The tag that fits the values of both.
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

/// One way to write a value.
#[derive(Clone)]
struct Form {
    tag: Tag,
    json: Json,
    /// Text that is equal exactly when the values are, whatever their spelling.
    identity: String,
}

/// A value's usual form, and its form in an array whose elements disagree.
struct Forms {
    usual: Form,
    as_objects: Option<Form>,
}

impl From<Form> for Forms {
    fn from(only: Form) -> Self {
        Self { usual: only.clone(), as_objects: Some(only) }
    }
}

pub fn document(data: &Data) -> Option<Json> {
    forms(data)?.as_objects.filter(|form| form.tag == OBJECT).map(|form| form.json)
}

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
            let usual = scalar("s", Json::String((*name).to_owned()));
            return Some(Forms { usual, as_objects: variant(name, object(Vec::new())?) });
        }
        Data::NewtypeVariant(name, payload) => variant(name, forms(payload)?.usual),
        Data::TupleVariant(name, elements) => variant(name, tuple(elements)?.usual),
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

fn sequence(kind: char, elements: &[Data]) -> Option<Forms> {
    let elements: Vec<Forms> = elements.iter().map(forms).collect::<Option<_>>()?;
    let (usual, as_objects): (Vec<_>, Vec<_>) = elements.into_iter().map(|both| (both.usual, both.as_objects)).unzip();
    let as_objects = as_objects.into_iter().collect::<Option<_>>().and_then(|elements| array(kind, elements));
    let usual = if common_tag(&usual).is_some() { array(kind, usual) } else { as_objects.clone() };
    Some(Forms { usual: usual?, as_objects })
}

fn tuple(elements: &[Data]) -> Option<Forms> {
    let elements: Vec<Form> = elements.iter().map(|data| Some(forms(data)?.usual)).collect::<Option<_>>()?;
    let as_object = object((0..).map(|index: usize| index.to_string()).zip(elements.clone()).collect())?;
    Some(Forms { usual: array('A', elements).unwrap_or_else(|| as_object.clone()), as_objects: Some(as_object) })
}

fn common_tag(elements: &[Form]) -> Option<Tag> {
    elements.iter().try_fold(Tag::Unknown, |tag, element| tag.merge(&element.tag))
}

fn array(kind: char, elements: Vec<Form>) -> Option<Form> {
    let tag = Tag::Sequence(kind, common_tag(&elements)?.into());
    let (json, mut identities): (_, Vec<_>) = elements.into_iter().map(|form| (form.json, form.identity)).unzip();
    if kind == 'S' {
        identities.sort();
    }
    let identity = format!("{kind}[{}]", identities.join(","));
    (kind == 'A' || are_unique(identities.iter())).then_some(Form { tag, json: Json::Array(json), identity })
}

fn without_none(mut members: Members<'_>) -> Members<'_> {
    members.retain(|(_, value)| !matches!(value, Data::None));
    members
}

fn sorted(mut members: Members<'_>) -> Members<'_> {
    members.sort_by(|(a, _), (b, _)| a.cmp(b));
    members
}

fn record(members: Members<'_>) -> Option<Form> {
    object(members.into_iter().map(|(name, data)| Some((name, forms(data)?.usual))).collect::<Option<_>>()?)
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

/// The document with envelopes, in which each value has only one form.
pub fn enveloped_document(data: &Data) -> Option<Json> {
    Some(in_envelope(enveloped(data)?).json)
}

fn enveloped(data: &Data) -> Option<Form> {
    let members = |members: Members<'_>, is_sorted| {
        let mut members: Vec<_> = members.into_iter().map(|(name, data)| (escaped(&name), data)).collect();
        if is_sorted {
            members = sorted(members);
        }
        object(members.into_iter().map(|(name, data)| Some((name, enveloped(data)?))).collect::<Option<_>>()?)
    };
    let elements = |kind, elements: &[Data]| {
        let elements: Vec<Form> = elements.iter().map(enveloped).collect::<Option<_>>()?;
        let do_agree = common_tag(&elements).is_some();
        array(kind, if do_agree { elements } else { elements.into_iter().map(in_envelope).collect() })
    };
    match data {
        Data::Unit | Data::None | Data::UnitStruct => variant("$null", scalar("b", Json::word(true))),
        Data::Some(inner) | Data::Newtype(inner) => enveloped(inner),
        Data::Seq(all) | Data::Tuple(all) => elements('A', all),
        Data::Set(all) => elements('S', all),
        Data::Struct(fields) => members(members_of_struct(fields), false),
        Data::Map(entries) | Data::Flattened(entries) => members(members_of_map(entries), true),
        Data::NewtypeVariant(name, payload) => variant(&escaped(name), enveloped(payload)?),
        Data::TupleVariant(name, all) => variant(&escaped(name), elements('A', all)?),
        Data::StructVariant(name, fields) => variant(&escaped(name), members(members_of_struct(fields), false)?),
        scalar => Some(forms(scalar)?.usual),
    }
}

fn in_envelope(form: Form) -> Form {
    let identity = form.identity.clone();
    if form.tag == OBJECT { form } else { Form { identity, ..variant("$", form).expect("one name is unique") } }
}

fn escaped(name: &str) -> String {
    let is_taken = name.starts_with('$') && matches!(name.trim_start_matches('$'), "" | "null");
    if is_taken { format!("${name}") } else { name.to_owned() }
}
