//! The macro that makes a typed struct and its conversions from one list of fields.

/// Each field is `name: Type = raw_name`, where the raw struct and the protobuf message have a
/// field called `raw_name`. Both are taken apart in full, so a field that a schema gains stops
/// the build until it is listed.
macro_rules! record {
    (
        $(#[$attribute:meta])*
        $name:ident { $($(#[$doc:meta])* $field:ident: $kind:ty = $raw:ident,)+ }
        // Raw fields that are not kept.
        skip [$($skipped:ident)*]
        // Protobuf fields that this version lacks, and those that are constant.
        lacks [$($lacked:ident)*]
        constant [$($constant:ident = $value:expr)*]
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name {
            $($(#[$doc])* pub $field: $kind,)+
        }

        impl $name {
            #[inline]
            fn from_raw(raw: raw::$name<Text<'_>>, context: &mut Context<'_, '_>) -> Self {
                let raw::$name { $($raw,)+ $($skipped: _,)* } = raw;
                Self { $($field: Field::read($raw, field::$raw, context),)+ }
            }

            #[cfg(feature = "prost")]
            #[inline]
            #[allow(deprecated, reason = "CAP 1.0 still has its password")]
            pub(crate) fn from_message(message: $crate::protobuf::$name, context: &mut Context<'_, '_>) -> Self {
                let $crate::protobuf::$name { $($raw,)+ $($lacked,)* $($constant: _,)* } = message;
                $($crate::formats::protobuf::refuse($lacked.iter().len(), field::$lacked, context);)*
                Self { $($field: Field::read($raw, field::$raw, context),)+ }
            }

            #[cfg(feature = "prost")]
            pub(crate) fn encode_fields(&self, out: &mut Vec<u8>) {
                use cap_generated::protobuf::numbers::$name as numbers;
                $($crate::formats::protobuf::encode::text(numbers::$constant, $value, out);)*
                $($crate::formats::protobuf::encode::Encode::encode(&self.$field, numbers::$raw, out);)+
            }
        }

        impl<'a> ToRaw<'a, raw::$name<Leaf<'a>>> for $name {
            #[inline]
            fn to_raw(&'a self) -> raw::$name<Leaf<'a>> {
                raw::$name { $($raw: self.$field.to_raw(),)+ $($skipped: Vec::new(),)* }
            }
        }

        #[cfg(feature = "prost")]
        impl $crate::formats::protobuf::IntoWire<$crate::protobuf::$name> for $name {
            #[inline]
            #[allow(deprecated, reason = "CAP 1.0 still has its password")]
            fn into_wire(self) -> $crate::protobuf::$name {
                $crate::protobuf::$name { $($raw: self.$field.into_wire(),)+ $($lacked: Default::default(),)* $($constant: $value.into(),)* }
            }
        }
    };
}
pub(super) use record;

/// Lets a record be an item of a list in another.
macro_rules! nested {
    ($($name:ident)+) => {$(
        impl Value<raw::$name<Text<'_>>> for $name {
            #[inline]
            fn read(raw: raw::$name<Text<'_>>, context: &mut Context<'_, '_>) -> Option<Self> {
                if raw.is_blank() {
                    context.mark_lost();
                    return None;
                }
                Some(context.inside(|context| Self::from_raw(raw, context)))
            }
        }

        #[cfg(feature = "prost")]
        impl $crate::formats::protobuf::encode::Encode for $name {
            fn encode(&self, number: u8, out: &mut Vec<u8>) {
                $crate::formats::protobuf::encode::delimited(number, out, |out| self.encode_fields(out));
            }
        }

        #[cfg(feature = "prost")]
        impl Value<$crate::protobuf::$name> for $name {
            #[inline]
            fn read(message: $crate::protobuf::$name, context: &mut Context<'_, '_>) -> Option<Self> {
                Some(context.inside(|context| Self::from_message(message, context)))
            }
        }
    )+};
}
pub(super) use nested;

/// Connects raw structs of a `valueName` and a `value` to [`Map`](crate::map::Map).
macro_rules! pairs {
    ($($name:ident)+) => {$(
        impl $crate::read::fields::Pair for raw::$name<Text<'_>> {
            #[inline]
            fn size(&self) -> usize {
                self.value_name.0.as_deref().map_or(0, str::len) + self.value.0.as_deref().map_or(0, str::len)
            }

            #[inline]
            fn push_to(self, map: &mut Map, context: &mut Context<'_, '_>) {
                let Self { value_name: Required(name), value: Required(value) } = &self;
                if name.is_none() || value.is_none() {
                    context.mark_lost();
                }
                if !self.is_blank() {
                    map.push(name.as_deref().unwrap_or_default(), value.as_deref().unwrap_or_default());
                }
            }
        }

        impl<'a> $crate::formats::FromPair<'a> for raw::$name<Leaf<'a>> {
            #[inline]
            fn from_pair(name: &'a str, value: &'a str) -> Self {
                Self { value_name: Required(Some(Leaf::Text(name))), value: Required(Some(Leaf::Text(value))) }
            }
        }
    )+};
}
pub(super) use pairs;
