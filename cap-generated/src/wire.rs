//! Looks over protobuf bytes before prost decodes them: for their size once decoded, and for
//! required fields that are missing.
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
    size: usize,
}

/// A message with a [`Shape`].
pub trait Shaped {
    /// Its shape.
    fn shape() -> &'static Shape;
}

/// An enum from an XSD, whose values each have a number in the protobuf definition.
#[doc(hidden)]
pub trait Numbered: Copy {
    /// Every value of the protobuf enum, which may have those of other versions.
    const NUMBERS: &'static [(i32, &'static str)];

    fn number(self) -> i32;

    fn from_number(number: i32) -> Option<Self>;
}

impl Shape {
    #[doc(hidden)]
    pub const fn new(size: usize, mut listed: &[(usize, Field)]) -> Self {
        let mut shape = Self { fields: [None; MAX_NUMBER + 1], required: 0, size };
        while let [(number, field), rest @ ..] = listed {
            shape.fields[*number] = Some(*field);
            shape.required |= (field.required as u64) << *number;
            listed = rest;
        }
        shape
    }

    /// About how many bytes the decoded message takes, apart from the content of its strings.
    pub fn survey(&self, mut bytes: &[u8]) -> Result<usize, Flaw> {
        let (mut missing, mut size) = (self.required, self.size);
        while !bytes.is_empty() {
            let (number, body) = next_field(&mut bytes).ok_or(Flaw::Malformed)?;
            let Some(Some(field)) = self.fields.get(number) else {
                size += size_of::<String>();
                continue;
            };
            missing &= !(1 << number);
            if let Some(shape) = field.message {
                size += shape.survey(body)?;
            }
        }
        match self.fields.get(missing.trailing_zeros() as usize) {
            Some(Some(field)) => Err(Flaw::Missing(field.name)),
            _ => Ok(size),
        }
    }
}

/// Why bytes are not a whole message.
#[derive(Clone, Copy, Debug)]
pub enum Flaw {
    /// They are cut short, or are not protobuf.
    Malformed,
    /// A required field of this name is absent.
    Missing(&'static str),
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
