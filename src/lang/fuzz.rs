//! Seeded fuzzing of the parser, the evaluator, the table reader and the reader of stored values.
//!
//! `BM_FUZZ_SECONDS=600 cargo test fuzz` runs each for that long, from a seed that it prints.

mod stored_tests;

use super::builtins::{Builtin, Parameter};
use super::{Diagnostic, Frontend, Output, Script, Session, syntax};
use crate::control::Control;
use crate::fault::{Cause, Outcome, Source};
use crate::field::Field;
use crate::ideal::Ideal;
use crate::page::Screen;
use crate::random::Random;
use crate::render::{Severity, diagnostic};
use crate::value::Value;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant, SystemTime};

struct Dice(Random);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        (self.0.word() % bound.max(1) as u64) as usize
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// One of some words with `¦` between them.
    fn word(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split('¦').collect::<Vec<_>>())
    }

    fn mutate(&mut self, bytes: &mut Vec<u8>, words: &'static str) {
        for _ in 0..self.below(5) {
            let start = self.below(bytes.len() + 1);
            let range = start..bytes.len().min(start + self.below(4));
            let insert = match self.below(8) {
                0 => vec![self.0.word() as u8],
                1 => bytes[self.below(start)..start].to_vec(),
                2 => Vec::new(),
                _ => self.word(words).into(),
            };
            bytes.splice(range, insert);
        }
    }
}

/// Runs `check` on inputs from `make`, and names the input on which it panics.
fn fuzz<T: std::fmt::Debug>(
    quick: u64,
    make: impl Fn(&mut Dice) -> T + Send,
    check: impl Fn(&T) + Send,
) {
    /// A long run stops after so many failures.
    const MOST_FAULTS: usize = 10;
    /// The seeds of long runs that start a second apart differ by 2^24.
    const SEED_SHIFT: u32 = 24;
    let duration = std::env::var("BM_FUZZ_SECONDS")
        .ok()
        .map(|seconds| Duration::from_secs(seconds.parse().unwrap()));
    let first = match duration {
        Some(_) => SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() << SEED_SHIFT,
        None => 0,
    };
    let work = move || {
        let start = Instant::now();
        let goes_on = |runs| match duration {
            Some(duration) => start.elapsed() < duration,
            None => runs < quick,
        };
        let mut faults = 0;
        let mut runs = 0;
        while goes_on(runs) && faults < MOST_FAULTS {
            let input = make(&mut Dice(Random(first + runs)));
            if catch_unwind(AssertUnwindSafe(|| check(&input))).is_err() {
                eprintln!("seed {}: {input:?}", first + runs);
                faults += 1;
            }
            runs += 1;
        }
        eprintln!("{runs} inputs from seed {first}");
        assert_eq!(faults, 0);
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new()
            .stack_size(Control::default().host().stack_size())
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    });
}

/// An error must be one that can be shown.
fn show<T>(outcome: &Outcome<T>) {
    if let Err(fault) = outcome {
        assert!(diagnostic(Severity::Error, fault, Screen::PAPER).starts_with("error"));
    }
}

#[test]
fn the_parser_accepts_or_explains() {
    let examples: Vec<_> = Builtin::all()
        .map(|builtin| builtin.example)
        .chain(include_str!("../../examples/designs.bm").split("\n\n"))
        .collect();
    let make = |dice: &mut Dice| {
        let mut bytes = dice.pick(&examples).into();
        dice.mutate(&mut bytes, "(¦)¦[¦]¦<¦>¦{¦}¦,¦;¦\n¦\"¦\\¦#¦.¦..¦^¦-¦−¦=¦ for ¦ in ¦ if ¦ else ¦not ¦é¦·¦\u{a0}¦\t¦1e¦\\u{¦:¦字");
        String::from_utf8_lossy(&bytes).into_owned()
    };
    fuzz(5000, make, |text| {
        let parsed = syntax::parse(&Source::new("fuzz", text));
        show(&parsed);
        assert!(!(parsed.is_ok() && syntax::is_unfinished(text)));
    });
}

/// How long a statement may take before it is cancelled.
const PATIENCE: Duration = Duration::from_millis(500);
const MEMORY_LIMIT: u64 = 100 << 20;

/// Renders all output and drops it.
struct Impatient {
    screen: Screen,
    start: Instant,
    listener: Sender<Arc<Ideal>>,
}

impl Frontend for Impatient {
    fn receive(&self, output: Output, control: &Control) -> Result<(), Diagnostic> {
        output.render(self.screen, control).map(drop)
    }

    fn screen(&self) -> Screen {
        self.screen
    }

    fn announce(&self, _: &str) -> Result<(), Diagnostic> {
        MADE.set(Some(self.listener.clone()));
        Ok(())
    }

    fn watch(&self, _: &Control) -> crate::Result<()> {
        if self.start.elapsed() > PATIENCE { Err(crate::Error::Interrupted) } else { Ok(()) }
    }
}

