//! The canonical form of a code: a list of polynomials that are kept, and shown, as products.

use crate::control::Control;
use crate::error::Result;
use crate::fault::{Outcome, counted};
use crate::field::Field;
use crate::hitting::CanonicalForm;
use crate::page::{Page, Preview, Screen};
use crate::poly::Ring;
use crate::render::export::{latex, preview_formulas};
use crate::render::{describe, formula, headed_list};
use crate::value::stored::{Reader, Writer};
use crate::value::{Kind, List, Listing, Look, Tag, TextWriter, Value};
use std::sync::Arc;

/// The list of the products, if each can be multiplied out.
pub fn canonical_form(form: CanonicalForm, control: &Control) -> Outcome<Value> {
    for product in form.products() {
        product.reserve(control)?;
    }
    Ok(Value::List(List::Shown(Arc::new(form))))
}

impl Listing for CanonicalForm {
    fn len(&self) -> usize {
        self.products().len()
    }

    fn get(&self, index: usize) -> Value {
        let unlimited = Control::default().with_max_memory(u64::MAX);
        let product = self.products()[index].polynomial(&unlimited);
        product.expect("only its control stops a product").into()
    }

    fn items(&self) -> Option<&[Value]> {
        None
    }

    fn field(&self) -> Option<Field> {
        Some(self.points.field.clone())
    }
}

impl Look for CanonicalForm {
    fn kind(&self) -> Kind {
        Kind::CanonicalForm
    }

    fn home_ring(&self) -> Option<Ring> {
        Some(self.points.polynomial_ring())
    }

    fn write(&self, out: &mut TextWriter) -> Result<()> {
        out.call("canonical_form", [self.points.clone().into()])
    }

    fn session_format(&self) -> usize {
        2
    }

    fn store(&self, out: &mut Writer) -> Outcome<()> {
        out.tag(Tag::CanonicalForm).points(&self.points)?;
        out.list(self.products(), |out, product| {
            out.count(product.factors().len());
            for (variable, is_plain) in product.factors() {
                out.count(variable);
                out.flag(is_plain);
            }
        });
        Ok(())
    }

    fn display(&self, screen: Screen, first_number: usize, _: &Control) -> Outcome<Page> {
        let products = self.products();
        let size = counted(products.len(), "product");
        let heading = format!("Canonical form of {}: {size}", describe(&self.points));
        headed_list(heading, products.len(), first_number, screen, |row, room| {
            let size = counted(products[row].factors().len(), "factor");
            Ok(formula(products[row].to_string(), &size, false, room))
        })
    }

    fn preview(&self, _: usize, _: &Control) -> Outcome<Option<Preview>> {
        let row = |at: usize| preview_formulas::member(&self.products()[at].to_string());
        Ok(preview_formulas::of_rows(&preview_formulas::members(self.products().len(), row)))
    }

    fn latex(&self, _: &Control) -> Outcome<Option<String>> {
        let row =
            |(number, product)| format!("f_{{{number}}} &= {}", latex::math(&format!("{product}")));
        let rows: Vec<_> = (1..).zip(self.products()).map(row).collect();
        Ok((!rows.is_empty()).then(|| latex::align(&rows)))
    }
}

pub fn restore(reader: &mut Reader) -> Outcome<Value> {
    let points = reader.points()?;
    let factor = |reader: &mut Reader| Ok((reader.cursor.count()?, reader.cursor.flag()?));
    let products = reader.list(|reader| reader.list(factor))?;
    canonical_form(CanonicalForm::restored(points, products)?, reader.control)
}
