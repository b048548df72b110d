//! Files that hold more than one table. The reader never picks one: it gives the range of each.

use super::survey::Survey;
use super::{Role, Roles};
use crate::fault::{Fault, Outcome, listed};
use crate::io::table::area::Area;
use crate::io::table::header::comments;
use crate::io::table::kinds::Kind;
use crate::io::table::request::{Request, Wanted};
use crate::io::table::sheet::{SPACES, Sheet};
use crate::message::Message;
use rustc_hash::FxHashSet;
use std::ops::Range;

/// More ranges would not fit a message.
const MOST_LISTED: usize = 20;

/// Rows that belong together, as positions in the rows that were looked at.
struct Block {
    header: Option<usize>,
    /// From the first row with a value to the last.
    values: Range<usize>,
}

struct Search<'a> {
    survey: &'a Survey<'a>,
    sheet: &'a Sheet,
    /// The rows of the sheet that are not blank or rules. `at` is a position in these.
    rows: &'a [usize],
}

/// The areas of the tables that stand one above the other. The blocks from the row `first_read` on
/// would be read, so they count however little they look like tables.
pub fn stacked(survey: &Survey, rows: &[usize], first_read: usize) -> Vec<Area> {
    let search = Search { survey, sheet: survey.sheet, rows };
    let counts =
        |block: &&Block| rows[block.values.end - 1] >= first_read || search.is_table(block);
    search.blocks().iter().filter(counts).map(|block| search.area(block)).collect()
}

/// The areas of the blocks that can only be tables.
pub fn sure_tables(survey: &Survey, rows: &[usize]) -> Vec<Area> {
    let search = Search { survey, sheet: survey.sheet, rows };
    let is_sure = |block: &&Block| search.is_table(block) && search.has_several_numbers(block);
    search.blocks().iter().filter(is_sure).map(|block| search.area(block)).collect()
}

