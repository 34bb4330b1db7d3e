//! Finds required protobuf fields that are missing.
//!
//! prost gives such a field its default. For an enum that is the first value, so an alert cut
//! short could come out as `Actual`.

const MAX_NUMBER: usize = 63;

/// A field that is required or holds a message.
#[derive(Clone, Copy)]
pub struct Field {
    /// Its name in the definition.
    pub name: &'static str,
    /// Whether it must be present.
    pub required: bool,
    /// The shape of the message that it holds.
    pub message: Option<&'static Shape>,
}

/// The fields of a message, by number.
pub struct Shape {
    fields: [Option<Field>; MAX_NUMBER + 1],
    required: u64,
}

/// A message with a [`Shape`].
pub trait Shaped {
    /// Its shape.
    fn shape() -> &'static Shape;
}

impl Shape {
    pub(crate) const fn new(mut listed: &[(usize, Field)]) -> Self {
        let mut shape = Self { fields: [None; MAX_NUMBER + 1], required: 0 };
        while let [(number, field), rest @ ..] = listed {
            shape.fields[*number] = Some(*field);
            shape.required |= (field.required as u64) << *number;
            listed = rest;
        }
        shape
    }

    /// The dotted name of the first required field that `bytes` lacks.
    ///
    /// A field after bytes that cannot be followed counts as missing.
    pub fn missing_field(&self, mut bytes: &[u8]) -> Option<String> {
        let mut missing = self.required;
        while let Some((number, body)) = next_field(&mut bytes) {
            let Some(Some(field)) = self.fields.get(number) else { continue };
            missing &= !(1 << number);
            if let Some(inner) = field.message.and_then(|shape| shape.missing_field(body)) {
                return Some(format!("{}.{inner}", field.name));
            }
        }
        let field = self.fields.get(missing.trailing_zeros() as usize)?.as_ref()?;
        Some(field.name.to_owned())
    }
}

#[inline(always)]
fn next_field<'a>(bytes: &mut &'a [u8]) -> Option<(usize, &'a [u8])> {
    let key = varint(bytes)?;
    let length = match key & 7 {
        0 => varint(bytes).map(|_| 0)?,
        1 => 8,
        2 => varint(bytes)?,
        5 => 4,
        _ => return None,
    };
    Some((key >> 3, bytes.split_off(..length)?))
}

#[inline(always)]
fn varint(bytes: &mut &[u8]) -> Option<usize> {
    if let [byte @ ..0x80, rest @ ..] = *bytes {
        *bytes = rest;
        return Some(usize::from(*byte));
    }
    prost::encoding::decode_varint(bytes).ok().map(|value| value as usize)
}
