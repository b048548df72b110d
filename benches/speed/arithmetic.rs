//! Arithmetic on polynomials and matrices beside FLINT's: further rows of the table `specialists`.

use crate::process::{Bench, Outcome};
use crate::specialists::{Language, Peer, Row};

struct Workload {
    /// The expression that is timed. The driver knows it by this text.
    call: &'static str,
    description: &'static str,
    characteristic: u32,
    /// The script that makes the operands.
    input: &'static str,
    operands: &'static [&'static str],
    peer: &'static str,
}

const OVER_Q: Workload = Workload {
    call: "f * g",
    description: "Q, f = (x + y + z + 1)^20, g = f + 1",
    characteristic: 0,
    input: "f = (x + y + z + 1)^20; g = f + 1",
    operands: &["f", "g"],
    peer: "FLINT `fmpz_mpoly`",
};

const MODULAR: Workload = Workload {
    description: "F32003, f = (x + y + z + 1)^30, g = f + 1",
    characteristic: 32003,
    input: "f = (x + y + z + 1)^30; g = f + 1",
    peer: "FLINT `nmod_mpoly`",
    ..OVER_Q
};

const FACTORS: Workload = Workload {
    call: "product(factors)",
    description: "Q, x - 1 to x - 5000",
    characteristic: 0,
    input: "factors = [x - k for k in 1..5000]",
    operands: &["factors"],
    peer: "FLINT `fmpz_poly`, as a balanced tree",
};

const MATRICES: Workload = Workload {
    call: "A * B",
    description: "Q, 300 by 300, integers up to 100",
    characteristic: 0,
    input: "A = matrix(random(300, 300, 1)); B = matrix(random(300, 300, 2))",
    operands: &["A", "B"],
    peer: "FLINT `fmpz_mat`",
};

const WORKLOADS: [Workload; 9] = [
    OVER_Q,
    MODULAR,
    Workload {
        call: "h / f",
        description: "Q, f = (x + y + z + 1)^20, h = f*(f + 1)",
        input: "f = (x + y + z + 1)^20; h = f * (f + 1)",
        operands: &["h", "f"],
        ..OVER_Q
    },
    Workload {
        call: "h / f",
        description: "F32003, f = (x + y + z + 1)^30, h = f*(f + 1)",
        input: "f = (x + y + z + 1)^30; h = f * (f + 1)",
        operands: &["h", "f"],
        ..MODULAR
    },
    Workload {
        description: "GF(2^31 - 1), random of degree 20000",
        characteristic: (1 << 31) - 1,
        input: "c = random(20001, 2, 1)
            f = sum([c[k + 1][1] * x^k for k in 0..20000])
            g = sum([c[k + 1][2] * x^k for k in 0..20000])",
        peer: "FLINT `nmod_poly`",
        ..OVER_Q
    },
    FACTORS,
    Workload {
        description: "F32003, x - 1 to x - 5000",
        characteristic: 32003,
        peer: "FLINT `nmod_poly`, as a balanced tree",
        ..FACTORS
    },
    MATRICES,
    Workload { call: "det(A)", operands: &["A"], ..MATRICES },
];

pub fn rows(bench: &Bench) -> Outcome<()> {
    for Workload { call, description, characteristic, input, operands, peer } in WORKLOADS {
        let field = if characteristic == 0 { "Q".into() } else { format!("GF({characteristic})") };
        let mut sections = vec![format!("\"{call}\""), format!("\"{characteristic}\"")];
        sections.extend(operands.iter().map(ToString::to_string));
        sections.push("answer".into());
        let language = Language::Python { module: "flint" };
        let row = Row {
            label: format!("`{call}` | {description}"),
            // FLINT is timed on its second run too.
            input: format!("field {field}\n{input}\nfirst = seconds({call})\n"),
            call: call.into(),
            sections,
            peer: &Peer { name: peer, driver: "flint_arithmetic.py", language },
        };
        row.print(bench)?;
    }
    Ok(())
}
