//! From XML Schema's dialect (Part 2, appendix F) to the regex crate's.
//!
//! They differ in `^` and `$`, which are plain characters here, in what `.`, `\s` and `\w` cover,
//! and in `\i`, `\c`, block names and class subtraction.

use std::str::Chars;

const NAME_START: &str = concat!(
    r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F",
    r"\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF",
);
const NAME_REST: &str = r"\-.0-9\xB7\u0300-\u036F\u203F\u2040";
const CATEGORIES: &str =
    "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";
const MAX_CLASS_DEPTH: usize = 32;

enum Atom {
    Character(char),
    Class(String),
}

pub(super) fn translate(source: &str) -> Result<String, String> {
    let (mut rest, mut out) = (source.chars(), String::new());
    let (mut depth, mut can_repeat) = (0_usize, false);
    while let Some(next) = rest.next() {
        match next {
            '?' | '*' | '+' if !can_repeat => return Err(format!("has a `{next}` with nothing to repeat")),
            '{' if can_repeat => out += &quantity(&mut rest)?,
            '?' | '*' | '+' | '|' => out.push(next),
            '(' => {
                depth += 1;
                out += "(?:";
            }
            ')' => {
                depth = depth.checked_sub(1).ok_or("has a `)` that closes nothing")?;
                out.push(next);
            }
            '[' => out += &class(&mut rest, 0)?,
            ']' => return Err("has a `]` that closes nothing".to_owned()),
            '.' => out += r"[^\n\r]",
            '\\' => out += &escape(&mut rest)?.spelled(),
            literal => out += &Atom::Character(literal).spelled(),
        }
        can_repeat = !(matches!(next, '?' | '*' | '+' | '|' | '(') || (next == '{' && can_repeat));
    }
    if depth == 0 { Ok(out) } else { Err("has a `(` that is not closed".to_owned()) }
}

impl Atom {
    fn spelled(self) -> String {
        match self {
            Self::Character(character) => regex_syntax::escape(&character.to_string()),
            Self::Class(class) => class,
        }
    }
}

fn eat(rest: &mut Chars<'_>, expected: &str) -> bool {
    rest.as_str().strip_prefix(expected).map(|after| *rest = after.chars()).is_some()
}

fn up_to_brace<'a>(rest: &mut Chars<'a>) -> Result<&'a str, String> {
    let (inside, after) = rest.as_str().split_once('}').ok_or("has a `{` that is not closed")?;
    *rest = after.chars();
    Ok(inside)
}

fn quantity(rest: &mut Chars<'_>) -> Result<String, String> {
    let inside = up_to_brace(rest)?;
    let number = |digits: &str| digits.parse::<u32>().ok().filter(|_| !digits.starts_with('+'));
    let (min, max) = inside.split_once(',').unwrap_or((inside, ""));
    let fits = number(min).is_some_and(|min| max.is_empty() || number(max).is_some_and(|max| min <= max));
    if fits { Ok(format!("{{{inside}}}")) } else { Err(format!("has `{{{inside}}}`, which is not a count")) }
}

/// Reads from after the `[` to after the `]`.
fn class(rest: &mut Chars<'_>, depth: usize) -> Result<String, String> {
    const UNCLOSED: &str = "has a `[` that is not closed";
    let (negation, mut items) = (if eat(rest, "^") { "^" } else { "" }, String::new());
    let item = |rest: &mut Chars<'_>| match rest.next().ok_or(UNCLOSED)? {
        '\\' => escape(rest),
        bracket @ ('[' | ']') => Err(format!("has a `{bracket}` in a class without a `\\`")),
        character => Ok(Atom::Character(character)),
    };
    loop {
        let first = item(rest)?;
        let is_range = !rest.as_str().starts_with("-]") && !rest.as_str().starts_with("-[");
        items += &match first {
            Atom::Character(first) if is_range && eat(rest, "-") => match item(rest)? {
                Atom::Character(last) if first <= last => {
                    format!("{}-{}", Atom::Character(first).spelled(), Atom::Character(last).spelled())
                }
                _ => return Err(format!("has a range from `{first}` that does not ascend")),
            },
            single => single.spelled(),
        };
        if eat(rest, "]") {
            return Ok(format!("[{negation}{items}]"));
        } else if depth < MAX_CLASS_DEPTH && eat(rest, "-[") {
            let without = class(rest, depth + 1)?;
            return eat(rest, "]").then(|| format!("[[{negation}{items}]--{without}]")).ok_or(UNCLOSED.to_owned());
        }
    }
}

fn escape(rest: &mut Chars<'_>) -> Result<Atom, String> {
    let letter = rest.next().ok_or("ends in a `\\`")?;
    let items = match letter {
        'n' => return Ok(Atom::Character('\n')),
        'r' => return Ok(Atom::Character('\r')),
        't' => return Ok(Atom::Character('\t')),
        // XML Schema lists fewer, but any of these can mean only itself.
        _ if letter.is_ascii_punctuation() => return Ok(Atom::Character(letter)),
        's' | 'S' => r" \t\n\r".to_owned(),
        'd' | 'D' => r"\p{Nd}".to_owned(),
        'w' | 'W' => r"[^\p{P}\p{Z}\p{C}]".to_owned(),
        'i' | 'I' => NAME_START.to_owned(),
        'c' | 'C' => [NAME_START, NAME_REST].concat(),
        'p' | 'P' if eat(rest, "{") => property(up_to_brace(rest)?)?,
        _ => return Err(format!("has `\\{letter}`, which XML Schema does not define")),
    };
    Ok(Atom::Class(format!("[{}{items}]", if letter.is_ascii_uppercase() { "^" } else { "" })))
}

fn property(name: &str) -> Result<String, String> {
    if CATEGORIES.split(' ').any(|category| category == name) {
        return Ok(format!(r"\p{{{name}}}"));
    }
    // Unicode has renamed these since XML Schema listed them.
    let wanted = name.strip_prefix("Is").map(|block| match block {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => "PrivateUseArea",
        current => current,
    });
    // Every block starts at a multiple of 16.
    let mut blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
    let block = blocks.find(|block| wanted.is_some_and(|wanted| block.name().replace(' ', "") == wanted));
    let block = block.ok_or_else(|| format!("has `{name}`, which is no Unicode category or block"))?;
    Ok(format!(r"\x{{{:X}}}-\x{{{:X}}}", block.start(), block.end()))
}
