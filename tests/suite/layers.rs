//! Imports point down the layers of docs/architecture.md, and never round in a circle.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

type Module = Vec<String>;

/// Each module's source, by its path from the crate's root.
type Sources = BTreeMap<Module, String>;

/// From the bottom. The modules of one entry may not import each other, unless they are in the first.
const LIBRARY: &[&str] = &["text version", "findings", "values", "model", "meaning", "typing", "formats", "entry"];
const SERVICE: &[&str] = &["client files home keys net retry", "store", "server", "following pages sasmex", "commands"];

fn read(directory: &Path, module: &Module, sources: &mut Sources) {
    for path in std::fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_own = ["lib", "main", "mod"].contains(&name.as_str());
        let inner = module.iter().cloned().chain((!is_own).then_some(name)).collect();
        if path.is_dir() {
            read(&path, &inner, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(inner, std::fs::read_to_string(path).unwrap());
        }
    }
}

/// Adds each path that `tokens` start with, a `use` tree being several.
fn follow(mut path: Module, tokens: &[TokenTree], found: &mut Vec<Module>) {
    match tokens {
        [TokenTree::Group(tree), ..] if tree.delimiter() == Delimiter::Brace => {
            let tree: Vec<_> = tree.stream().into_iter().collect();
            let branches = tree.split(|token| token.to_string() == ",").filter(|branch| !branch.is_empty());
            branches.for_each(|branch| follow(path.clone(), branch, found));
        }
        [TokenTree::Ident(name), rest @ ..] => {
            match name.to_string().as_str() {
                "crate" => path.clear(),
                "super" => drop(path.pop()),
                "self" => {}
                name => path.push(name.to_owned()),
            }
            match rest {
                [TokenTree::Punct(colon), _, rest @ ..] if colon.as_char() == ':' => follow(path, rest, found),
                _ => found.push(path),
            }
        }
        _ => found.push(path),
    }
}

/// The paths that start with `crate` or `super`, in imports and in code. Tests are left out.
fn paths(module: &Module, stream: TokenStream, found: &mut Vec<Module>) {
    let tokens: Vec<_> = stream.into_iter().collect();
    for (at, token) in tokens.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| tokens[before].to_string()).unwrap_or_default();
        let goes_on = || tokens.get(at + 1).is_some_and(|next| next.to_string() == ":");
        match token {
            TokenTree::Group(group) if before != "tests" => paths(module, group.stream(), found),
            TokenTree::Ident(name) if (name == "crate" || (name == "super" && before != ":")) && goes_on() => {
                follow(module.clone(), &tokens[at..], found)
            }
            _ => {}
        }
    }
}

/// The module that holds what `path` names. An item that a module takes from its child is the child's.
fn owner(path: &[String], sources: &Sources) -> Module {
    let length = (0..=path.len()).rfind(|length| sources.contains_key(&path[..*length])).unwrap();
    let (module, item) = path.split_at(length);
    let child = sources[module].lines().find_map(|line| {
        let (child, items) = line.strip_prefix("pub use ")?.split_once("::")?;
        items
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .find(|name| item.first().is_some_and(|item| item == name))?;
        Some([module, &[child.to_owned()]].concat()).filter(|child| !module.is_empty() && sources.contains_key(child))
    });
    child.unwrap_or_else(|| module.to_vec())
}

fn faults(sources: &Sources, layers: &[&str]) -> Vec<String> {
    let layer = |module: &Module| layers.iter().position(|layer| layer.split(' ').any(|name| name == module[0]));
    let (mut faults, mut imports) = (Vec::new(), BTreeMap::<&Module, BTreeSet<Module>>::new());
    for (module, source) in sources.iter().filter(|(module, _)| !module.is_empty()) {
        let (name, mut found) = (module.join("::"), Vec::new());
        paths(module, source.parse().unwrap(), &mut found);
        faults.extend(layer(module).is_none().then(|| format!("{name} is in no layer")));
        for path in found {
            let (target, path) = (owner(&path, sources), path.join("::"));
            if target.is_empty() {
                faults.push(format!("{name} imports {path} through the crate's root"));
            } else if layer(&target) > layer(module) {
                faults.push(format!("{name} imports {path} from above"));
            } else if layer(&target) == layer(module) && target[0] != module[0] && layer(module) > Some(0) {
                faults.push(format!("{name} imports {path} from another part"));
            } else if !module.starts_with(&target) {
                imports.entry(module).or_default().insert(target);
            }
        }
    }
    for start in imports.keys() {
        let (mut reached, mut next) = (BTreeSet::new(), vec![*start]);
        while let Some(module) = next.pop() {
            next.extend(imports.get(module).into_iter().flatten().filter(|target| reached.insert(*target)));
        }
        faults.extend(reached.contains(start).then(|| format!("{} is in a circle", start.join("::"))));
    }
    faults
}

#[test]
fn imports_point_down_and_make_no_circle() {
    for (directory, layers) in [("cap-validate/src", LIBRARY), ("cap-feed/src", SERVICE)] {
        let mut sources = Sources::new();
        read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(directory), &Module::new(), &mut sources);
        assert_eq!(faults(&sources, layers), [""; 0], "in {directory}");
    }
}

#[test]
fn each_kind_of_wrong_import_is_noticed() {
    let sources = [
        ("", "pub use high::Top;"),
        ("high", "mod a; mod b;\npub use b::B;"),
        ("high/a", "use super::B;"),
        ("high/b", "fn f() { super::a::g(\"crate::unknown\") }"),
        ("beside", "use crate::{high::a, low};"),
        ("low", "use crate::Top; macro_rules! m { () => { $crate::high::Top } }"),
        ("stray", ""),
    ];
    let module = |name: &str| name.split_terminator('/').map(str::to_owned).collect();
    let sources = sources.into_iter().map(|(name, source)| (module(name), source.to_owned())).collect();
    assert_eq!(
        faults(&sources, &["low", "high beside"]),
        [
            "beside imports high::a from another part",
            "low imports Top through the crate's root",
            "low imports high::Top from above",
            "stray is in no layer",
            "high::a is in a circle",
            "high::b is in a circle",
        ]
    );
}
