//! Suggests options. Each is run first, and is shown with the numbers that it gives, or not at all.

use std::iter::zip;

use super::error::{Error, Excerpt, Fields, Problem, Result};
use super::found::Numbers;
use super::limits;
use super::reader::Reader;
use super::reading::{Reading, Source};
use crate::text::shorten;

/// The most options that one message suggests, and the most numbers that it shows for each.
const CHOICES: usize = 6;
const NUMBERS: usize = 3;

/// Reads the bytes, and adds advice to what is said about them.
pub(super) fn read(bytes: &[u8], source: Source, given: &Reading) -> Result<Numbers> {
    let mut reader = Reader::default();
    let mut left = limits::TRIALS.min(limits::TRIAL_BYTES / bytes.len().max(1));
    // Options are for the whole file, so only the first message that has advice gets it.
    let mut advise = |Error(message): &mut Error| {
        let mut run = |way: &Reading| {
            left = left.checked_sub(1)?;
            trial(&mut reader, bytes, source, way)
        };
        let choices = choices(&message.problem, given);
        let tried = choices.iter().map(|ways| ways.iter().find_map(&mut run));
        message.advice = tried.flatten().take(CHOICES).collect();
        if left == 0 && !choices.is_empty() {
            message.advice += "; not every option was tried";
        }
        !message.advice.is_empty()
    };
    match Reader::default().read(bytes, source, given) {
        Ok((mut entries, mut remarks)) => {
            let refusals = entries.iter_mut().filter_map(|x| x.number.as_mut().err());
            refusals.take(limits::MESSAGES).any(&mut advise);
            remarks.shown.iter_mut().any(advise);
            Ok(Numbers::new((entries, remarks)))
        }
        Err(mut error) => {
            error.0.line.take_if(|_| source == Source::Argument);
            advise(&mut error);
            Err(error)
        }
    }
}

/// What these options give, if they refuse nothing.
fn trial(reader: &mut Reader, bytes: &[u8], source: Source, way: &Reading) -> Option<String> {
    let (entries, _) = reader.read(bytes, source, way).ok()?;
    let mut first = Vec::new();
    for entry in &entries {
        let n = entry.number.as_ref().ok()?.as_str();
        let shown = if entry.is_secret { "a secret" } else { n };
        first.extend((first.len() < NUMBERS).then(|| shorten(shown)));
    }
    let subject = match entries.len() {
        1 => "this is",
        _ if source != Source::File => return None,
        2..=NUMBERS => "the numbers are",
        _ => "the first numbers are",
    };
    let (options, first) = (typed(way)?, first.join(", "));
    Some(format!("; with {options} {subject} {first}"))
}

/// What the user could have meant. Each choice has several ways, of which the first that works counts.
fn choices(problem: &Problem, given: &Reading) -> Vec<Vec<Reading>> {
    use Problem::*;
    // With the given radix, and then with --hex.
    let ways = |join, split, field: Option<&String>| {
        let way = |hex| Reading {
            hex,
            join,
            split,
            field: field.cloned(),
            parameters: false,
        };
        vec![way(given.hex), way(true)]
    };
    let split = ways(false, true, None);
    let mut join = ways(true, false, given.field.as_ref());
    join.extend(given.field.iter().flat_map(|_| ways(true, false, None)));
    let named = |field: &String| [given.join, true].map(|join| ways(join, false, Some(field)));
    let each = |fields: &Fields| Vec::from_iter(fields.0.iter().map(|x| named(&x.0).concat()));
    let (mut other_radix, mut parameters) = (given.clone(), given.clone());
    (other_radix.hex, parameters.parameters) = (!given.hex, true);
    let mut choices = match problem {
        BareHex(_) | HexOrDecimal | OtherBase(_) | HexExponent => vec![vec![other_radix]],
        NotANumber(_) | Groups(_) | Character(_) | Unexpected(..) => vec![split, join],
        BlockOrBlocks | BrokenBlock(_) => vec![join],
        Limbs => vec![split],
        ReadOneByOne(_) => vec![join, split],
        LeftOut(_) if !given.join && !given.split => vec![vec![parameters]],
        NoSuchField(.., fields) | FieldTwice(_, fields) | UnreadField(_, fields) => each(fields),
        Wrapped(.., fields) | NotAList(_, fields) => [vec![join, split], each(fields)].concat(),
        GroupsOrColumns(_, fields) => [vec![split], each(fields), vec![join]].concat(),
        ReadAsOne(.., fields) => [vec![split], each(fields)].concat(),
        Choose(_, fields) => [vec![split, join], each(fields), vec![vec![other_radix]]].concat(),
        _ => Vec::new(),
    };
    choices.iter_mut().for_each(Vec::dedup);
    choices
}

/// The options as they are typed in a shell, unless a name is too odd for that.
fn typed(way: &Reading) -> Option<String> {
    let flags = ["--hex", "--join", "--split", "--parameters"];
    let flags = zip(flags, [way.hex, way.join, way.split, way.parameters]);
    let mut words = Vec::from_iter(flags.filter_map(|(flag, is_on)| is_on.then_some(flag.into())));
    let is_plain = |c: char| c.is_alphanumeric() || "._-".contains(c);
    words.extend(match way.field() {
        Some(name) if Excerpt::of(name).0 != name || name.is_empty() => return None,
        Some(name) if name.starts_with('-') => return None,
        Some(name) if name.chars().all(is_plain) => Some(format!("--field {name}")),
        Some(name) => Some(format!("--field '{name}'")),
        None => words.is_empty().then(|| "no option".to_owned()),
    });
    Some(words.join(" "))
}
