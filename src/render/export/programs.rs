//! Complete programs for other algebra systems, which define the ring `R` and the polynomials `G`.

use super::capacity::Extent;
use super::memory::reserve;
use super::names::translate;
use super::system::System;
use crate::control::Control;
use crate::fault::{Fault, Outcome};
use crate::field::{Field, polynomial_text};
use crate::message::Message;
use crate::poly::{Family, FamilyText, OrderKind, Ring, TermOrder, Variables};
use crate::value::{List, Value, common_ring, polynomials_in};
use std::sync::Arc;

/// Roughly the memory that a term of a basis takes while its text is made.
const BYTES_PER_TERM: f64 = 80.0;
/// Likewise for an entry of an order's matrix.
const BYTES_PER_WEIGHT: f64 = 16.0;
/// Singular's own prime fields end here. Beyond it, a field is written as a ring of integers modulo p.
const SINGULAR_PRIME_BOUND: i64 = 1 << 31;
/// Singular builds extension fields only over smaller primes, and so does Macaulay2, which uses
/// Singular's library Factory for them and crashes on a larger one.
const EXTENSION_PRIME_BOUND: i64 = 1 << 29;
/// The most operands in a row. Python's compiler recurses on each, and gives up near 3,000.
const LONGEST_CHAIN: usize = 100;
/// Python refuses to convert integers of more than 4,300 decimal digits. This leaves a margin.
const PYTHON_DIGITS: usize = 4000;
/// Lifts that limit, since SymPy puts the prime in the name of a class, and the user will print G.
/// It comes too late for the program's own literals, which are hexadecimal instead.
const PYTHON_WITHOUT_LIMIT: &str = "import sys

