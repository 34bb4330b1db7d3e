//! Finds the files that make up one schema.

use super::{XSD, audit, text};
use crate::Error;
use crate::error::unsupported;
use crate::schema::XML;
use roxmltree::{Document, Node};
use std::fs;
use std::path::{Path, PathBuf};

pub(crate) struct File {
    pub path: PathBuf,
    /// The same for every path to the file.
    pub identity: PathBuf,
    pub(super) text: String,
    /// Its target namespace, or that of the file that includes it.
    pub(super) namespace: String,
}

impl File {
    pub(super) fn parse(&self) -> Result<Document<'_>, Error> {
        text::parse(&self.text).map_err(|error| Error::new(&self.path, error))
    }
}

pub(super) fn error_at(path: &Path, node: Node<'_, '_>, cause: impl std::fmt::Display) -> Error {
    Error::new(path, format!("{cause} (line {})", node.document().text_pos_at(node.range().start).row))
}

/// The file at `path`, then all that it includes and imports. Attributes such as `xml:lang` are
/// built in, so the file for those is named in `unread` and no more.
pub(crate) fn load(path: &Path, unread: &mut Vec<PathBuf>) -> Result<Vec<File>, Error> {
    let mut files = vec![read(path).map_err(|cause| Error::new(path, cause))?];
    let mut next = 0;
    while let Some(file) = files.get(next) {
        let mut found = Vec::new();
        let document = file.parse()?;
        let root = document.root_element();
        if !root.has_tag_name((XSD, "schema")) {
            return Err(error_at(&file.path, root, "the root element is not xs:schema"));
        }
        audit::audit(root).map_err(|(node, cause)| error_at(&file.path, node, cause))?;
        for node in root.children().filter(|node| matches!(node.tag_name().name(), "include" | "import")) {
            let Some(location) = node.attribute("schemaLocation") else { continue };
            let path = file.path.with_file_name(location);
            if node.attribute("namespace") == Some(XML) {
                unread.extend(path.canonicalize());
            } else {
                found.push(follow(node, &path, &file.namespace).map_err(|cause| error_at(&file.path, node, cause))?);
            }
        }
        for file in found {
            if files.iter().all(|known| (&known.identity, &known.namespace) != (&file.identity, &file.namespace)) {
                files.push(file);
            }
        }
        next += 1;
    }
    Ok(files)
}

fn follow(node: Node<'_, '_>, path: &Path, own: &str) -> Result<File, String> {
    let (construct, location) = (node.tag_name().name(), node.attribute("schemaLocation").unwrap_or_default());
    if location.contains("://") {
        return Err(unsupported(format!("xs:{construct} of `{location}`, which is not a local file")));
    }
    let mut file = read(path).map_err(|cause| format!("cannot read `{location}`: {cause}"))?;
    let expected = if construct == "include" { own } else { node.attribute("namespace").unwrap_or_default() };
    if construct == "include" && file.namespace.is_empty() {
        file.namespace = own.to_owned();
    }
    if file.namespace != expected {
        return Err(format!("`{location}` has the namespace `{}`, expected `{expected}`", file.namespace));
    }
    Ok(file)
}

fn read(path: &Path) -> Result<File, Box<dyn std::error::Error>> {
    let text = text::decode(fs::read(path)?)?;
    let namespace = text::parse(&text)?.root_element().attribute("targetNamespace").unwrap_or_default().to_owned();
    Ok(File { path: path.to_owned(), identity: path.canonicalize()?, text, namespace })
}
