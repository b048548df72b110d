//! A Betti table: a matrix that is laid out as Macaulay2 does, and saved as its call.

use crate::arith::{Scalar, Vector};
use crate::control::Control;
use crate::error::{Result, ensure};
use crate::fault::Outcome;
use crate::field::Field;
use crate::ideal::Ideal;
use crate::matrix::Matrix;
use crate::number::Number;
use crate::page::{Page, Role, Screen};
use crate::poly::Ring;
use crate::render::columns::aligned;
use crate::value::stored::{Reader, Writer};
use crate::value::{Kind, Look, MatrixValue, Tag, TextWriter, Value};
use std::sync::Arc;

#[derive(Debug)]
struct Betti {
    table: Arc<Matrix>,
    result: Arc<Ideal>,
}

/// The Betti table of a result for projective points.
pub fn betti(result: Arc<Ideal>, control: &Control) -> Outcome<Value> {
    let rows = result.betti(control)?;
    let counts = rows.iter().map(|row| row.iter().map(|&count| count as i64));
    Ok(value(Matrix::new(&Field::rationals(), counts)?, result))
}

fn value(table: Matrix, result: Arc<Ideal>) -> Value {
    let matrix = Arc::new(table);
    let look = Arc::new(Betti { table: matrix.clone(), result });
    Value::Matrix(MatrixValue { matrix, look: Some(look) })
}

impl Betti {
    /// The numbers of the columns, their totals, and then each row after its number, with a dot for 0.
    fn cells(&self) -> Vec<Vec<String>> {
        let table = &self.table;
        let columns = 0..table.width();
        let row = |label: &str, cell: &dyn Fn(usize) -> String| -> Vec<String> {
            std::iter::once(label.into()).chain(columns.clone().map(cell)).collect()
        };
        let total = |i| table.rows.iter().fold(Number::ZERO, |sum, row| &sum + row.get(i).code());
        let mut cells = vec![row("", &|i| i.to_string()), row("total:", &|i| total(i).to_string())];
        for (j, counts) in table.rows.iter().enumerate() {
            cells.push(row(&format!("{j}:"), &|i| match counts.get(i) {
                count if count.is_zero() => ".".into(),
                count => count.code().to_string(),
            }));
        }
        cells
    }
}

impl Look for Betti {
    fn kind(&self) -> Kind {
        Kind::Betti
    }

    fn home_ring(&self) -> Option<Ring> {
        self.result.home_ring()
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.all("betti(", [Value::object(self.result.clone())], ")")
    }

    fn session_format(&self) -> usize {
        2
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::Betti).matrix(&self.table)?;
        Ok(out.ideal(&self.result)?)
    }

    fn display(&self, screen: Screen, _: usize, _: &Control) -> Outcome<Page> {
        let cells = self.cells();
        Ok(aligned((cells.len(), cells[0].len()), screen.lower(1), |row, column| {
            let text = cells[row][column].clone();
            let is_count = row > 0 && column > 0 && text != ".";
            (if is_count { Role::Number } else { Role::Faint }, text)
        }))
    }

    fn latex(&self, _: &Control) -> Outcome<Option<String>> {
        let mut rows = Vec::new();
        for cells in self.cells() {
            rows.push(format!("\\text{{{}}} & {} \\\\\n", cells[0], cells[1..].join(" & ")));
        }
        rows.insert(2, "\\hline\n".into());
        let (columns, rows) = (self.table.width() + 1, rows.concat());
        Ok(Some(format!(
            "\\[\n\\begin{{array}}{{*{{{columns}}}{{r}}}}\n{rows}\\end{{array}}\n\\]\n"
        )))
    }
}

pub fn restore(reader: &mut Reader) -> Outcome<Value> {
    let table = reader.matrix()?;
    let result = reader.ideal()?;
    let is_count = |entry: Scalar| entry.code().to_usize().is_some();
    let is_sound = result.points().projective
        && table.field().is_rationals()
        && table.height() > 0
        && table.width() == result.points().dimension()
        && table.rows.iter().flat_map(Vector::iter).all(is_count);
    ensure(is_sound, || "a Betti table does not fit its points".into())?;
    Ok(value(table, result))
}