if hasattr(sys, \"set_int_max_str_digits\"):
    sys.set_int_max_str_digits(0)

";

/// A ring and its polynomials, in names that the system accepts.
struct Program {
    field: Field,
    order: TermOrder,
    /// The variables, with commas between.
    variables: String,
    dimension: usize,
    /// The generator of an extension field and its modulus.
    extension: Option<(String, String)>,
    polynomials: Vec<String>,
}

fn family(value: &Value) -> Outcome<Arc<Family>> {
    let items = match value {
        Value::Object(object) if let Some(basis) = object.basis() => return Ok(basis.clone()),
        Value::List(List::Family(family)) => return Ok(family.clone()),
        Value::Points(_) => {
            return Err(value.is_not("a result or polynomials").help(
                Message::from("export ")
                    .example("ideal(pts)")
                    .words(", or the points as csv or json"),
            ));
        }
        _ => value.one_or_many(),
    };
    let ring = common_ring(&items)?.ok_or_else(|| value.is_not("a result or polynomials"))?;
    let polynomials = polynomials_in(&ring, &items)?;
    let reach = polynomials.iter().map(|polynomial| polynomial.reach()).max().unwrap_or(0);
    Ok(Family::of(&Ring { variables: ring.variables.closed(reach.max(1)), ..ring }, &polynomials)
        .into())
}

pub fn program(system: System, value: &Value, control: &Control) -> Outcome<String> {
    reserve(value, BYTES_PER_TERM, control)?;
    let family = family(value)?;
    let Ring { field, variables, order } = family.ring.clone();
    let dimension = variables.count().expect("a family's variables are closed");
    if system == System::Cocoa
        || !matches!(order.0, OrderKind::Lex | OrderKind::Tdinlex | OrderKind::Tdlex)
    {
        control.reserve(BYTES_PER_WEIGHT * dimension as f64 * dimension as f64, || {
            "the matrix of this order".into()
        })?;
    }
    let mut own: Vec<_> = variables.iter().map(String::from).collect();
    if let Some((generator, _)) = field.named_generator() {
        own.push(generator.into());
    }
    let mut names = translate(system, &own);
    let comment = system.comment_mark();
    let renamed = own.iter().zip(&names).filter(|(own, name)| own != name);
    let mut out: String =
        renamed.map(|(own, name)| format!("{comment} {name} stands for {own}\n")).collect();

    let mut extension = None;
    let mut spelled = field.clone();
    if let Some(modulus) = field.modulus() {
        let generator = names.pop().expect("the generator is the last name");
        spelled = field.renamed(&generator);
        let modulus = polynomial_text(modulus, &generator);
        extension = Some((generator, modulus));
    }
    let listed = names.join(", ");
    let variables = Variables::named(names);
    let writer = FamilyText::new(&family, &spelled, &variables);
    let mut polynomials = vec![String::new(); family.rows.len()];
    for (row, text) in polynomials.iter_mut().enumerate() {
        control.check()?;
        writer.write(text, row);
    }
    let program = Program { field, order, variables: listed, dimension, extension, polynomials };
    out += &match system {
        System::Singular => program.singular(&Extent::of(&family, dimension))?,
        System::Macaulay2 => program.macaulay2(&Extent::of(&family, dimension))?,
        System::Cocoa => program.cocoa(),
        System::Sympy => program.sympy()?,
    };
    Ok(out)
}

fn joined(row: &[i32]) -> String {
    row.iter().map(i32::to_string).collect::<Vec<_>>().join(", ")
}

impl Program {
    fn rows(&self) -> Vec<String> {
        self.order.to_matrix(self.dimension).iter().map(|row| joined(row)).collect()
    }

    fn matrix(&self) -> String {
        format!("[[{}]]", self.rows().join("], ["))
    }

    fn lacks(&self, system: &str) -> Fault {
        Fault::invalid(format!("{system} has no polynomial rings over {}", self.field))
    }

    fn below(&self, bound: i64) -> bool {
        self.field.characteristic() < bound.into()
    }

    fn members(&self, member: impl Fn(&str) -> String) -> String {
        self.polynomials
            .iter()
            .map(|text| format!("  {}", member(text)))
            .collect::<Vec<_>>()
            .join(",\n")
    }

    fn singular(&self, extent: &Extent) -> Outcome<String> {
        extent.check_singular()?;
        let mut blocks = match &self.order.0 {
            OrderKind::Lex => vec!["lp".into()],
            OrderKind::Tdinlex => vec!["dp".into()],
            OrderKind::Tdlex => vec!["Dp".into()],
            OrderKind::Weights(weights) => vec![format!("a({})", joined(weights)), "dp".into()],
            // Singular's name for inlex differs between its versions.
            OrderKind::Inlex | OrderKind::Matrix(_) => {
                vec![format!("M({})", self.rows().join(", "))]
            }
        };
        if let Some(bound) = extent.singular_exponent_bound() {
            blocks.push(format!("L({bound})"));
        }
        let order = match &blocks[..] {
            [block] => block.clone(),
            _ => format!("({})", blocks.join(", ")),
        };
        let p = self.field.characteristic();
        let (field, modulus) = match &self.extension {
            Some(_) if !self.below(EXTENSION_PRIME_BOUND) => return Err(self.lacks("Singular")),
            Some((generator, modulus)) => {
                (format!("({p}, {generator})"), format!("minpoly = {modulus};\n"))
            }
            None if self.below(SINGULAR_PRIME_BOUND) => (p.to_string(), String::new()),
            None => (format!("(integer, {p})"), String::new()),
        };
        Ok(format!(
            "ring R = {field}, ({}), {order};\n{modulus}ideal G =\n{};\n",
            self.variables,
            if self.polynomials.is_empty() { "  0".into() } else { self.members(str::to_owned) }
        ))
    }

    fn macaulay2(&self, extent: &Extent) -> Outcome<String> {
        extent.check_macaulay2()?;
        let order = match &self.order.0 {
            OrderKind::Lex => "Lex".into(),
            OrderKind::Tdinlex => "GRevLex".into(),
            OrderKind::Tdlex => "GLex".into(),
            _ => format!(
                "{{{}Lex}}",
                self.rows().iter().map(|row| format!("Weights => {{{row}}}, ")).collect::<String>()
            ),
        };
        let p = self.field.characteristic();
        let field = match &self.extension {
            _ if p.to_i64().is_none() => return Err(self.lacks("Macaulay2")),
            Some(_) if !self.below(EXTENSION_PRIME_BOUND) => return Err(self.lacks("Macaulay2")),
            Some((generator, modulus)) if p.is_zero() => {
                format!("toField(QQ[{generator}]/({modulus}))")
            }
            Some((generator, modulus)) => format!("toField(ZZ/{p}[{generator}]/({modulus}))"),
            None if p.is_zero() => "QQ".into(),
            None => format!("ZZ/{p}"),
        };
        let members = self.members(|text| format!("promote({}, R)", summed(text, "sum {", "}")));
        Ok(format!(
            "K = {field};\nR = K[{}, MonomialOrder => {order}];\nG = {{\n{members}\n}};\n",
            self.variables
        ))
    }

    fn cocoa(&self) -> String {
        let p = self.field.characteristic();
        let field = match &self.extension {
            Some((generator, modulus)) => {
                let base = if p.is_zero() { "QQ".into() } else { format!("ZZ/({p})") };
                format!(
                    "use P ::= {base}[{generator}];\nK := NewQuotientRing(P, ideal({modulus}));\n"
                )
            }
            None if p.is_zero() => "K := QQ;\n".into(),
            None => format!("K := NewZZmod({p});\n"),
        };
        // The number of rows of the order that give the degree. A degree must be positive.
        let first_row = &self.order.to_matrix(self.dimension)[0];
        let grading_dimension = usize::from(first_row.iter().all(|&weight| weight > 0));
        let ring = format!(
            "R := NewPolyRing(K, \"{}\", mat({}), {grading_dimension});\nuse R;\n",
            self.variables.replace(' ', ""),
            self.matrix()
        );
        format!(
            "{field}{ring}G := [\n{}\n];\n",
            self.members(|text| format!("RingElem(R, \"{text}\")"))
        )
    }

    fn sympy(&self) -> Outcome<String> {
        if self.extension.is_some() && !self.field.is_number_field() {
            return Err(self.lacks("SymPy"));
        }
        let order = match &self.order.0 {
            OrderKind::Lex => "\"lex\"".into(),
            OrderKind::Tdinlex => "\"grevlex\"".into(),
            OrderKind::Tdlex => "\"grlex\"".into(),
            _ => format!(
                "lambda m: tuple(sum(w * e for w, e in zip(row, m)) for row in {})",
                self.matrix()
            ),
        };
        let p = self.field.characteristic().to_string();
        let mut field = match self.field.size() {
            Some(_) => format!("GF({})", python_integer(&p)),
            None => "QQ".into(),
        };
        let mut imports = "GF, QQ, ring";
        let mut before_ring = String::new();
        let mut after_ring = String::new();
        if let Some((generator, modulus)) = &self.extension {
            imports = "QQ, AlgebraicNumber, CRootOf, Poly, ring";
            // Any root of the modulus gives the same arithmetic.
            before_ring = format!(
                "R, {generator} = ring(\"{generator}\", QQ)\nK = Poly(({}).as_expr())\n\
                 K = QQ.algebraic_field(AlgebraicNumber((K, CRootOf(K, -1)), alias=\"{generator}\"))\n",
                python_numbers(modulus)
            );
            field = "K".into();
            after_ring = format!("{generator} = R(K([1, 0]))\n");
        }
        let is_long = has_long_number(&p)
            || self.extension.as_ref().is_some_and(|(_, modulus)| has_long_number(modulus))
            || self.polynomials.iter().any(|g| has_long_number(g));
        let preamble = if is_long { PYTHON_WITHOUT_LIMIT } else { "" };
        let members = self.members(|text| {
            let python = summed(&python_numbers(text), "sum([", "])");
            if text.contains(char::is_alphabetic) { python } else { format!("R({python})") }
        });
        let names = &self.variables;
        Ok(format!(
            "{preamble}from sympy import {imports}\n\n{before_ring}R, {names} = ring(\"{names}\", {field}, {order})\n{after_ring}G = [\n{members}\n]\n"
        ))
    }
}

/// A long polynomial as the sum of a list, since a long chain of `+` overflows some parsers.
fn summed(text: &str, open: &str, close: &str) -> String {
    let terms = crate::render::wrap::pieces(text, usize::MAX);
    let parts: Vec<_> = terms
        .chunks(LONGEST_CHAIN)
        .map(|part| part.concat().trim_start_matches("+ ").trim_end().to_owned())
        .collect();
    if parts.len() == 1 { text.into() } else { format!("{open}{}{close}", parts.join(",\n    ")) }
}

fn has_long_number(text: &str) -> bool {
    text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > PYTHON_DIGITS)
}

