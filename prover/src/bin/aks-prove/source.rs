//! Gets the numbers: from the argument, standard input or files.

use std::io::{self, Read};
use std::path::Path;

use aks_cli::console::{self, STANDARD_INPUT, escape_path, input_name, say};
use aks_cli::foreign;
use aks_cli::input::{self, Claim, Decoder, Entry, Number, Reading};

use crate::arguments::Arguments;
use crate::item::{self, Item};
use crate::trouble::Trouble;

/// Enough to recognise a certificate of PARI's, which starts with four numbers, even in UTF-16.
const START_BYTES: u64 = 256 << 10;

/// Everything is read, and any notes are shown, before any proving starts.
pub(crate) fn read(arguments: &Arguments) -> Result<Vec<Item>, Trouble> {
    let least = if arguments.safe {
        Claim::SafePrime
    } else {
        Claim::Prime
    };
    let item = |mut entry: Entry, file| {
        entry.claim = entry.claim.max(least);
        Item::new(entry, file)
    };
    if let Some(text) = &arguments.number {
        return Ok(vec![item(read_argument(text, arguments)?.into(), None)]);
    }
    let mut items = Vec::new();
    for (path, found) in console::input_files(&arguments.files) {
        found.map_err(unreadable(&path))?;
        let (entries, file) = (read_file(&path, &arguments.reading)?, Some(path.into()));
        items.extend(entries.into_iter().map(|entry| item(entry, file.clone())));
    }
    item::join_repeats(&mut items);
    Ok(items)
}

fn read_argument(text: &str, arguments: &Arguments) -> Result<Number, Trouble> {
    if !arguments.surplus.is_empty() {
        return Err(Trouble::Input(format!(
            "expected one number, found {} arguments; put an expression in double quotes, \
             or give several numbers with --file",
            1 + arguments.surplus.len()
        )));
    }
    if text == "-" {
        let reading = &arguments.reading;
        let number = input::read_number(open(Path::new(text), reading)?, reading)
            .map_err(|error| Trouble::Input(format!("{STANDARD_INPUT}: {error}")))?;
        show(STANDARD_INPUT, &number.notes);
        return Ok(number);
    }
    let number = input::parse_number(text, &arguments.reading).map_err(|error| {
        Trouble::Input(if Path::new(text).exists() {
            let name = escape_path(Path::new(text));
            format!("{name} is a file, not a number; to prove what is in it, use --file")
        } else {
            error.to_string()
        })
    })?;
    number.notes.iter().for_each(|note| say(note));
    Ok(number)
}

fn read_file(path: &Path, reading: &Reading) -> Result<Vec<Entry>, Trouble> {
    let name = input_name(path);
    let numbers = input::read_numbers(open(path, reading)?, reading)
        .map_err(|error| Trouble::Input(format!("{name}: {error} (nothing was proved)")))?;
    show(&name, &numbers.notes);
    Ok(numbers.entries)
}

/// Refuses another program's certificate, which could pass for a list of numbers, unless the user
/// has said how to read the text.
fn open(path: &Path, reading: &Reading) -> Result<impl Read + use<>, Trouble> {
    let mut file = console::open_input(path).map_err(unreadable(path))?;
    let (mut start, mut text) = (Vec::new(), Vec::new());
    let read = file.by_ref().take(START_BYTES).read_to_end(&mut start);
    let is_whole = read.map_err(unreadable(path))? < START_BYTES as usize;
    // The reader will report any damage.
    Decoder::new(&start[..]).read_to_end(&mut text).ok();
    let is_chosen = reading.split || reading.join || reading.field.is_some();
    if !is_chosen && let Some(format) = foreign::recognise(&text) {
        let (name, advice) = (input_name(path), format.advice());
        return Err(Trouble::Input(format!("{name}: {advice}")));
    }
    // A terminal would wait for a second end of the input.
    Ok(io::Cursor::new(start).chain(file.take(if is_whole { 0 } else { u64::MAX })))
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Trouble {
    move |cause| Trouble::Input(format!("cannot read {}: {cause}", input_name(path)))
}

fn show(name: &str, notes: &[String]) {
    for note in notes {
        say(&format!("{name}: {note}"));
    }
}
