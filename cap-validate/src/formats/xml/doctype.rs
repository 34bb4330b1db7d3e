//! The grammar of a document type declaration, which is checked and then left out.

use cap_generated::xml::{is_char, reference};

/// Content models nest no deeper than this, as in libxml2.
const MAX_DEPTH: usize = 128;

/// The length of the well-formed declaration that `text` starts with, if it declares no entity.
pub(super) fn length(text: &str) -> Option<usize> {
    let mut rest = Rest(text);
    rest.doctype()?;
    let length = text.len() - rest.0.len();
    text[..length].chars().all(is_char).then_some(length)
}

fn starts_name(c: char) -> bool {
    matches!(c, ':' | 'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}' | '\u{F8}'..='\u{2FF}'
        | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}' | '\u{200C}' | '\u{200D}' | '\u{2070}'..='\u{218F}'
        | '\u{2C00}'..='\u{2FEF}' | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
        | '\u{10000}'..='\u{EFFFF}')
}

fn is_name_char(c: char) -> bool {
    starts_name(c) || matches!(c, '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}' | '\u{2040}')
}

/// The text still to be read. Each method takes one production of XML 1.0 from its start.
pub(super) struct Rest<'a>(pub &'a str);

impl<'a> Rest<'a> {
    pub(super) fn take(&mut self, expected: &str) -> Option<()> {
        self.0 = self.0.strip_prefix(expected)?;
        Some(())
    }

    fn has(&mut self, expected: &str) -> bool {
        self.take(expected).is_some()
    }

    /// Skips white space, and fails if there is none.
    pub(super) fn space(&mut self) -> Option<()> {
        let before = self.0;
        self.0 = before.trim_start_matches([' ', '\t', '\r', '\n']);
        (self.0.len() < before.len()).then_some(())
    }

    pub(super) fn take_after_space(&mut self, expected: &str) -> Option<()> {
        self.space();
        self.take(expected)
    }

    fn token(&mut self) -> Option<&'a str> {
        let token;
        (token, self.0) = self.0.split_at(self.0.find(|c| !is_name_char(c)).unwrap_or(self.0.len()));
        (!token.is_empty()).then_some(token)
    }

    fn name(&mut self) -> Option<&'a str> {
        self.token().filter(|name| name.starts_with(starts_name))
    }

    fn until(&mut self, end: &str) -> Option<&'a str> {
        let before;
        (before, self.0) = self.0.split_once(end)?;
        Some(before)
    }

    pub(super) fn quoted(&mut self) -> Option<&'a str> {
        let quote = ["\"", "'"].into_iter().find(|quote| self.has(quote))?;
        self.until(quote)
    }

    /// From after `<?`.
    pub(super) fn instruction(&mut self) -> Option<()> {
        self.name().filter(|target| !target.contains(':') && !target.eq_ignore_ascii_case("xml"))?;
        self.take("?>").or_else(|| self.space().and_then(|()| self.until("?>").map(drop)))
    }

    fn doctype(&mut self) -> Option<()> {
        self.take("<!DOCTYPE")?;
        self.spaced_name()?;
        if self.space().is_some() && !self.0.starts_with(['[', '>']) {
            self.external_id(true)?;
        }
        if self.take_after_space("[").is_some() {
            while self.take_after_space("]").is_none() {
                self.declaration()?;
            }
        }
        self.take_after_space(">")
    }

    fn spaced_name(&mut self) -> Option<&'a str> {
        self.space()?;
        self.name()
    }

    fn external_id(&mut self, needs_address: bool) -> Option<()> {
        if self.has("PUBLIC") {
            self.space()?;
            let is_allowed = |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
            self.quoted().filter(|id| id.chars().all(is_allowed))?;
            if !needs_address && self.0.trim_ascii_start().starts_with('>') {
                return Some(());
            }
        } else {
            self.take("SYSTEM")?;
        }
        self.space()?;
        self.quoted().map(drop)
    }

    fn declaration(&mut self) -> Option<()> {
        if self.has("<!--") {
            self.until("--")?;
            return self.take(">");
        } else if self.has("<?") {
            return self.instruction();
        } else if self.has("<!ELEMENT") {
            self.spaced_name()?;
            self.space()?;
            self.take("EMPTY").or_else(|| self.take("ANY")).or_else(|| self.content())?;
        } else if self.has("<!ATTLIST") {
            self.spaced_name()?;
            while self.space().is_some() && !self.0.starts_with('>') {
                self.attribute()?;
            }
        } else {
            self.take("<!NOTATION")?;
            self.spaced_name().filter(|name| !name.contains(':'))?;
            self.space()?;
            self.external_id(false)?;
        }
        self.take_after_space(">")
    }

    fn content(&mut self) -> Option<()> {
        let start = self.0;
        self.take("(")?;
        if self.take_after_space("#PCDATA").is_none() {
            self.0 = start;
            return self.particle(0);
        }
        let mut is_mixed = false;
        while self.take_after_space("|").is_some() {
            self.space();
            self.name()?;
            is_mixed = true;
        }
        self.take(")")?;
        (self.has("*") || !is_mixed).then_some(())
    }

    fn particle(&mut self, depth: usize) -> Option<()> {
        self.space();
        if depth < MAX_DEPTH && self.has("(") {
            self.particle(depth + 1)?;
            let separator = if self.0.trim_ascii_start().starts_with('|') { "|" } else { "," };
            while self.take_after_space(separator).is_some() {
                self.particle(depth + 1)?;
            }
            self.take(")")?;
        } else {
            self.name()?;
        }
        self.0 = self.0.strip_prefix(['?', '*', '+']).unwrap_or(self.0);
        Some(())
    }

    fn attribute(&mut self) -> Option<()> {
        const TYPES: [&str; 8] = ["CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS"];
        self.name()?;
        self.space()?;
        match self.token() {
            None => self.choices(Self::token)?,
            Some("NOTATION") => self.space().and_then(|()| self.choices(Self::name))?,
            Some(kind) => TYPES.contains(&kind).then_some(())?,
        }
        self.space()?;
        if self.has("#REQUIRED") || self.has("#IMPLIED") {
            return Some(());
        } else if self.has("#FIXED") {
            self.space()?;
        }
        let value = self.quoted().filter(|value| !value.contains('<'))?;
        let is_reference = |(at, _)| reference(&value[at..]).is_some_and(|(character, _)| is_char(character));
        value.match_indices('&').all(is_reference).then_some(())
    }

    fn choices(&mut self, choice: fn(&mut Self) -> Option<&'a str>) -> Option<()> {
        self.take("(")?;
        loop {
            self.space();
            choice(self)?;
            if self.take_after_space("|").is_none() {
                return self.take(")");
            }
        }
    }
}
