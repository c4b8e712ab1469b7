//! What the reader has to say: why it refuses, warns or notes, and where.

use std::fmt;

use super::limits;

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a number or a whole file is refused. Its text names the place, and is safe to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(pub(super) Box<Message>);

/// Notes and warnings have this form too.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Message {
    pub(super) line: Option<usize>,
    /// In characters, from 1.
    pub(super) column: usize,
    pub(super) is_warning: bool,
    pub(super) problem: Problem,
    /// What other options were found to give.
    pub(super) advice: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.0.line, self.0.column) {
            _ if matches!(self.0.problem, Problem::Wrapped(..)) => {}
            (None, 1) => {}
            (None, column) => write!(f, "column {column}: ")?,
            (Some(line), 1) => write!(f, "line {line}: ")?,
            (Some(line), column) => write!(f, "line {line}, column {column}: ")?,
        }
        let label = if self.0.is_warning { "warning: " } else { "" };
        write!(f, "{label}{}{}", self.0.problem, self.0.advice)
    }
}

impl std::error::Error for Error {}

impl From<Problem> for Error {
    fn from(problem: Problem) -> Self {
        problem.at_column(1)
    }
}

impl Problem {
    pub(super) const TOO_MANY: Self = Self::TooMany(limits::LINES, "lines or numbers");

    pub(super) fn at_column(self, column: usize) -> Error {
        Error(Box::new(Message {
            line: None,
            column,
            is_warning: false,
            problem: self,
            advice: String::new(),
        }))
    }

    pub(super) fn on_line(self, line: usize) -> Error {
        let mut error = Error::from(self);
        error.0.line = Some(line);
        error
    }
}

/// The notes and warnings about a text. Past the limit they are only counted.
#[derive(Debug, Default)]
pub(super) struct Remarks {
    pub(super) shown: Vec<Error>,
    pub(super) notes: usize,
    pub(super) warnings: usize,
}

impl Remarks {
    pub(super) fn note(&mut self, line: usize, problem: Problem) {
        self.notes += 1;
        if self.notes <= limits::MESSAGES {
            self.shown.push(problem.on_line(line));
        }
    }

    pub(super) fn warn(&mut self, line: usize, problem: Problem) {
        self.warnings += 1;
        if self.warnings <= limits::MESSAGES {
            self.shown.push_mut(problem.on_line(line)).0.is_warning = true;
        }
    }
}

/// Text from the user, cut short, with everything unprintable escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Excerpt(pub(super) String);

impl Excerpt {
    pub(super) fn of(text: &str) -> Self {
        let start = &text[..text.floor_char_boundary(limits::EXCERPT)];
        let end = if start.len() < text.len() { "..." } else { "" };
        Self(format!("{}{end}", start.escape_debug()))
    }
}

impl fmt::Display for Excerpt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0)
    }
}

/// What `--field` could take, each once, and with a column's name beside its number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Fields(pub(super) Vec<(String, Excerpt)>);

impl Fields {
    pub(super) fn add(&mut self, field: &str, name: &str) {
        let field = &field[..field.floor_char_boundary(2 * limits::EXCERPT)];
        if self.0.len() <= limits::FIELDS && self.0.iter().all(|(known, _)| known != field) {
            self.0.push((field.to_owned(), Excerpt::of(name)));
        }
    }

    pub(super) fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut fields = Self::default();
        names.into_iter().for_each(|name| fields.add(name, ""));
        fields
    }

    pub(super) fn of_columns<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let columns = (1..=limits::FIELDS + 1).map(|number| number.to_string());
        Self(columns.zip(names.map(Excerpt::of)).collect())
    }
}

impl fmt::Display for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |(field, name): &(String, Excerpt)| match field.parse::<usize>() {
            Ok(_) if name.0.is_empty() => field.clone(),
            Ok(_) => format!("{field} or {name}"),
            Err(_) => Excerpt::of(field).to_string(),
        };
        let shown = Vec::from_iter(self.0.iter().take(limits::FIELDS).map(show)).join(", ");
        match self.0.len() {
            0 => f.write_str("it has no fields"),
            1..=limits::FIELDS => write!(f, "the fields are {shown}"),
            _ => write!(f, "the first fields are {shown}"),
        }
    }
}