fn expression(dice: &mut Dice, depth: usize) -> String {
    if depth == 0 || dice.one_in(6) {
        return dice.word("p¦p¦r¦r¦x¦y¦z¦x4¦f¦0¦1¦2¦3¦-1¦1/7¦2^31¦10^30¦[]¦<>¦[[]]¦(1, 2)¦(0,)¦1..3¦[1, 2]¦lex¦\"csv\"¦true¦r.G¦r.N¦r.B¦t¦element(2)").into();
    }
    // Each `#` stands for an expression of less depth.
    let pattern = match dice.below(13) {
        0 | 1 => format!("(# {} #)", dice.word("+¦-¦*¦/¦^¦%¦==¦<¦in¦..¦and")),
        2 => format!("(#).{}", dice.word("G¦N¦Q¦B¦points¦seed¦seed.B¦seed.L¦stats¦variables¦a")),
        3 => "(#)[#]".into(),
        4 => dice.word("[#, #]¦(#, #)¦{#, #}¦[#]¦[# for x in #]").into(),
        5 => format!("{}(#, #)", dice.word("f¦g¦g¦u")),
        _ => call_pattern(dice),
    };
    let mut text = String::new();
    for c in pattern.chars() {
        match c {
            '#' => text += &expression(dice, depth - 1),
            _ => text.push(c),
        }
    }
    text
}

/// A call of a built-in that touches no file. Most arguments fit, and the others are `#`.
fn call_pattern(dice: &mut Dice) -> String {
    let mut builtins: Vec<_> = Builtin::all().collect();
    builtins
        .retain(|builtin| !matches!(builtin.name, "export" | "save" | "run" | "load" | "table"));
    let builtin = dice.pick(&builtins);
    let mut arguments = Vec::new();
    for parameter in builtin.parameters {
        let name = match *parameter {
            Parameter::Required(name) => name,
            _ if dice.one_in(2) => break,
            Parameter::Optional(name) => name,
            Parameter::Rest => "",
        };
        arguments.push(if dice.one_in(3) { "#" } else { dice.word(fitting_arguments(name)) });
    }
    format!("{}({})", builtin.name, arguments.join(", "))
}

fn fitting_arguments(parameter: &str) -> &'static str {
    match parameter {
        "pts" | "at" | "subset" | "a" | "b" => "p¦r.points¦fat(p, 2)¦projective(p)¦<>¦p[1]¦p[1..2]",
        "r" | "v" | "A" => "r¦r¦r.N¦r.seed¦p¦r.G¦t¦plot(p)¦diagram(r)",
        "order" => "lex¦inlex¦tdlex¦weights([0, 2])¦weights([1, 1, 1])",
        "f" | "g" | "polys" | "variable" | "monomial" | "monomials" => "f¦x¦y¦r.G¦r.N¦r.Q[1]¦0",
        "values" | "data" | "multiplicities" => "1..len(p)¦[[1, 0] for q in p]¦[1..len(p)]",
        "name" => r#""latex"¦"json"¦"csv"¦"svg"¦"singular"¦"macaulay2"¦"cocoa"¦"sympy""#,
        _ => "#",
    }
}

/// Entries for one session: a field with points and their ideal, a function, and three values.
fn entries(dice: &mut Dice) -> Vec<String> {
    let field = dice.word("Q¦F2¦F7¦GF(4)¦GF(9)¦GF(2^61 - 1)¦GF(2^89 - 1)");
    let count = dice.below(9);
    let dimension = dice.word("1¦2¦2¦2¦3¦4");
    let seed = dice.below(99);
    let result =
        dice.word("ideal(p)¦bm(p, lex)¦gpbm(p)¦spbm(p)¦ideal(fat(p, 2))¦ideal(projective(p))");
    let mut entries = vec![
        format!("field {field}; f = x^2 - 1; t = table([(\"a\", [1, 2])]); p = <>; r = bm(p)"),
        format!("p = random({count}, {dimension}, {seed}); r = {result}"),
        format!("{}(x, t) = {}", dice.word("g¦g¦g¦table¦lex"), expression(dice, 2)),
    ];
    for name in ["u", "v", "w"] {
        let declaration = dice.word("¦¦¦¦¦¦¦¦field F5; ¦vars y, x; ");
        let depth = 1 + dice.below(3);
        let value = expression(dice, depth);
        entries.push(format!("{declaration}{name} = {value}; {name}; print({name})"));
    }
    entries
}

thread_local! {
    /// Where the results that this thread's statements make are kept, if a fuzzer listens.
    static MADE: RefCell<Option<Sender<Arc<Ideal>>>> = const { RefCell::new(None) };
}

/// Hears of the value of each call of a built-in, so that results inside expressions count too.
pub fn notice(value: &Value) {
    if let Some(result) = value.ideal() {
        MADE.with_borrow(|listener| {
            if let Some(listener) = listener {
                // Work that was left behind has lost its listener.
                let _ = listener.send(result.clone());
            }
        });
    }
}

