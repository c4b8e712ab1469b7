//! Finds one number that was wrapped over several rows, and that now looks like a list.
//!
//! It is refused where the signs are clear. Otherwise the rows are read, with a warning.

use super::fermat::Fermat;
use crate::input::error::{Fields, Problem, Remarks, Result};
use crate::input::limits::DOUBT_DIGITS;
use crate::input::number::literal::{SEPARATORS, is_decimal, is_hex, without_prefix};
use crate::input::reading::Radix;
use crate::input::rows::{Row, Sheet};
use crate::input::words::{self, QUOTES};

/// Editors and mail programs wrap at a column between these two.
const MARGIN: usize = 48;
const WIDEST: usize = 320;

/// A row of digits.
struct Line<'a> {
    row: &'a Row<'a>,
    above: Option<&'a Row<'a>>,
    digits: String,
    has_prefix: bool,
    /// Whether it is a string in a program, as against a cell that a spreadsheet quoted.
    is_string: bool,
}

fn line<'a>(row: &'a Row, above: Option<&'a Row>) -> Option<Line<'a>> {
    let mut text = row.value;
    if text.contains(['"', '`']) || (text.starts_with(['\'', '(', '+']) && text.contains('\'')) {
        let digits = |part: &&str| part.bytes().filter(u8::is_ascii_hexdigit).count();
        text = text.split(QUOTES).max_by_key(digits)?;
    }
    let is_cell = |cell: &str| cell.starts_with('"') && cell.len() == text.len() + 2;
    let is_string = text != row.value && !is_cell(row.whole.trim_end());
    let bare = without_prefix(text).unwrap_or(text);
    let groups = bare.trim_matches(SEPARATORS).split(SEPARATORS);
    // Groups of one size, unlike the cells of a table.
    let (count, size) = (groups.clone().count(), groups.clone().map(str::len).max()?);
    let mut inner = groups.clone().take(count - 1).skip(1);
    let is_even = count == 1 || (size <= 10 && inner.all(|group| group.len() == size));
    let is_member = row.code.strip_suffix([',', ';']).is_some_and(is_cell)
        || (count == 1 && size > 3 && text.ends_with(','));
    // The row under a backslash is known to be the end of a number.
    let is_end = !is_string && above.is_some_and(|above| above.text().ends_with('\\'));
    (is_even && !is_member && !is_end && groups.clone().all(is_hex)).then(|| Line {
        row,
        above,
        digits: groups.collect(),
        has_prefix: bare != text,
        is_string,
    })
}

pub(super) fn check(sheet: &Sheet, fermat: &Fermat, remarks: &mut Remarks) -> Result<()> {
    let (rows, reading) = (&sheet.rows, sheet.reading);
    // With a name to read, only the rows under it count.
    let is_all = !rows.iter().any(|row| row.is_named(reading));
    let (mut counts, mut lines) = (is_all, Vec::new());
    for (index, row) in rows.iter().enumerate() {
        counts = is_all || row.is_named(reading) || (counts && row.name.is_none());
        lines.extend(line(row, rows[..index].last()).filter(|_| counts));
    }
    let is_rest = |line: &Line, next: &Line| {
        let is_next = next.above.is_some_and(|above| above.line == line.row.line);
        is_next && next.row.name.is_none() && !next.has_prefix
    };
    for run in lines.chunk_by(|line, next| is_rest(line, next) && next.row.follows) {
        let (block, first) = (Block::new(run, reading.hex), &run[0]);
        let is_bare = first.row.follows && first.row.name.is_none();
        if let Some(above) = first.above.filter(|_| is_bare)
            && block.is_wide(first)
            && words::runs_into_digits(above.text())
            && !fermat.passes([&first.digits], block.radix)
        {
            return Err(above.refuse(Problem::InSentence));
        }
        let mut one = (block.is_wide(first) && block.is_prime_only_whole(fermat)).then_some(run);
        let (mut rest, mut has_prime) = (run, false);
        while rest.len() > 1 && one.is_none() {
            let part = Block::new(&rest[..block_length(rest)], reading.hex);
            let is_alone = part.lines.len() == run.len();
            let is_one = part.is_clearly_one(is_alone, reading.hex, fermat);
            one = is_one.then_some(part.lines);
            has_prime |= part.is_flush && part.width >= 8 && part.is_prime_only_whole(fermat);
            rest = &rest[part.lines.len()..];
        }
        if let Some([first, .., last]) = one {
            let names = rows.iter().filter_map(|row| row.name.filter(|_| is_all));
            return Err(Problem::Wrapped(first.row.line, last.row.line, Fields::of(names)).into());
        }
        let may_be_cut =
            |line: &&Line| block.is_wide(line) && (block.is_flush || line.digits.len() <= WIDEST);
        let cut = block.full.iter().filter(may_be_cut);
        if has_prime || !fermat.passes(cut.map(|line| &line.digits), block.radix) {
            block.warn(remarks);
        }
    }
    // Blank lines part numbers, but text from a PDF may have one under every row.
    let is_spaced = |line: &Line, next: &Line| next.row.line == line.row.line + 2;
    for run in lines.chunk_by(|line, next| is_rest(line, next) && is_spaced(line, next)) {
        let block = Block::new(run, reading.hex);
        if block.is_wide(&run[0]) && block.is_prime_only_whole(fermat) {
            block.warn(remarks);
        }
    }
    Ok(())
}

