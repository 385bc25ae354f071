//! The inside of `\text{…}`, which the parser hands over unread.

pub(super) enum Fragment<'a> {
    Words(String),
    Math(&'a str),
}

/// Resolves escapes and finds `$…$`. Any other command is an error.
pub(super) fn read(mut raw: &str) -> Result<Vec<Fragment<'_>>, String> {
    let (mut fragments, mut words) = (Vec::new(), String::new());
    while let Some(c) = raw.chars().next() {
        raw = &raw[c.len_utf8()..];
        match c {
            '{' | '}' => {}
            '$' => {
                let (formula, rest) = raw.split_once('$').ok_or("a `$` in its text is not closed")?;
                fragments.extend([Fragment::Words(std::mem::take(&mut words)), Fragment::Math(formula)]);
                raw = rest;
            }
            '\\' => {
                match raw.chars().next() {
                    Some(sign @ ('_' | '&' | '%' | '#' | '$' | '{' | '}')) => words.push(sign),
                    Some(' ' | ',' | ';' | ':') => words.push(' '),
                    _ => return Err("its text may hold no command; type the character itself".into()),
                }
                raw = &raw[1..];
            }
            _ if c == '~' || c.is_whitespace() => words.push(' '),
            _ => words.push(c),
        }
    }
    fragments.push(Fragment::Words(words));
    fragments.retain(|fragment| !matches!(fragment, Fragment::Words(words) if words.is_empty()));
    Ok(fragments)
}
