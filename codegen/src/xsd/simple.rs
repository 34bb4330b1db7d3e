//! Simple types and their facets.

use super::{Lowering, Node, XSD, construct, doc, facets, parts};
use crate::Error;
use crate::pattern::Pattern;
use crate::schema::simple::{Facet, Simple, Variant, WhiteSpace};
use crate::schema::{Aside, names};
use std::collections::HashMap;

impl<'a> Lowering<'a> {
    /// The simple type that `node` holds, or names in `attribute`.
    pub(super) fn simple_type_of(&self, node: Node<'a>, attribute: &str) -> Result<Simple, Error> {
        let definition = match self.type_in(node, attribute)? {
            Some(definition) => definition,
            None => match self.qualified_name(node, attribute)? {
                (XSD, name) => {
                    return Simple::builtin(name).ok_or_else(|| self.refuse(node, format!("the type xs:{name}")));
                }
                _ => self.resolve(node, attribute, "type")?,
            },
        };
        if construct(definition) != "simpleType" {
            return Err(
                self.invalid(node, format!("the `{attribute}` of xs:{} must be a simple type", construct(node)))
            );
        }
        self.check_not_final(definition, node)?;
        self.simple_type(definition)
    }

    pub(super) fn simple_type(&self, node: Node<'a>) -> Result<Simple, Error> {
        self.within(node, || match self.sole(node, &["restriction", "list"])? {
            Some(list) if construct(list) == "list" => match self.simple_type_of(list, "itemType")? {
                item if item.item.is_some() => Err(self.invalid(list, "the items of a list cannot be lists")),
                item => Ok(Simple::list(item)),
            },
            Some(restriction) => self.restrict(self.simple_type_of(restriction, "base")?, restriction),
            None => Err(self.invalid(node, "xs:simpleType is empty")),
        })
    }

    fn restrict(&self, base: Simple, restriction: Node<'a>) -> Result<Simple, Error> {
        let mut simple = Simple { is_builtin: Aside(false), ..base.clone() };
        let (datatype, mut listed, mut patterns) = (base.datatype(), Vec::new(), Vec::new());
        let inherited = base.all_facets();
        for node in parts(restriction).filter(|part| construct(*part) != "simpleType") {
            let (name, text) = (construct(node), self.required(node, "value")?);
            let unfit = |expected| self.invalid(node, format!("xs:{name} is `{text}`, expected {expected}"));
            let count = || text.trim().parse::<usize>().map_err(|_| unfit("a count"));
            let value = base.white_space.apply(text);
            let bound =
                || datatype.accepts(&value).then(|| value.clone()).ok_or_else(|| unfit("a value of the base type"));
            let known = simple.facets.len();
            match name {
                "enumeration" if matches!(base.judge(text), Some(Err(_))) => {
                    return Err(unfit("a value of the base type"));
                }
                "enumeration" if listed.iter().any(|known: &Variant| known.text == value) => {}
                "enumeration" => listed.push(Variant { doc: doc(&[node], format!("`{value}`")), text: value }),
                "pattern" => {
                    patterns.push(Pattern::try_from(text.to_owned()).map_err(|cause| self.invalid(node, cause))?)
                }
                "whiteSpace" => {
                    simple.white_space = match text.trim() {
                        "preserve" if base.white_space <= WhiteSpace::Preserve => WhiteSpace::Preserve,
                        "replace" if base.white_space <= WhiteSpace::Replace => WhiteSpace::Replace,
                        "collapse" => WhiteSpace::Collapse,
                        _ => return Err(unfit("a treatment as strict as the base type's")),
                    }
                }
                "length" if datatype.has_length() => {
                    simple.facets.extend([Facet::MinLength(count()?), Facet::MaxLength(count()?)])
                }
                "minLength" if datatype.has_length() => simple.facets.push(Facet::MinLength(count()?)),
                "maxLength" if datatype.has_length() => simple.facets.push(Facet::MaxLength(count()?)),
                "totalDigits" if count()? == 0 => return Err(unfit("at least 1")),
                "totalDigits" if datatype.is_decimal() => simple.facets.push(Facet::TotalDigits(count()?)),
                "fractionDigits" if datatype.is_decimal() => simple.facets.push(Facet::FractionDigits(count()?)),
                "minInclusive" if datatype.is_ordered() => simple.facets.push(Facet::MinInclusive(bound()?)),
                "minExclusive" if datatype.is_ordered() => simple.facets.push(Facet::MinExclusive(bound()?)),
                "maxInclusive" if datatype.is_ordered() => simple.facets.push(Facet::MaxInclusive(bound()?)),
                "maxExclusive" if datatype.is_ordered() => simple.facets.push(Facet::MaxExclusive(bound()?)),
                _ => return Err(self.invalid(node, format!("xs:{name} does not apply to xs:{}", base.builtin))),
            }
            let (beside, added) = simple.facets.split_at(known);
            if let Some(cause) = added.iter().find_map(|new| facets::conflict(new, &inherited, beside, datatype)) {
                return Err(self.invalid(node, cause));
            }
        }
        // The patterns of one restriction are alternatives.
        if patterns.len() > 1 {
            let sources: Vec<_> = patterns.into_iter().map(String::from).collect();
            patterns = vec![sources.join("|").try_into().map_err(|cause| self.invalid(restriction, cause))?];
        }
        simple.facets.extend(patterns.into_iter().map(|pattern| Facet::Pattern(pattern.into())));
        if !listed.is_empty() && datatype.is_textual() {
            simple.variants = listed;
        } else if !listed.is_empty() {
            simple.facets.push(Facet::OneOf(listed.into_iter().map(|variant| variant.text).collect()));
        }
        Ok(simple)
    }

    /// Completes the type of the element or attribute `node`, and returns its default or fixed value.
    pub(super) fn finish(&self, simple: &mut Simple, node: Node<'a>) -> Result<Option<String>, Error> {
        let (default, fixed) = (node.attribute("default"), node.attribute("fixed"));
        if default.is_some() && fixed.is_some() {
            return Err(self.invalid(node, format!("xs:{} has both `default` and `fixed`", construct(node))));
        } else if let Some(text) = default.or(fixed).filter(|text| matches!(simple.judge(text), Some(Err(_)))) {
            return Err(self.invalid(node, format!("the default or fixed value `{text}` is not of its type")));
        }
        simple.facets.extend(fixed.map(|fixed| Facet::OneOf(vec![simple.white_space.apply(fixed)])));
        if simple.is_enum() {
            // An enum has the values that pass the other facets, which then have nothing to add.
            let whole = simple.clone();
            simple.variants.retain(|variant| {
                whole.white_space.apply(&variant.text) == variant.text && whole.judge(&variant.text) == Some(Ok(()))
            });
            simple.facets.clear();
            if !simple.is_enum() {
                return Err(self.refuse(node, "an enumeration whose other facets leave it no value"));
            }
            let mut taken = HashMap::new();
            for Variant { text, .. } in &simple.variants {
                let name = names::variant(text);
                if let Some(other) = taken.insert(name.clone(), text) {
                    return Err(self.refuse(
                        node,
                        format!("the values `{other}` and `{text}`, which would both be `{name}` in Rust"),
                    ));
                }
            }
        }
        Ok(default.or(fixed).map(str::to_owned))
    }
}
