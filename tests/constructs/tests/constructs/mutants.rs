//! Documents that no fixture foresaw: valid ones with a few random changes, spelled in other ways.

use cap_constructs::Subject;
use cap_generated::xml::roxmltree::{Document, NS_XML_URI, Node};
use fastrand::Rng;

const FOR_EACH_SCHEMA: usize = 300;

#[derive(Clone)]
struct Tree {
    name: (String, String),
    attributes: Vec<((String, String), String)>,
    text: String,
    children: Vec<Tree>,
}

pub fn of(subject: &Subject) -> Vec<String> {
    let mut random = Rng::with_seed(2026);
    let valid = subject.cases.iter().filter(|case| case.fault.is_none());
    let trees: Vec<_> = valid.map(|case| Tree::new(Document::parse(case.xml).unwrap().root_element())).collect();
    let mutant = |_| {
        let mut tree = random.choice(&trees).unwrap().clone();
        for _ in 0..random.u8(..3) {
            let donor = random.choice(&trees).unwrap();
            tree.change(donor, &mut random);
        }
        let (mut prefixed, mut xml) = (Vec::new(), String::new());
        tree.namespaces(&mut prefixed);
        prefixed.retain(|namespace| !namespace.is_empty() && namespace != NS_XML_URI);
        prefixed.sort();
        prefixed.dedup();
        tree.write(&prefixed, random.bool(), None, &mut random, &mut xml);
        xml
    };
    (0..FOR_EACH_SCHEMA).map(mutant).collect()
}

impl Tree {
    fn new(node: Node<'_, '_>) -> Self {
        let name = |namespace: Option<&str>, local: &str| (namespace.unwrap_or_default().to_owned(), local.to_owned());
        Self {
            name: name(node.tag_name().namespace(), node.tag_name().name()),
            attributes: node.attributes().map(|it| (name(it.namespace(), it.name()), it.value().to_owned())).collect(),
            text: node.text().unwrap_or_default().to_owned(),
            children: node.children().filter(Node::is_element).map(Self::new).collect(),
        }
    }

    fn change(&mut self, donor: &Self, random: &mut Rng) {
        let count = self.children.len();
        let Some(graft) = random.choice(&donor.children).filter(|_| count > 0) else { return };
        let (at, other) = (random.usize(..count), random.usize(..count));
        match random.u8(..8) {
            0 => drop(self.children.remove(at)),
            1 => self.children.insert(at, self.children[at].clone()),
            2 => self.children.swap(at, other),
            3 => self.children.insert(at, graft.clone()),
            4 => self.children[at].attributes = graft.attributes.clone(),
            5 => self.children[at].text = graft.text.clone(),
            _ => {
                let namesake = donor.children.iter().find(|child| child.name == self.children[at].name);
                self.children[at].change(namesake.unwrap_or(graft), random);
            }
        }
    }

    fn namespaces(&self, found: &mut Vec<String>) {
        found.extend(
            self.attributes.iter().map(|(name, _)| name).chain([&self.name]).map(|(namespace, _)| namespace.clone()),
        );
        self.children.iter().for_each(|child| child.namespaces(found));
    }

    /// The root declares a prefix for each of `prefixed`, which elements use if `by_prefix` says so.
    fn write(&self, prefixed: &[String], by_prefix: bool, default: Option<&str>, random: &mut Rng, out: &mut String) {
        let escape =
            |text: &str| text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;").replace('\r', "&#13;");
        let qualified =
            |(namespace, local): &(String, String)| match prefixed.iter().position(|known| known == namespace) {
                Some(index) => format!("p{index}:{local}"),
                None if namespace == NS_XML_URI => format!("xml:{local}"),
                None => local.clone(),
            };
        let (name, inner) = if by_prefix { (qualified(&self.name), "") } else { (self.name.1.clone(), &*self.name.0) };
        *out += &format!("<{name}");
        if inner != default.unwrap_or_default() {
            *out += &format!(" xmlns=\"{inner}\"");
        }
        for (index, namespace) in prefixed.iter().enumerate().filter(|_| default.is_none()) {
            *out += &format!(" xmlns:p{index}=\"{namespace}\"");
        }
        for (name, value) in &self.attributes {
            *out += &format!(" {} = \"{}\"", qualified(name), escape(value));
        }
        if self.text.is_empty() && self.children.is_empty() && random.bool() {
            return *out += "/>";
        }
        *out += &format!(">{}", escape(&self.text));
        for child in &self.children {
            *out += random.choice(["", "\n  ", "<!-- a note -->"]).unwrap();
            child.write(prefixed, by_prefix, Some(inner), random, out);
        }
        *out += &format!("</{name}>");
    }
}
