//! Rows such as `Total` or `Mean` at the end of a table.

use super::survey::Survey;
use crate::fault::{Fault, clipped, counted};
use crate::io::table::account::{Account, Certainty};
use crate::io::table::kinds::{Kind, is_one_of};
use crate::io::table::sheet::Form;

const TOTALS: [&str; 10] = [
    "total",
    "totals",
    "grand total",
    "subtotal",
    "sum",
    "sums",
    "summe",
    "gesamt",
    "overall",
    "Σ",
];
const STATISTICS: [&str; 16] = [
    "mean",
    "means",
    "average",
    "averages",
    "avg",
    "median",
    "mittelwert",
    "moyenne",
    "std",
    "stdev",
    "stddev",
    "std dev",
    "std. dev",
    "st. dev",
    "standard deviation",
    "variance",
];
/// These also name settings, genes and people.
const DOUBTFUL: [&str; 12] = [
    "min", "max", "minimum", "maximum", "range", "count", "all", "sd", "se", "sem", "var", "grand",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Label {
    Total,
    Statistic,
    /// A summary only among others, or in a column that has no labels otherwise.
    Doubtful,
}

impl Label {
    fn of(text: &str) -> Option<Self> {
        // Markdown puts stars around bold text.
        let text = text.trim_start_matches('*');
        if !text.starts_with(char::is_alphabetic) {
            return None;
        }
        let text = text.trim_end_matches([':', '.', '*', ' ']);
        if is_one_of(text, &TOTALS) {
            return Some(Self::Total);
        }
        if is_one_of(text, &STATISTICS) {
            return Some(Self::Statistic);
        }
        // `Total (n = 4)` is a summary, and `Total protein` is a measurement.
        let starts_like_one = text
            .split_once(' ')
            .is_some_and(|(first, _)| is_one_of(first, &TOTALS) || is_one_of(first, &STATISTICS));
        (starts_like_one || is_one_of(text, &DOUBTFUL)).then_some(Self::Doubtful)
    }
}

pub fn is_summary_label(text: &str) -> bool {
    Label::of(text).is_some()
}

/// A row whose label is that of a summary.
struct Labelled<'a> {
    label: Label,
    text: &'a str,
    column: usize,
}

/// The label is the row's name, or else its first filled cell.
fn labelled<'a>(survey: &Survey<'a>, row: usize) -> Option<Labelled<'a>> {
    let sheet = survey.sheet;
    let column = sheet.filled(row).next()?;
    let (text, form) = match sheet.row_name(row) {
        Some(name) => (name, Form::Bare),
        None => sheet.entry(row, column),
    };
    let label = Label::of(text)?;
    (form != Form::Literal && !survey.is_words(row)).then_some(Labelled { label, text, column })
}

/// How many of the last of `rows` are summaries of the others.
pub fn count(survey: &Survey, rows: &[usize]) -> usize {
    let block: Vec<_> = rows.iter().rev().map_while(|&row| labelled(survey, row)).collect();
    let others = &rows[..rows.len() - block.len()];
    let (Some(first), Some(&above)) = (block.last(), others.last()) else { return 0 };
    // A table of statistics alone has nothing that they could sum up.
    if survey.is_words(above) || (others.len() == 1 && survey.is_numbering(above)) {
        return 0;
    }
    // `average` between `poor` and `good` is a rating, which shows when it comes more than once.
    let recurs =
        |own: &Labelled| others.iter().any(|&row| survey.sheet.cell(row, own.column) == own.text);
    let is_sure = |own: &Labelled| match own.label {
        Label::Total => true,
        Label::Statistic => !recurs(own),
        Label::Doubtful => false,
    };
    let column_has_labels = survey.sheet.row_names.is_some()
        || !matches!(survey.kind(above, first.column), Kind::Number | Kind::Empty);
    if !column_has_labels || block.iter().any(is_sure) { block.len() } else { 0 }
}

pub fn report(survey: &Survey, summaries: &[usize], account: &mut Account) {
    /// More labels would not fit a line.
    const MOST_SHOWN: usize = 8;
    let labels: Vec<_> = summaries.iter().filter_map(|&row| labelled(survey, row)).collect();
    let shown: Vec<_> =
        labels.iter().take(MOST_SHOWN).map(|own| format!("{:?}", clipped(own.text, 30))).collect();
    let reason = match &shown[..] {
        [] => return,
        [one] => format!("the row {one} is taken for a summary, and skipped"),
        _ => format!("the rows {} are taken for summaries, and skipped", shown.join(", ")),
    };
    let warning = Fault::invalid(reason).help("give such a row another label if it is data");
    let lines = survey.sheet.lines(summaries);
    account.pass_over(survey.sheet, &lines, labels[0].column, Certainty::Doubtful, warning);
}

/// A warning about the first row of `data` that may be a summary all the same. Its label may stand
/// in any column.
pub fn kept_warning(survey: &Survey, data: &[usize]) -> Option<Fault> {
    /// So few rows under a summary may be summaries too.
    const FEW: usize = 8;
    let sheet = survey.sheet;
    data.iter().enumerate().find_map(|(at, &row)| {
        let later = data.len() - at - 1;
        let inner = |column: usize| {
            let (text, form) = sheet.entry(row, column);
            let label = Label::of(text).filter(|_| form != Form::Literal)?;
            let is_sure = label == Label::Total || (label == Label::Statistic && later == 0);
            (is_sure && survey.has(row, Kind::Number)).then_some(Labelled { label, text, column })
        };
        let first = labelled(survey, row).filter(|own| own.label != Label::Doubtful || later == 0);
        let own = first.or_else(|| sheet.filled(row).skip(1).find_map(inner))?;
        let mut reason = format!("the row {:?} is read as data", clipped(own.text, 30));
        if (1..=FEW).contains(&later) {
            reason += &format!(", like the {} under it", counted(later, "row"));
        }
        Some(sheet.fault(row, own.column, reason).help("remove it if it is a summary"))
    })
}

#[test]
fn summaries_are_told_from_labels() {
    let field = crate::field::Field::rationals();
    for (lines, expected) in [
        ("run,y\nA,1\nB,2\nTOTAL:,3", 1),
        ("run,y\nA,1\nB,2\nMean,1.5\nSD,0.7\nMax,2", 3),
        ("x,y\n1,1\n2,2\nMax,2", 1),
        ("gene,y\nMYC,1\nMAX,2", 0),
        ("rating,y\naverage,1\ngood,3\naverage,2", 0),
        ("statistic,y\nmean,1\nstd,2", 0),
        ("Total,Mean\n1,2", 0),
    ] {
        let sheet = crate::io::table::sheet::Sheet::of(lines);
        let rows: Vec<_> = (0..sheet.height()).collect();
        assert_eq!(count(&Survey::new(&sheet, &field), &rows), expected, "{lines}");
    }
}
