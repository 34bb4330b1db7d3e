/// A document for a [`Reader`](crate::Reader). Strings and bytes convert into XML input.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Input<'a> {
    /// XML in whichever encoding it marks or declares.
    Xml(&'a [u8]),
    /// XML that is already decoded, whatever it declares.
    XmlText(&'a str),
    /// JSON, as [`Alert::to_json`](crate::Alert::to_json) writes it.
    #[cfg(feature = "json")]
    Json(&'a [u8]),
    /// An `Alert` message in Google's protobuf format.
    #[cfg(feature = "prost")]
    Protobuf(&'a [u8]),
}

impl<'a> Input<'a> {
    pub(crate) fn as_bytes(self) -> &'a [u8] {
        match self {
            Self::Xml(bytes) => bytes,
            Self::XmlText(text) => text.as_bytes(),
            #[cfg(feature = "json")]
            Self::Json(bytes) => bytes,
            #[cfg(feature = "prost")]
            Self::Protobuf(bytes) => bytes,
        }
    }
}

impl<'a> From<&'a str> for Input<'a> {
    fn from(text: &'a str) -> Self {
        Self::XmlText(text)
    }
}

impl<'a> From<&'a String> for Input<'a> {
    fn from(text: &'a String) -> Self {
        Self::XmlText(text)
    }
}

impl<'a> From<&'a [u8]> for Input<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Xml(bytes)
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Input<'a> {
    fn from(bytes: &'a [u8; N]) -> Self {
        Self::Xml(bytes)
    }
}

impl<'a> From<&'a Vec<u8>> for Input<'a> {
    fn from(bytes: &'a Vec<u8>) -> Self {
        Self::Xml(bytes)
    }
}