/// None of these suggests an option. That is for `advice`, which has tried it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Problem {
    // Digits.
    #[error("{0} is not a number")]
    NotANumber(Excerpt),
    #[error("{0} is not a decimal number; hexadecimal starts with 0x, as in 0x{hex}", hex = .0.0)]
    BareHex(Excerpt),
    #[error("these digits could be hexadecimal or decimal")]
    HexOrDecimal,
    #[error("the label says that these digits are in base {0}")]
    OtherBase(u8),
    #[error("{0} has a decimal point; write a whole number, without dots")]
    Fraction(Excerpt),
    #[error("{0} is scientific notation, which spreadsheets round; write every digit")]
    Rounded(Excerpt),
    #[error("{0} is not in groups of three digits; write one number without separators")]
    Groups(Excerpt),
    #[error("{0} is a spreadsheet's error value or an empty cell, so a number is missing")]
    MissingValue(Excerpt),
    #[error("{0} is a float of 2^53 or more, so it may have been rounded; export it as text")]
    LargeFloat(Excerpt),
    #[error("{0} looks like a date; if it is a formula, put spaces around each operator")]
    Date(Excerpt),
    #[error("a leading 0 may mean octal here; write the number in decimal, or with 0o")]
    Octal,
    #[error("this secret is not written as a number")]
    BadSecret,
    #[error("among hexadecimal numbers, this exponent could be decimal or hexadecimal")]
    HexExponent,
    #[error("this is not UTF-8 or UTF-16 text; save it as UTF-8")]
    Encoding,

    // Expressions.
    #[error("the character {0} has no meaning in a number")]
    Character(Excerpt),
    #[error("expected {0}, found {1}")]
    Unexpected(&'static str, Excerpt),
    #[error("expected {0}, but the text ends")]
    Unfinished(&'static str),
    #[error("{0} can be read in two ways here; add parentheses")]
    Precedence(Excerpt),
    #[error("plus and minus together stand for two numbers; write each on its own line")]
    BothSigns,
    #[error("\"#\" after a space could start a comment or be a primorial; remove one of the two")]
    CommentOrPrimorial,
    #[error("the text is nested more than {} deep", limits::DEPTH)]
    TooDeep,
    #[error("the text of one number is longer than {} bytes", limits::NUMBER_BYTES)]
    TooLong,
    #[error("the division is not exact")]
    Inexact,
    #[error("division by zero")]
    DivisionByZero,
    #[error("{0} is not a whole number")]
    Undefined(&'static str),
    #[error("the value is too large: the limit is {} bits", limits::NUMBER_BITS)]
    TooLarge,
    #[error("the expression takes too much arithmetic; write its value instead")]
    TooMuchWork,
    #[error("{0} is neither prime nor composite; n must be at least 2")]
    BelowTwo(u8),
    #[error("the number is negative, so neither prime nor composite; n must be at least 2")]
    Negative,

    // Files.
    #[error("{0}")]
    Unreadable(String),
    #[error("this is binary data, and not DH, DSA or EC parameters in DER; save it as text or CSV")]
    Binary,
    #[error("this is {0}, and not a list of numbers")]
    NotAList(&'static str, Fields),
    #[error("the input is longer than the limit of {} MiB; divide it", limits::FILE_BYTES >> 20)]
    FileTooLong,
    #[error("the input has more than {0} {1}; divide it")]
    TooMany(usize, &'static str),
    #[error("the numbers have too many digits in all, or take too much arithmetic; divide them")]
    FileTooMuchWork,
    #[error("no number was found")]
    Empty,
    #[error("expected one number, found {0}")]
    NotOne(usize),

    // Two readings.
    #[error("this is {0}, and can be read in several ways; {1}")]
    Choose(&'static str, Fields),
    #[error("there is no field {0} in {1}; {2}")]
    NoSuchField(Excerpt, &'static str, Fields),
    #[error("several columns are called {0}; {1}")]
    FieldTwice(Excerpt, Fields),
    #[error("this value stands under the name {0}, but not in a form that is read")]
    UnreadField(Excerpt, Fields),
    #[error("this is {0} with several numbers, which cannot be joined")]
    CannotJoin(&'static str),
    #[error("lines {0} to {1} could be one wrapped number, or several")]
    Wrapped(usize, usize, Fields),
    #[error(
        "{0} could be one number in groups of three, or several; if one, remove the separators"
    )]
    GroupsOrColumns(Excerpt, Fields),
    #[error("this could be the rest of the block above; start each number with a name, as \"p =\"")]
    BlockOrBlocks,
    #[error("these look like the limbs of one number; if so, write their sum: LOW + HIGH * 2^64")]
    Limbs,
    #[error("the code reads these bytes least significant first; write them the other way round")]
    LittleEndian,
    #[error("\"+\" could add these rows or join them; put a sum on one line, or remove the \"+\"")]
    SumOrJoin,
    #[error("commas part both members and groups of digits here; remove those within numbers")]
    CommasInVector,

    // Damage.
    #[error("the line ends with \"{0}\", but the number does not go on: it is cut short")]
    CutShort(char),
    #[error("{0} is not part of one number; keep only the number's own rows")]
    NotARow(Excerpt),
    #[error("{0} is not 8-digit hex groups, so where the block starts or ends is unclear")]
    BrokenBlock(Excerpt),
    #[error("this number stands beside {0}; keep each kind in a file of its own")]
    Mixed(&'static str),
    #[error("the table has {0} columns, but this row has {1}, so its cells may be out of place")]
    Ragged(usize, usize),
    #[error("the last number of this row seems to go on below; put it on one line")]
    WrappedCell,
    #[error("the number may start at the end of {0}; start a new line at its first digit")]
    InSentence(Excerpt),
    #[error("a quote in this row is never closed")]
    OpenQuote,
    #[error("{0} is not a line of an OpenSSH moduli file, which has seven fields, the last in hex")]
    NotAModulus(Excerpt),
    #[error("the number has {0} bits, but its stated size is {1}: it is damaged or cut short")]
    WrongSize(u64, u64),
    #[error("the {0} is damaged: {1}")]
    Damaged(&'static str, String),

    // Parameters.
    #[error("this openssl text does not show the number's digits; for a named group, use its PEM")]
    NoDigits,
    #[error("the curve is only named; write it out with `openssl ecparam -param_enc explicit`")]
    NamedCurve,
    #[error("the number shown here is not in any PEM block of parameters in the file")]
    TextDiffers,
    #[error("the PEM block is {0}, and not DH, DSA or EC PARAMETERS{1}")]
    PemLabel(Excerpt, &'static str),

    // Only warnings and notes.
    #[error("{0}{1} may be a power that lost its superscript; if so, write {0}^{1}")]
    LostSuperscript(&'static str, String),
    #[error("only zeros follow the first {0} digits, as if a spreadsheet had rounded them")]
    Zeros(usize),
    #[error("the rows down to line {0} were read one by one, but could be one wrapped number")]
    ReadOneByOne(usize),
    #[error("read {0} as one number, but it could be {1}")]
    ReadAsOne(Excerpt, String, Fields),
    #[error("skipped {0} {1}")]
    Skipped(&'static str, Excerpt),
    #[error("1 other number{0} was not read")]
    UnreadOne(String),
    #[error("{0} other numbers{1} were not read, from here to line {2}")]
    Unread(usize, String, usize),
    #[error("{0} was left out, although the parameters claim that it is prime too")]
    LeftOut(String),
    #[error("read only the digits in quotes, and did not run {0}")]
    NotRun(Excerpt),
    #[error("{0}")]
    Remark(&'static str),
}
