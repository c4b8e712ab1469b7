//! Takes the wanted values from a tree, as its nodes go by.

use std::borrow::Cow;

use base64ct::{Base64UrlUnpadded, Encoding};

use crate::input::error::{Excerpt, Fields, Problem, Result};
use crate::input::number::literal::{self, is_decimal};
use crate::input::piece::{Container, Found, Piece, Role};
use crate::input::reading::is_same_name;
use crate::input::rows::{self, Sheet};
use crate::input::{limits, words};

/// The members of a JSON Web Key that are numbers in base64url. The first four are public.
const WEB_KEY: [&str; 12] = [
    "n", "e", "x", "y", "d", "p", "q", "dp", "dq", "qi", "r", "t",
];

/// Within a map, keys and values take turns.
pub(crate) enum Node<'a> {
    Map,
    Array,
    End,
    /// As it stands in the text, and as it reads without quotes and escapes.
    Scalar(&'a str, Cow<'a, str>),
}

pub(crate) type Visit<'a, 'b> = &'b mut dyn FnMut(Node<'a>) -> Result<()>;
type Parser<'a> = fn(&'a str, Visit<'a, '_>) -> Result<()>;

/// A map or an array that is open.
#[derive(Default)]
struct Level<'a> {
    is_map: bool,
    members: usize,
    /// That of the current member. In an array within an array, its position from 1.
    key: Option<String>,
    /// That key as it stands in the text.
    name: Option<&'a str>,
    /// Whether `--field` gives that key, or the end of the path to it.
    is_named: bool,
    /// The count of pieces before it.
    start: usize,
    is_web_key: bool,
}

#[derive(Default)]
struct Walker<'a> {
    levels: Vec<Level<'a>>,
    values: usize,
    found: Found<'a>,
    /// The keys of all values, and of those that are numbers.
    keys: Fields,
    fields: Fields,
}

pub(crate) fn read<'a>(sheet: &Sheet<'a>, kind: Container, parse: Parser<'a>) -> Result<Found<'a>> {
    let mut walker = Walker::default();
    parse(super::unfenced(sheet.text), &mut |node| {
        walker.visit(node, sheet)
    })?;
    let (mut found, fields, kind) = (walker.found, walker.fields, kind.name());
    let has_choice = walker.keys.0.len() > 1 && !sheet.reading.split;
    match sheet.reading.field().map(Excerpt::of) {
        Some(field) if found.pieces.is_empty() => Err(Problem::NoSuchField(field, kind, fields)),
        None if fields.0.is_empty() => Err(Problem::Empty),
        None if has_choice => Err(Problem::Choose(kind, fields)),
        _ => Ok(()),
    }?;
    // TOML's tables come in the order of their keys.
    found.pieces.sort_by_key(|piece| piece.sources[0].as_ptr());
    let (mut line, mut start) = (1, 0);
    for piece in &mut found.pieces {
        let end = words::offset(sheet.text, piece.sources[0]);
        line += rows::lines(&sheet.text[start..end]).count() - 1;
        (piece.line, start) = (line, end);
    }
    Ok(found)
}

impl<'a> Walker<'a> {
    fn visit(&mut self, node: Node<'a>, sheet: &Sheet) -> Result<()> {
        if let Node::End = node {
            if let Some(key) = self.levels.pop().filter(|level| level.is_web_key) {
                self.found.pieces[key.start..].iter_mut().for_each(decode);
            }
            return Ok(());
        }
        let mut is_key = false;
        if let Some(top) = self.levels.last_mut() {
            top.members += 1;
            is_key = top.is_map && top.members % 2 == 1;
        }
        if let [.., outer, row] = &self.levels[..]
            && !(outer.is_map || row.is_map)
        {
            self.set_key(row.members.to_string(), None, sheet);
        }
        self.values += usize::from(!is_key);
        match node {
            _ if self.values > limits::VALUES => {
                return Err(Problem::TooMany(limits::VALUES, "values").into());
            }
            Node::Scalar(name, key) if is_key => self.set_key(key.trim().into(), Some(name), sheet),
            Node::Scalar(source, text) => self.leaf(source, text.trim(), sheet)?,
            _ if self.levels.len() > limits::DEPTH => return Err(Problem::TooDeep.into()),
            _ => self.levels.push(Level {
                is_map: matches!(node, Node::Map),
                start: self.found.pieces.len(),
                ..Level::default()
            }),
        }
        Ok(())
    }

    fn set_key(&mut self, key: String, name: Option<&'a str>, sheet: &Sheet) {
        let (top, outer) = self.levels.split_last_mut().expect("a key is in a map");
        let outer = outer.iter().rev().filter_map(|level| level.key.as_ref());
        let is_path = sheet.reading.field().is_some_and(|field| {
            let mut path = [&key].into_iter().chain(outer);
            let is_next = |name| path.next().is_some_and(|key| is_same_name(key, name));
            field.rsplit('.').all(is_next)
        });
        top.is_named = is_path || sheet.reading.names(&key);
        top.is_web_key |= key == "kty";
        (top.key, top.name) = (Some(key), name.map(words::unquote));
    }

    fn leaf(&mut self, source: &'a str, text: &str, sheet: &Sheet) -> Result<()> {
        let (reading, root) = (sheet.reading, Level::default());
        let path = self.levels.iter().filter(|level| level.key.is_some());
        let last = path.clone().next_back().unwrap_or(&root);
        let key = last.key.as_deref().unwrap_or_default();
        let is_number =
            words::is_numeric(text, reading.radix()) || (last.is_web_key && WEB_KEY.contains(&key));
        self.keys.add(key, "");
        if is_number {
            self.fields.add(key, "");
        }
        let is_wanted = match reading.field() {
            Some(field) if is_number && !last.is_named && path.clone().any(|x| x.is_named) => {
                let path = Vec::from_iter(path.filter_map(|level| level.key.as_deref()));
                let line = rows::lines(&sheet.text[..words::offset(sheet.text, source)]).count();
                let fields = Fields::of([path.join(".").as_str()]);
                return Err(Problem::UnreadField(Excerpt::of(field), fields).on_line(line));
            }
            Some(_) => last.is_named,
            None if reading.split => is_number,
            None => self.keys.0.len() == 1,
        };
        // As in `{"hex": {"p": "700001"}}`.
        if is_wanted && self.found.labels.is_empty() {
            let mut outer = path.rev().skip(1).filter_map(|level| level.name);
            let label = outer.find(|name| literal::stated_base(name).is_some());
            self.found.labels.extend(label);
        }
        let piece = Piece::new(0, last.name, source, Role::Chosen);
        // YAML 1.1 and 1.2 disagree on it.
        let is_octal = !reading.hex && literal::may_be_octal(source);
        self.found.push(match text {
            _ if !is_wanted => return Ok(()),
            _ if is_octal => piece.with(Err(Problem::Octal)),
            text if text == words::unquote(source) => piece,
            text => piece.with(Ok(text.to_owned())),
        })
    }
}

/// Reads a member of a JSON Web Key. A number without quotes is taken at its word.
fn decode(piece: &mut Piece) {
    let (name, source) = (piece.name.unwrap_or_default(), piece.sources[0]);
    piece.is_secret = WEB_KEY[4..].contains(&name);
    if WEB_KEY.contains(&name) && !is_decimal(source) {
        let bytes = Base64UrlUnpadded::decode_vec(words::unquote(source).trim_end_matches('='));
        let bytes = bytes.map_err(|why| Problem::Damaged("JSON Web Key", why.to_string()).into());
        piece.text = bytes.map(|bytes| literal::of_bytes(&bytes).into());
    }
}
