//! Where alerts start in a stream of them.
//!
//! One that is cut short in a CDATA section, a comment or a signature seems to hold those that
//! follow. A whole one may quote another in the same places, so a start in there counts only once
//! the alert around it has turned out not to be whole.

use crate::formats::xml::markup::{Kind, Token, Tokens};
use cap_generated::Element;

/// Going back to a hidden start reads text again. This many times its length keeps the time linear.
const REREADINGS: usize = 32;
const MAX_DEPTH: usize = 1024;
const LONGEST_NAME: usize = 64;

/// Where each alert after the first starts: at its declaration, or else at its root.
pub(super) fn starts(markup: &str) -> impl Iterator<Item = usize> {
    let mut tokens = Tokens::after_header(markup);
    // The first may be cut short before or in its root's tag.
    let root = tokens.clone().find(Token::opens);
    let mut goes_on = root.is_none_or(|root| is_alert(&root) || !root.text.ends_with('>'));
    let mut allowance = markup.len().saturating_mul(REREADINGS);
    std::iter::from_fn(move || {
        if !goes_on {
            return None;
        }
        let mut scan = Scan::default();
        let plain = tokens.find_map(|token| scan.take(&token));
        let hidden = scan.in_text.into_iter().chain(scan.in_signature).min();
        let hidden = hidden.filter(|start| tokens.at - start <= allowance);
        let start = hidden.or(plain);
        goes_on = start.is_some();
        allowance -= hidden.map_or(0, |start| tokens.at - start);
        tokens.at = start?;
        start
    })
}

fn is_alert(tag: &Token<'_>) -> bool {
    tag.local_name() == Element::Alert.name()
}

/// What has been seen of one alert.
#[derive(Default)]
struct Scan<'a> {
    has_declaration: bool,
    has_root: bool,
    open: Vec<&'a str>,
    is_malformed: bool,
    /// How many elements of these names are open, whatever lies between them.
    alerts: usize,
    signatures: usize,
    /// The first start that is hidden in each way, while the alert may yet be cut short there.
    in_text: Option<usize>,
    in_signature: Option<usize>,
}

impl<'a> Scan<'a> {
    /// Gives the place where it has to stop, since the next alert has started by then.
    fn take(&mut self, token: &Token<'a>) -> Option<usize> {
        match token.kind {
            Kind::Instruction if token.name() == "xml" || token.name().contains('<') => {
                if self.has_declaration || self.has_root {
                    return Some(token.start);
                }
                self.has_declaration = true;
                self.in_text = self.in_text.or_else(|| first_start(token.text).map(|at| token.start + at));
                return self.in_text.map(|_| token.end());
            }
            Kind::Instruction | Kind::Opaque if self.in_text.is_none() => {
                let hidden = hidden_start(token.text)?;
                if self.has_root && self.alerts == 0 {
                    return Some(token.start);
                }
                self.in_text = Some(token.start + hidden);
                // No comment may hold the start of another.
                self.is_malformed |= token.text.starts_with("<!--");
            }
            Kind::Start | Kind::Empty if is_alert(token) && self.has_root && self.signatures == 0 => {
                return Some(token.start);
            }
            Kind::Start | Kind::Empty => self.enter(token),
            Kind::End => self.leave(token),
            _ => {}
        }
        None
    }

    fn enter(&mut self, tag: &Token<'a>) {
        if is_alert(tag) && std::mem::replace(&mut self.has_root, true) {
            self.in_signature = self.in_signature.or(Some(tag.start));
        }
        if tag.kind == Kind::Start {
            self.alerts += usize::from(is_alert(tag));
            self.signatures += usize::from(tag.name().ends_with("Signature"));
            if self.open.len() < MAX_DEPTH {
                self.open.push(tag.name());
            }
        }
    }

    fn leave(&mut self, tag: &Token<'a>) {
        self.is_malformed |= self.open.pop() != Some(tag.name());
        if is_alert(tag) {
            // An end too many is that of an alert that quoted another without care.
            if self.alerts == 0 || (self.open.is_empty() && !self.is_malformed) {
                self.in_text = None;
            }
            self.alerts = self.alerts.saturating_sub(1);
        } else if tag.name().ends_with("Signature") {
            self.signatures = self.signatures.saturating_sub(1);
        }
        if self.alerts == 0 || self.signatures == 0 {
            (self.signatures, self.in_signature) = (0, None);
        }
    }
}

/// The first start in a comment, section or instruction that has no end, or ends with a later one's.
fn hidden_start(text: &str) -> Option<usize> {
    let (opener, closer) = match text.as_bytes() {
        [_, b'?', ..] => (None, "?>"),
        [_, _, b'-', ..] => (Some("<!--"), "-->"),
        _ => (Some("<![CDATA["), "]]>"),
    };
    first_start(text).filter(|at| !text.ends_with(closer) || opener.is_some_and(|opener| text[*at..].contains(opener)))
}

/// The first declaration or root after the first byte.
fn first_start(text: &str) -> Option<usize> {
    memchr::memchr_iter(b'<', text.as_bytes()).filter(|at| *at > 0).find(|at| {
        let rest = &text.as_bytes()[at + 1..];
        let length = rest.iter().take(LONGEST_NAME).position(|byte| matches!(byte, 0..=b' ' | b'>' | b'/' | b'<'));
        let name = &rest[..length.unwrap_or(0)];
        name == b"?xml" || name.rsplit(|byte| *byte == b':').next() == Some(Element::Alert.name().as_bytes())
    })
}