impl Search<'_> {
    fn blocks(&self) -> Vec<Block> {
        let mut blocks: Vec<Block> = Vec::new();
        // Where the rows without values start that lead up to the row in hand.
        let mut words_from = 0;
        for at in 0..self.rows.len() {
            if !self.survey.has_datum(self.rows[at]) {
                continue;
            }
            let words = words_from..at;
            words_from = at + 1;
            let header = self.header_among(words.clone(), at);
            match blocks.last_mut() {
                Some(open) if !self.starts_anew(open, words, header) => open.values.end = at + 1,
                _ => blocks.push(Block { header, values: at..at + 1 }),
            }
        }
        blocks
    }

    fn filled(&self, at: usize) -> usize {
        self.survey.count_filled(self.rows[at])
    }

    /// The row among `words` that heads the row `below`: the last of the fullest, unless it is
    /// that of the units.
    fn header_among(&self, words: Range<usize>, below: usize) -> Option<usize> {
        let is_units = |at: usize| {
            at > words.start
                && super::units::units(self.survey, self.rows[at], self.rows[below]).is_some()
        };
        let candidates = words.clone().filter(|&at| !is_units(at));
        let candidates = candidates.filter(|&at| self.names_over(at, below, Kind::is_datum) > 0);
        let is_sentence = |at: usize| {
            self.sheet.separator == Some(SPACES) && self.filled(at) > self.filled(below)
        };
        candidates.max_by_key(|&at| (!is_sentence(at), self.filled(at)))
    }

    /// How many cells of a row stand over cells of some kinds.
    fn names_over(&self, at: usize, below: usize, is_meant: fn(Kind) -> bool) -> usize {
        let is_over_value = |&column: &usize| is_meant(self.survey.kind(self.rows[below], column));
        // R leaves out the name above the labels of the rows.
        let shift = self.sheet.width(self.rows[below]) == self.sheet.width(self.rows[at]) + 1
            && self.filled(at) > 1;
        let names = self.sheet.filled(self.rows[at]).map(|column| column + usize::from(shift));
        names.filter(is_over_value).count()
    }

    /// Whether a blank line, a comment or a rule stands right above the row.
    fn follows_gap(&self, at: usize) -> bool {
        self.sheet.has_gap(self.rows[at - 1], self.rows[at])
    }

    /// Whether the row after `words` starts another table than `open`.
    fn starts_anew(&self, open: &Block, words: Range<usize>, header: Option<usize>) -> bool {
        let at = words.end;
        let is_parted = (words.start..=at).any(|at| self.follows_gap(at));
        let Some(header) = header else { return is_parted && self.has_other_width(open, at) };
        let cells = |at: usize| self.sheet.row(self.rows[at]).filter(|cell| !cell.is_empty());
        if open.header.is_some_and(|own| cells(own).eq(cells(header))) {
            return true;
        }
        // Amid the data, `B,failed` and `lost,lost` are runs without a result.
        // Without a gap, words above levels are just more texts of their columns.
        let is_value = if is_parted { Kind::is_datum } else { |kind| kind == Kind::Number };
        let names = self.names_over(header, at, is_value);
        let are_distinct = cells(header).collect::<FxHashSet<_>>().len() == self.filled(header);
        let is_all_names = names == self.filled(header);
        let is_like_data = self.filled(header) == self.filled(open.values.end - 1)
            && self.survey.kinds(self.rows[at]).eq(self.survey.kinds(self.rows[open.values.start]));
        if is_parted {
            are_distinct && (names > 1 || is_all_names || !is_like_data)
        } else {
            let has_same_corner =
                open.header.is_some_and(|own| cells(own).next() == cells(header).next());
            are_distinct && names > 1 && (is_all_names || has_same_corner || !is_like_data)
        }
    }

    /// A header leaves room for shorter rows under it. Without one, all rows are equally wide.
    fn has_other_width(&self, open: &Block, at: usize) -> bool {
        let last_value = |at: usize| {
            let row = self.rows[at];
            (0..self.sheet.width(row)).rfind(|&column| self.survey.kind(row, column).is_datum())
        };
        let own = last_value(at);
        let is_lone = !(at + 1 < self.rows.len() && last_value(at + 1) == own);
        if is_lone || own == last_value(open.values.start) {
            return false;
        }
        match open.header {
            Some(header) => own >= Some(self.sheet.reach(self.rows[header])),
            None => true,
        }
    }

    /// Whether each row holds two numbers or more, and between spaces more numbers than words.
    fn has_several_numbers(&self, block: &Block) -> bool {
        block.values.clone().all(|at| {
            let numbers = self.survey.kinds(self.rows[at]).filter(|&kind| kind == Kind::Number);
            let numbers = numbers.count();
            numbers > 1 && (self.sheet.separator != Some(SPACES) || 2 * numbers > self.filled(at))
        })
    }

    /// Whether a block is more than the settings that an instrument writes above its data, such as
    /// `Operator,Bob` and `Run,12`.
    fn is_table(&self, block: &Block) -> bool {
        let first = block.values.start;
        let values = |at: usize| self.survey.kinds(self.rows[at]).filter(|kind| kind.is_datum());
        let is_bare = |at: usize| values(at).count() == self.filled(at);
        let is_rich = |at: usize| {
            let count = values(at).count();
            count > 1 && (self.sheet.separator != Some(SPACES) || 2 * count > self.filled(at))
        };
        let full_rows = block.values.clone().filter(|&at| is_bare(at) || is_rich(at)).count();
        let Some(header) = block.header else { return full_rows > 1 };
        let fits = |at: usize| self.filled(header) + usize::from(is_rich(at)) >= self.filled(at);
        if full_rows > 1 || (full_rows == 1 && fits(first)) {
            return true;
        }
        // Labels with one value each are a table only if all are alike, and a header is over them.
        let kinds = |at: usize| self.survey.kinds(self.rows[at]);
        let follows_setting =
            header > 0 && !self.follows_gap(header) && self.filled(header - 1) > 1;
        block.values.len() > 1
            && fits(first)
            && !follows_setting
            && !self.sheet.cell(self.rows[first], 0).ends_with([':', '='])
            && block.values.clone().all(|at| kinds(at).eq(kinds(first)))
    }

    fn area(&self, block: &Block) -> Area {
        let rows = &self.rows[block.header.unwrap_or(block.values.start)..block.values.end];
        area_of(self.sheet, rows, 0..usize::MAX).expect("a block has a value")
    }
}

/// The areas of tables whose later headers look like data or comments. Such a header holds numbers
/// and starts as the first one does, as `gene,0,10` may. Or it follows a gap and has a rule under it.
/// Or it is a comment with other names than the comment that heads the first table.
pub fn under_hidden_headers(survey: &Survey, roles: &Roles) -> Vec<Area> {
    let sheet = survey.sheet;
    let corner =
        roles.header.filter(|&row| survey.has_datum(row) && !survey.kind(row, 0).is_datum());
    let first_comment = comments::header(sheet, roles);
    let is_header = |row: usize| {
        let has_corner = corner.is_some_and(|header| sheet.cell(row, 0) == sheet.cell(header, 0));
        let is_underlined = || {
            roles.of_row[row + 1..].starts_with(&[Role::Rule, Role::Data])
                && sheet.break_before(row).is_some()
        };
        let has_other_names = first_comment.is_some_and(|first| {
            comments::names_above(sheet, row, row).is_some_and(|own| own.cells != first.cells)
        });
        (has_corner && survey.has_datum(row)) || is_underlined() || has_other_names
    };
    let area = |rows: &[usize]| {
        let area = area_of(sheet, rows, 0..usize::MAX)?;
        match first_comment.and(comments::names_above(sheet, rows[0], rows[0])) {
            Some(names) => Some(Area { lines: names.line..=*area.lines.end(), ..area }),
            None => (rows.len() > 1).then_some(area),
        }
    };
    let rows: Vec<_> = roles.header.iter().chain(&roles.data).copied().collect();
    let tables: Vec<_> = rows.chunk_by(|_, &below| !is_header(below)).collect();
    if tables.len() == 1 { Vec::new() } else { tables.into_iter().filter_map(area).collect() }
}