/// How many rows have about the width of the first, with one shorter row to end them.
fn block_length(lines: &[Line]) -> usize {
    let mut widths = lines.iter().map(|line| line.digits.len());
    // A name takes some of the first row.
    let counted = 1 + usize::from(lines[0].row.name.is_some());
    let width = widths.clone().take(counted).max().unwrap_or(0);
    let is_full = |other: &usize| other.abs_diff(width) <= width / 4;
    let full = 1 + widths.clone().skip(1).take_while(is_full).count();
    full + usize::from(widths.nth(full).is_some_and(|last| last < width))
}

/// Rows that may be one number.
struct Block<'a> {
    lines: &'a [Line<'a>],
    /// All but the last, which may be short.
    full: &'a [Line<'a>],
    width: usize,
    is_flush: bool,
    radix: Radix,
}

fn has_bare_letters(line: &&Line) -> bool {
    !line.has_prefix && !is_decimal(&line.digits)
}

impl<'a> Block<'a> {
    fn new(lines: &'a [Line<'a>], is_hex: bool) -> Self {
        let (width, (full, last)) = (lines[0].digits.len(), lines.split_at(lines.len() - 1));
        let is_hex = is_hex || lines[0].has_prefix || lines.iter().any(|x| has_bare_letters(&x));
        let is_flush = full.iter().all(|line| line.digits.len() == width);
        Self {
            lines,
            full,
            width,
            is_flush: is_flush && last[0].digits.len() <= width,
            radix: if is_hex { Radix::Hex } else { Radix::Decimal },
        }
    }

    /// Whether a row has more than 64 bits. Lists of smaller numbers are common.
    fn is_wide(&self, line: &Line) -> bool {
        line.digits.len() > if self.radix == Radix::Hex { 16 } else { 20 }
    }

    fn is_prime_only_whole(&self, fermat: &Fermat) -> bool {
        let rows = self.lines.iter().map(|line| &line.digits);
        let digits = rows.clone().flat_map(|digits| digits.chars());
        let whole = String::from_iter(digits.take(DOUBT_DIGITS + 1));
        self.lines.len() > 1
            && fermat.passes([whole], self.radix)
            && !fermat.passes(rows, self.radix)
    }

    /// `is_alone` says that no other row of digits touches the block.
    fn is_clearly_one(&self, is_alone: bool, is_hex: bool, fermat: &Fermat) -> bool {
        let (first, full, width) = (&self.lines[0], self.full, self.width);
        let (is_wide, is_flush) = (self.is_wide(first), self.is_flush);
        let is_string = self.lines.iter().any(|line| line.is_string);
        if full.is_empty() || width > WIDEST || !(is_wide || is_string || (is_flush && width >= 8))
        {
            return false;
        }
        let has_composite = !fermat.passes(full.iter().map(|line| &line.digits), self.radix);
        let is_even = |line: &Line| line.digits.ends_with(|c| "02468aceACE".contains(c));
        let ends_short = is_flush && full.len() > 1 && self.lines[full.len()].digits.len() < width;
        let is_at_margin = is_alone && is_flush && first.row.text().len() >= MARGIN;
        let with_letters = self.lines.iter().filter(has_bare_letters).count();
        let needs_hex = !is_hex && with_letters > if is_wide { 0 } else { 1 };
        let signs = [
            // A program's strings, or rows under a name.
            has_composite && (is_string || (is_wide && first.row.name.is_some())),
            // Read one by one, only the rows without letters would get through.
            needs_hex && (has_composite || (is_wide && first.has_prefix)),
            // A prime in narrow rows, or among other numbers.
            ends_short && self.is_prime_only_whole(fermat),
            // Nobody lists even numbers of one length.
            is_at_margin && full.iter().any(is_even) && (is_hex || ends_short),
            // An RFC's block, with one group a row.
            is_alone && is_flush && is_hex && first.row.code.len() == 8 && first.row.indent() > 0,
        ];
        signs.contains(&true)
    }

    fn warn(&self, remarks: &mut Remarks) {
        let last = self.lines[self.full.len()].row.line;
        remarks.warn(self.lines[0].row.line, Problem::ReadOneByOne(last));
    }
}