/// An integer in hexadecimal if it is too long for Python in decimal. Other text stays as it is.
fn python_integer(text: &str) -> String {
    match text.parse::<dashu_int::IBig>() {
        Ok(large) if text.len() > PYTHON_DIGITS => format!("{large:#x}"),
        _ => text.to_owned(),
    }
}

/// A polynomial with exact fractions, and with Python's integers and powers.
fn python_numbers(text: &str) -> String {
    let factor = |factor: &str| match factor.split_once('/') {
        Some((above, below)) => format!("QQ({}, {})", python_integer(above), python_integer(below)),
        None => python_integer(factor).replace('^', "**"),
    };
    // Brackets and spaces stay as they are, and part the products.
    let is_mark = |c: char| matches!(c, ' ' | '(' | ')');
    let mut python = String::new();
    for piece in text.split_inclusive(is_mark) {
        let term = piece.trim_end_matches(is_mark);
        python += &product(term.split('*').map(factor).collect());
        python += &piece[term.len()..];
    }
    python
}

/// A product, in bracketed parts if it is long, since a long chain of `*` overflows Python's compiler.
fn product(mut factors: Vec<String>) -> String {
    // After a bracket the product starts with `*`, which stays outside its own brackets.
    if factors.len() > 1 && factors[0].is_empty() {
        return format!("*{}", product(factors.split_off(1)));
    }
    while factors.len() > LONGEST_CHAIN {
        factors =
            factors.chunks(LONGEST_CHAIN).map(|part| format!("({})", part.join("*"))).collect();
    }
    factors.join("*")
}
