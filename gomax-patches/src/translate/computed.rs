//! The objects whose recipes must be worked out from their arguments.

use super::Site;
use crate::{Result, max::text::float};

/// Nothing if the box is for the table.
pub fn recipe(site: Site, words: &[String]) -> Option<Result<String>> {
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    Some(match words[..] {
        ["t" | "trigger", ref kinds @ ..] if !kinds.is_empty() => trigger(kinds),
        [class @ ("pack" | "unpack"), ref kinds @ ..] => pack(site, class, kinds),
        ["route", ref choices @ ..] if !choices.is_empty() => route(choices),
        ["sel" | "select", choice] if choice.parse::<f64>().is_ok() => return None,
        ["sel" | "select", ref choices @ ..] if !choices.is_empty() => select(choices),
        ["makefilename", format] => format_symbol(format.trim_matches('"')),
        ["clone", "-s", first, name, count, ref rest @ ..] => clone(site, first, name, count, rest),
        ["clone", name, count, ref rest @ ..] => clone(site, "0", name, count, rest),
        _ => return None,
    })
}

/// The cords from each outlet of the box `name` to the outlet of the same number.
fn outlets(name: &str, count: usize) -> String {
    (0..count).map(|outlet| format!("; {name} {outlet}> out{outlet}")).collect()
}

fn trigger(kinds: &[&str]) -> Result<String> {
    let kind = |word: &&str| match word.chars().next() {
        Some('a' | 'l') => Ok("l"),
        Some('b') => Ok("b"),
        Some('s') => Ok("s"),
        Some('f') => Ok("f"),
        _ => Err(format!("Max's trigger has no {word}")),
    };
    Ok(format!("[t {}]", kinds.iter().map(kind).collect::<Result<Vec<_>>>()?.join(" ")))
}

fn pack(site: Site, class: &str, kinds: &[&str]) -> Result<String> {
    let kind = |(inlet, word): (usize, &&str)| match (*word, word.parse()) {
        (_, Ok(number)) => Ok(float(number)),
        ("f" | "float" | "s" | "symbol", _) => Ok(word[..1].into()),
        _ if matches!(word.as_bytes(), [b'#', _]) && site.cords_in().all(|cord| cord.inlet != inlet) => {
            Ok(word.to_string())
        }
        _ => Err(format!("Max cannot tell that {word} stands for a float")),
    };
    let kinds = if kinds.is_empty() { &["f"; 2] } else { kinds };
    let object = format!("[{class} {}]", kinds.iter().enumerate().map(kind).collect::<Result<Vec<_>>>()?.join(" "));
    // An empty list is a bang, at which Max's [unpack] sends what it sent last.
    let may_be_empty =
        class == "unpack" && site.feeders().any(|feeder| feeder.class() == Some("list") && feeder.words.len() == 1);
    Ok(if may_be_empty { format!("in0 > [route bang] 1> u:{object}{}", outlets("u", kinds.len())) } else { object })
}

/// A float is no match for an int in Max, and an abstraction's argument may be one.
fn route(choices: &[&str]) -> Result<String> {
    let is_number = |choice: &&str| choice.parse::<f64>().is_ok();
    let is_doubtful = |choice: &&&str| {
        matches!(**choice, "float" | "symbol" | "list" | "int") || is_number(choice) && choice.contains('.')
    };
    if let Some(choice) = choices.iter().find(is_doubtful) {
        return Err(format!("Max routes {choice} in another way"));
    }
    let has_numbers = choices.iter().any(|choice| is_number(choice) || matches!(choice.as_bytes(), [b'#', _]));
    let before = if has_numbers { "[gomax.whole] >" } else { "" };
    Ok(format!("in0 > {before} r:[route {}]{}", choices.join(" "), outlets("r", choices.len() + 1)))
}

fn select(choices: &[&str]) -> Result<String> {
    let select = match choices.iter().map(|choice| choice.parse().map(float).ok()).collect::<Option<Vec<_>>>() {
        Some(numbers) => format!("[f] > s:[sel {} @matchfloat 1]", numbers.join(" ")),
        None if choices.iter().all(|choice| choice.starts_with(char::is_alphabetic)) => {
            format!("s:[sel {}]", choices.join(" "))
        }
        None => return Err("Max must know whether it selects numbers or words".into()),
    };
    Ok(format!("in0 > {select}{}", outlets("s", choices.len() + 1)))
}

/// Max's manual has no `%g`. A number that is a word of its own is rounded, and loses its zeros where it is shown.
fn format_symbol(format: &str) -> Result<String> {
    let start = format.replace("%%", "  ").find('%').ok_or("it has no % to fill in")?;
    let end = format[start..].find(char::is_alphabetic).ok_or("its % has no letter")? + start;
    let (before, flags, after) = (&format[..start], &format[start + 1..end], format.get(end + 1..).unwrap_or_default());
    let is_own_word = (before.is_empty() || before.ends_with(' ')) && (after.is_empty() || after.starts_with(' '));
    let digits = if flags.is_empty() { Some(6) } else { flags.strip_prefix('.').and_then(|n| n.parse::<u8>().ok()) };
    let (convert, conversion) = match (format.get(end..=end), digits) {
        _ if format.contains([',', ';']) => return Err("Max's sprintf ends a message at a comma or a semicolon".into()),
        (Some("d" | "i"), _) => ("[i] >".into(), format!("{flags}ld")),
        (Some("f"), _) => ("[f] >".into(), format!("{flags}f")),
        (Some("s"), _) => (String::new(), format!("{flags}s")),
        (Some("g"), Some(digits)) if is_own_word => {
            let scale = format!("pow(10.\\, {digits}. - 1. - floor(log10(max(abs($f1)\\, 0.000001))))");
            (format!("t:[t f f] > e:[expr round($f1 * $f2) / $f2]; t 1> [expr {scale}] >1 e >"), "f".into())
        }
        _ => return Err("Max has no such format".into()),
    };
    Ok(format!("in0 > {convert} [sprintf symout {before}%{conversion}{after}] > out0"))
}

/// Copies of an abstraction for sound, which take `next`, `all` or their numbers at their one inlet.
fn clone(site: Site, first: &str, name: &str, count: &str, arguments: &[&str]) -> Result<String> {
    let name = name.rsplit('/').next().unwrap_or(name);
    let ports = site.source.library.abstractions.get(name).ok_or(format!("{name} is not among the abstractions"))?;
    let (Ok(first), Ok(count)) = (first.parse::<usize>(), count.parse::<usize>()) else {
        return Err("the number of copies must be written out".into());
    };
    let mut recipe = format!(
        "in0 > r:[route next all]; r > next:[t l b] >1 g:[gate {count}]
        ; next 1> last:[i -1] > [+ 1] > [% {count}] > turn:[t i i] > [+ 1] > g; turn 1>1 last
        ; r 1> all:[t b l] > [uzi {count}] 2> each:[t b i] > kept:[gomax.join] >1 g; each 1> g; all 1>1 kept
        ; r 2> one:[t l l] > [zl.slice 1] 1>1 g; one 1> '$1' > [expr $i1 + 1 - {first}] > g"
    );
    for copy in 0..count {
        recipe += &format!("; g {copy}> copy:[{name} {} {}]", first + copy, arguments.join(" "));
        let signals = ports.outlets.match_indices('~');
        recipe.extend(signals.map(|(outlet, _)| format!("; copy {outlet}> out{outlet}")));
    }
    Ok(recipe.replace('\n', ""))
}
