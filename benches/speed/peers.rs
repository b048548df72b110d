//! bm beside Singular and Macaulay2. Each gets the same points as a literal and prints its basis,
//! and the bases are then checked to be equal.

use crate::process::{BM, Bench, Outcome, duration, heading, is_installed};

struct Workload {
    call: &'static str,
    /// 0 for Q.
    characteristic: u32,
    dimension: usize,
    count: usize,
    multiplicity: u32,
    order: &'static str,
}

const fn simple(
    call: &'static str,
    characteristic: u32,
    dimension: usize,
    count: usize,
    order: &'static str,
) -> Workload {
    Workload { call, characteristic, dimension, count, multiplicity: 1, order }
}

const PLANE: Workload = simple("ideal", 32003, 2, 2000, "tdinlex");

const WORKLOADS: [Workload; 9] = [
    PLANE,
    simple("ideal", 32003, 2, 2000, "lex"),
    simple("ideal", 32003, 3, 2000, "tdinlex"),
    simple("ideal", 2, 16, 1000, "tdinlex"),
    simple("ideal", 3, 100, 50, "tdinlex"),
    simple("ideal", 0, 2, 150, "tdinlex"),
    Workload { count: 300, multiplicity: 3, ..PLANE },
    simple("bm", 32003, 3, 2000, "tdinlex"),
    simple("spbm", 37, 2, 1200, "lex"),
];

/// A workload with its points, one `(1, 2)` each.
struct Case<'a> {
    workload: &'a Workload,
    field: String,
    points: Vec<String>,
    variables: Vec<String>,
}

impl<'a> Case<'a> {
    fn new(workload: &'a Workload, bench: &Bench) -> Outcome<Self> {
        let Workload { characteristic, dimension, count, .. } = *workload;
        let field = if characteristic == 0 { "Q".into() } else { format!("F{characteristic}") };
        let lines = |code: &str| -> Outcome<Vec<String>> {
            Ok(bench
                .output(&format!(
                    "field {field}; pts = random({count}, {dimension}, 1); print({code})"
                ))?
                .lines()
                .map(String::from)
                .collect())
        };
        Ok(Self { workload, points: lines("pts")?, variables: lines("pts.variables")?, field })
    }

    fn label(&self) -> String {
        let Workload { call, dimension, count, multiplicity, order, .. } = self.workload;
        let kind = if *multiplicity > 1 {
            format!(" of multiplicity {multiplicity}")
        } else {
            String::new()
        };
        format!("`{call}` | {}, {dimension} variables, {count} points{kind}, {order}", self.field)
    }

    fn computing(&self) -> String {
        let (Workload { call, multiplicity, order, .. }, points) =
            (self.workload, format!("<{}>", self.points.join(", ")));
        let points =
            if *multiplicity > 1 { format!("fat({points}, {multiplicity})") } else { points };
        format!("field {}\nr = {call}({points}, {order})\n", self.field)
    }

    fn bm(&self) -> String {
        self.computing() + "print(r.G)\n"
    }

    /// Fails unless the polynomials that a peer printed, one a line, are bm's basis up to scale.
    fn check(&self, bench: &Bench) -> Outcome<()> {
        let theirs = bench.read("out")?.lines().collect::<Vec<_>>().join(",\n");
        let check = "assert(sort([g / lc(g, r.order) for g in theirs], r.order) == r.G)";
        bench.output(&format!("{}theirs = [{theirs}]\n{check}", self.computing())).map(drop)
    }

    fn singular(&self) -> String {
        let Workload { characteristic, count, multiplicity, order, .. } = self.workload;
        let ideal = |point: &String| {
            let factors = self.variables.iter().zip(point.trim_matches(['(', ')']).split(", "));
            format!(
                "ideal({})",
                factors
                    .map(|(variable, coordinate)| format!("{variable}-({coordinate})"))
                    .collect::<Vec<_>>()
                    .join(",")
            )
        };
        format!(
            "ring r = {characteristic}, ({}), {}; short = 0;\nlist l = {};\nideal G = interpolation(l, {multiplicity}:{count});\n\
             for (int i = 1; i <= ncols(G); i++) {{ string(G[i]); }}\nquit;\n",
            self.variables.join(","),
            if *order == "lex" { "lp" } else { "dp" },
            self.points.iter().map(ideal).collect::<Vec<_>>().join(",\n"),
        )
    }

    fn macaulay2(&self) -> String {
        let Workload { characteristic, order, .. } = self.workload;
        format!(
            "needsPackage \"Points\";\nK = {};\nR = K[{}, MonomialOrder => {}];\nM = transpose matrix(K, {{{}}});\n\
             scan(last affinePoints(M, R), g -> print toString g);\n",
            if *characteristic == 0 { "QQ".into() } else { format!("ZZ/{characteristic}") },
            self.variables.join(","),
            if *order == "lex" { "Lex" } else { "GRevLex" },
            self.points.join(",\n").replace('(', "{").replace(')', "}"),
        )
    }
}

/// Singular's time for the first workload, against which the large runs are held.
pub fn yardstick(bench: &mut Bench) -> Outcome<Option<f64>> {
    if bench.yardstick.is_none() && is_installed("Singular") {
        bench.yardstick =
            Some(bench.once(&["Singular", "-q"], &Case::new(&PLANE, bench)?.singular())?);
    }
    Ok(bench.yardstick)
}

pub fn singular(bench: &mut Bench) -> Outcome<()> {
    if !is_installed("Singular") {
        return Ok(());
    }
    heading(&["call", "workload", "bm", "memory", "Singular", "ratio"]);
    for workload in &WORKLOADS {
        let case = Case::new(workload, bench)?;
        let (ours, memory) = bench.with_memory(&case.bm())?;
        let theirs = bench.once(&["Singular", "-q"], &case.singular())?;
        case.check(bench)?;
        bench.yardstick.get_or_insert(theirs);
        println!(
            "| {} | {} | {memory} | {} | {:.0} |",
            case.label(),
            duration(ours),
            duration(theirs),
            theirs / ours
        );
    }
    Ok(())
}

pub fn macaulay2(bench: &mut Bench) -> Outcome<()> {
    if !is_installed("M2") {
        return Ok(());
    }
    heading(&["call", "workload", "bm", "Macaulay2", "ratio"]);
    let smaller = [Workload { count: 500, ..PLANE }, simple("ideal", 37, 2, 1200, "lex")];
    for workload in WORKLOADS[..6].iter().chain(&smaller) {
        let case = Case::new(workload, bench)?;
        let ours = bench.median(&[BM], &case.bm())?;
        let verdict =
            match bench.once(&["timeout", "-k", "2", "60", "M2", "--script"], &case.macaulay2()) {
                Ok(theirs) => case
                    .check(bench)
                    .map(|()| format!("{} | {:.0}", duration(theirs), theirs / ours))?,
                Err(error)
                    if ["status: 124", "status: 137", "SIGKILL"]
                        .iter()
                        .any(|sign| error.to_string().contains(sign)) =>
                {
                    "over a minute | ".into()
                }
                Err(error) => return Err(error),
            };
        println!("| {} | {} | {verdict} |", case.label(), duration(ours));
    }
    Ok(())
}