/// Runs an entry as the REPL does, and gives every result that it has made. It may fail, but not by
/// a panic or with a wrong result.
fn enter(session: &mut Session, entry: &str, screen: Screen) -> Vec<Arc<Ideal>> {
    let control = Control::default().with_max_memory(MEMORY_LIMIT);
    let (listener, made) = mpsc::channel();
    let frontend = Arc::new(Impatient { screen, start: Instant::now(), listener });
    let outcome = session.run_with(Script::new("fuzz", entry), frontend, &control);
    let outcome = outcome.map_err(Diagnostic::into_fault);
    show(&outcome);
    if let Err(fault) = outcome {
        let cause = fault.cause();
        let is_bug = matches!(cause, Cause::Internal(_) | Cause::Math(crate::Error::Unverified(_)));
        assert!(!is_bug, "{cause}");
    }
    made.try_iter().collect()
}

fn saved(session: &Session) -> String {
    session.state().script(&Control::default()).unwrap()
}

/// The session with each value stored and read back. Each is previewed, and results are verified.
fn through_bytes(session: &Session) -> Session {
    let control = Control::default();
    let copy = session.clone();
    for name in session.names() {
        let Some(value) = session.get(&name) else { continue };
        let value = super::Value::from_bytes(&value.to_bytes(&control).unwrap(), &control).unwrap();
        value.preview(0, &control).unwrap();
        if let Some(result) = value.0.ideal() {
            result.verify(&control).unwrap();
        }
        copy.state().bindings.set(&name.as_str().into(), value.0);
    }
    copy
}

#[test]
fn the_fuzzer_hears_of_results_that_are_never_named() {
    let entry = "len(ideal(<1, 2>).G); for n in 1..2 { [bm(random(n)).N][2] }";
    assert_eq!(enter(&mut Session::new(), entry, Screen::PAPER).len(), 2);
}

#[test]
fn the_evaluator_never_panics_its_results_verify_and_its_sessions_reopen() {
    /// Longer sessions would make the test slow.
    const LONGEST_REOPENED: usize = 20_000;
    let make = |dice: &mut Dice| {
        let width = 30 + dice.below(80);
        let height = 12 + dice.below(30);
        (entries(dice), Screen { width, height, ascii: dice.one_in(2), color: false })
    };
    fuzz(2500, make, |(entries, screen)| {
        let mut session = Session::new().with_threads(1);
        let mut results = Vec::new();
        for entry in entries {
            results.extend(enter(&mut session, entry, *screen));
        }
        // By now the entries have also asked for Q, which is then verified too.
        for result in results {
            result.verify(&Control::default()).unwrap();
        }
        let first = saved(&session);
        if first.len() < LONGEST_REOPENED {
            let mut reopened = Session::new().with_threads(1);
            reopened.run(first.as_str(), &Control::default()).unwrap();
            assert_eq!(saved(&reopened), first);
            assert_eq!(saved(&through_bytes(&session)), first);
        }
    });
}

#[test]
fn the_table_reader_accepts_or_explains() {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write_row(0, 0, ["x", "y"])
        .unwrap()
        .write_row(1, 0, [0.1, 2.0])
        .unwrap();
    let texts = [
        "x,y\n1,2\n3,4.5\n",
        "Title\n;a;b\n1;0,5;2\n2;3;−4\n",
        " 1 2\n# c\n3e1 \"4\"\n",
        "[[1, \"2\"], [3, 4]]",
        "{\"a\": [1, 2], \"b\": {\"0\": 1}}",
        "[{\"a\": 1}, {\"a\": 2}]",
        "{\"points\": [[1]], \"variables\": [\"u\"]}",
    ];
    let samples: Vec<Vec<u8>> =
        texts.map(Vec::from).into_iter().chain([workbook.save_to_buffer().unwrap()]).collect();
    let fields = [Field::rationals(), Field::finite(9).unwrap()];
    let make = |dice: &mut Dice| {
        let mut bytes = dice.pick(&samples);
        dice.mutate(
            &mut bytes,
            ",¦;¦\t¦ ¦\n¦\r¦\"¦#¦.¦-¦−¦e¦/¦0¦a¦^¦NA¦[]¦{}¦[¦]¦\u{feff}¦\u{a0}¦é¦sep=¦|",
        );
        (bytes.escape_ascii().to_string(), bytes, dice.below(2))
    };
    fuzz(10_000, make, |(_, bytes, field)| {
        let request = crate::io::Request::all(&fields[*field]);
        let loaded = crate::io::parse_table(bytes, "fuzz", request, &Control::default());
        show(&loaded);
        if let Ok(crate::io::Loaded { table, .. }) = loaded {
            assert!(table.columns.iter().all(|column| column.cells.len() == table.lines.len()));
            assert!(table.lines.is_sorted() || bytes.contains(&b'{'));
        }
    });
}