/// The least area around what some rows hold in some columns.
fn area_of(sheet: &Sheet, rows: &[usize], columns: Range<usize>) -> Option<Area> {
    let filled = |row: usize| sheet.filled(row).filter(|column| columns.contains(column));
    let top = *rows.iter().find(|&&row| filled(row).next().is_some())?;
    let bottom = *rows.iter().rfind(|&&row| filled(row).next().is_some())?;
    let left = rows.iter().filter_map(|&row| filled(row).next()).min()?;
    let mut right = rows.iter().filter_map(|&row| filled(row).last()).max()?;
    if right == 0 && sheet.separator.is_some() {
        // These lines may have a separator of their own, at which the range will be cut.
        let marks = sheet.cell(bottom, 0).matches(['\t', ';', '|', ',', ' ']);
        right = marks.count();
    }
    Some(Area {
        lines: sheet.line(top)..=sheet.last_line(bottom),
        columns: sheet.file_column(left)..=sheet.file_column(right),
    })
}

/// Looks for tables that stand side by side, with an empty column between them. `rows` are the
/// header and the data.
///
/// Such a column may also be a mere gutter. So tables of one height with different names are read
/// as one, with a warning. Listing the columns settles the matter.
pub fn side_by_side(survey: &Survey, rows: &[usize], request: Request) -> Outcome<Option<Fault>> {
    let sheet = survey.sheet;
    if matches!(request.columns, Wanted::Listed { .. }) {
        return Ok(None);
    }
    let is_used = |column: usize| rows.iter().any(|&row| sheet.is_filled(row, column));
    let used: Vec<_> = (0..sheet.width(rows[0])).filter(|&column| is_used(column)).collect();
    let groups: Vec<_> = used.chunk_by(|left, right| left + 1 == *right).collect();
    if groups.len() < 2 {
        return Ok(None);
    }
    let has_data =
        |&column: &usize| rows[1..].iter().any(|&row| survey.kind(row, column).is_datum());
    let groups: Vec<_> = groups.into_iter().filter(|group| group.iter().any(has_data)).collect();
    let area = |group: &&[usize]| area_of(sheet, rows, group[0]..group[0] + group.len());
    let areas: Vec<_> = groups.iter().filter_map(area).collect();
    if areas.len() < 2 {
        return Ok(None);
    }
    let names = groups.iter().copied().flatten().map(|&column| sheet.cell(rows[0], column));
    let names: Vec<_> = names.filter(|name| !name.is_empty()).collect();
    let may_be_one = areas.iter().all(|area| area.lines == areas[0].lines)
        && names.iter().collect::<FxHashSet<_>>().len() == names.len();
    if may_be_one || matches!(request.columns, Wanted::Undecided) {
        let reason = format!("{} are read as one table", ranges(sheet, &areas));
        return Ok(Some(sheet.flaw(reason).help(advice(sheet, &areas, request))));
    }
    Err(refusal(sheet, &areas, request))
}

/// The error for a file with several tables.
pub fn refusal(sheet: &Sheet, areas: &[Area], request: Request) -> Fault {
    let reason = format!("there are {} tables, at {}", areas.len(), ranges(sheet, areas));
    sheet.flaw(reason).help(advice(sheet, areas, request))
}

fn ranges(sheet: &Sheet, areas: &[Area]) -> String {
    let mut texts: Vec<_> = areas.iter().take(MOST_LISTED).map(|area| sheet.range(area)).collect();
    if areas.len() > MOST_LISTED {
        texts.push("more".into());
    }
    listed(&texts)
}

fn advice(sheet: &Sheet, areas: &[Area], request: Request) -> Message {
    let size = |area: &&Area| area.lines.end() - area.lines.start();
    let longest = areas.iter().rev().max_by_key(size).expect("there are several tables");
    let call = request.table_call(Some(&sheet.range(longest)));
    Message::from("choose one by its range, which ")
        .function("load")
        .words(" and ")
        .function("transitions")
        .words(" take after the columns:")
        .call(call)
}
