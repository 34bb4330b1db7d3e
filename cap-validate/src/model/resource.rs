//! The fields of `Resource`.

macro_rules! resource {
    (v1dot0 => $($then:tt)+) => { resource! { mime_type: Option<String> => $($then)+ } };
    (v1dot1 => $($then:tt)+) => { resource! { mime_type: Option<String>, deref_uri: Option<EmbeddedContent> => $($then)+ } };
    ($later:ident => $($then:tt)+) => { resource! { mime_type: String, deref_uri: Option<EmbeddedContent> => $($then)+ } };
    (mime_type: $mime_type:ty $(, deref_uri: $deref_uri:ty)? => $apply:ident $($extra:tt)*) => {
        $apply! {
            /// A file that goes with an alert, such as a map or a recording.
            pub struct Resource {
                /// What it is, in words.
                pub resource_desc: String = resource_desc,
                /// Its media type.
                pub mime_type: $mime_type = mime_type,
                /// Its rough size in bytes. More than 2⁶³ − 1 is written as that.
                pub size: Option<u64> = size,
                /// Where it is. Relative only if the file is embedded.
                pub uri: Option<Uri> = uri,
                $(
                    /// The file itself.
                    pub deref_uri: $deref_uri = deref_uri,
                )?
                /// Its hash.
                pub digest: Option<Sha1> = digest,
            }
            $($extra)*
        }
    };
}
pub(crate) use resource;
