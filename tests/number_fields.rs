//! Number fields in the language. `cases/number-fields.bm` and `peers.rs` compare bases with Singular's.

mod common;

use bm::*;
use common::Scratch;

/// Primes split often for all but the last.
const FIELDS: [&str; 4] = ["Q(s^2 - 2)", "Q(3*s^3 - s + 1/2)", "Q(s^4 + 1)", "Q(s^7 - s - 1)"];

#[test]
fn signs_and_brackets_read_back() {
    let scratch = Scratch::new();
    let text = "-(s - 1)*x^2 - s*x*y + (1/2*s + 1)*y - s + 1";
    let script = "field Q(s^2 - 2); print((1 - s)*x^2 - 2/s*x*y + (1 + 1/s)*y + 1 - s)";
    assert_eq!(scratch.ok(script).trim(), text);
    for field in FIELDS {
        let setup = format!("field {field}; r = ideal(random(4, 2, 1))");
        let members = scratch.ok(&format!("{setup}; print(r.G)")).trim().replace('\n', ", ");
        scratch.ok(&format!("{setup}; assert(r.G == [{members}])"));
    }
}

#[test]
fn rational_elements_are_plain_numbers() {
    let script = "field Q(s^2 - 2); print(s^2 < 3, [5, 6][s*s], mean([s, 1 - s, 2]), mean(s, 1))";
    assert_eq!(Scratch::new().ok(script), "true 6 1 1/2*s + 1/2\n");
}

#[test]
fn square_roots_are_in_the_current_field() {
    let script = "print(sqrt([0, 9/4])); field F7; print(sqrt(2))
        field Q(s^2 - 2); print(sqrt(1/2), sqrt(3 - 2*s)); field Q(i^2 + 1); print(sqrt(-4), sqrt(2*i))";
    let words: Vec<_> = Scratch::new().ok(script).lines().map(str::to_owned).collect();
    assert_eq!(words, ["0", "3/2", "3", "1/2*s s - 1", "2*i i + 1"]);
}

#[test]
fn the_field_that_an_error_shows_has_the_root() {
    let scratch = Scratch::new();
    for field in FIELDS.into_iter().chain(["Q", "F7", "F49"]) {
        let square = if field == "F49" { "a" } else { "-11/4" };
        scratch.write("root.bm", format!("field {field}; sqrt({square})"));
        let error = scratch.program(common::BM, &["root.bm"]).err;
        let declaration = error.split('`').find(|part| part.starts_with("field ")).unwrap();
        scratch.ok(&format!("{declaration}; assert(sqrt(-11/4)^2 == -11/4)"));
    }
}

#[test]
fn files_give_back_points_and_sessions() {
    let scratch = Scratch::new();
    for field in FIELDS {
        scratch.ok(&format!(
            "field {field}; pts = union(<(-s, s), (s, 1/2 - s/3)>, random(5, 2, 1))
             export(pts, \"p.csv\"); assert(load(\"p.csv\") == pts)
             export(pts, \"p.json\"); assert(load(\"p.json\") == pts)
             t = table(\"p.csv\"); m = matrix([[s, 1]]); l = [1, (2, -s)]; d = plot(pts)
             field Q; save(\"saved.bm\")"
        ));
        assert!(scratch.read("saved.bm").contains("session_format(2)"));
        scratch.ok(&format!(
            "run(\"saved.bm\"); field {field}
             assert(pts == load(\"p.csv\") and points(t) == pts and m == [[s, 1]] and l == [1, (2, -s)])"
        ));
    }
    scratch.write("cells.csv", "x,y\ns/2,-1.5*s^2 + 2s\n1 - s,3\n");
    scratch
        .ok("field Q(s^3 - 2); assert(load(\"cells.csv\") == <(s/2, 2*s - 3/2*s^2), (1 - s, 3)>)");
}

#[test]
fn a_plot_follows_the_real_line() {
    let plot = Scratch::new()
        .ok("field Q(s^2 - 2); plot(<(s, 0), (3/2, 0), (-s, 0), (1, 0), (1 - s, 0)>)");
    let labels = plot.lines().find(|line| line.contains("3/2")).unwrap();
    assert!(labels.split_whitespace().eq(["-s", "-s+1", "1", "s", "3/2"]), "{plot}");
}

#[test]
fn results_meet_their_definitions() {
    for field in FIELDS {
        Scratch::new().ok(&format!(
            "field {field}; pts = points([(k + s, k^2 - s*k^3) for k in 1..8]); r = ideal(pts)
             values = [s^k for k in 1..8]; f = interpolate(pts, values)
             assert(verify(r) and [eval(f, p) for p in pts] == values)
             assert(reduce(f + s*x*r.G[1], r) == f and gpbm(pts) == r)
             m = matrix([[s, 1, 2], [1, s, 0], [1/2, 3, s + 1]])
             assert(m * inverse(m) == [[1, 0, 0], [0, 1, 0], [0, 0, 1]] and det(m) * det(inverse(m)) == 1)
             assert(kernel([[1, s], [s, s^2]]) == [[-s, 1]] and rank([[1, s], [s, s^2]]) == 1)"
        ));
    }
}

/// Rational points, and the same points with their coordinates times 1, `s + 1` and `(s + 1)^2`.
/// That changes the coefficients of polynomials, and nothing else.
fn scaled_pair(modulus: &[i64], rows: &[[i64; 3]]) -> [PointSet; 2] {
    let field = Field::number_field(modulus, "s", &Control::default()).unwrap();
    let unit = field.element_with([1, 1]).unwrap();
    let scaled = |row: &[i64; 3]| {
        [0, 1, 2]
            .map(|at| (&field.element(row[at]).unwrap() * &unit.pow(at as i64).unwrap()).unwrap())
    };
    let rational = PointSet::new(&Field::rationals(), rows.iter().copied()).unwrap();
    [rational, PointSet::from_elements(&field, rows.iter().map(scaled)).unwrap()]
}

#[test]
fn scaling_the_axes_keeps_fans_models_and_resolutions() {
    let control = Control::default();
    let rows =
        [[1, 0, 0], [0, 1, 0], [1, 1, 0], [1, 2, 0], [0, 0, 1], [1, 1, 1], [2, -1, 1], [3, 1, 2]];
    for modulus in [&[-2, 0, 1][..], &[-1, -1, 0, 0, 0, 0, 0, 1]] {
        let [over_q, scaled] = scaled_pair(modulus, &rows[2..]).map(|points| {
            let cones = fan(&points, &control).unwrap();
            for cone in &cones {
                cone.verify(&control).unwrap();
            }
            let escaliers: Vec<_> =
                cones.iter().map(|cone| cone.lower_set().unwrap().monomials().to_vec()).collect();
            let models = models(&points, &control).unwrap();
            let border = border_basis(&points, &models[0], &control).unwrap();
            let border = PolynomialList::new(&points.polynomial_ring(), &border).unwrap();
            let values = points.values_of_list(&border, &control).unwrap();
            assert_eq!(values.rank(&control).unwrap(), 0);
            (escaliers, models.iter().map(|model| model.monomials().to_vec()).collect::<Vec<_>>())
        });
        assert_eq!(over_q, scaled);

        let [over_q, scaled] = scaled_pair(modulus, &rows).map(|points| {
            let points = points.projective().unwrap();
            let result = ideal(&points, &TermOrder::TDINLEX).unwrap();
            let degrees =
                |list: &PolynomialList| list.iter().map(|f| f.degree()).collect::<Vec<_>>();
            let separators = result.separators(&control).unwrap();
            let identity = Matrix::identity(points.field(), rows.len(), &control).unwrap();
            assert_eq!(points.values_of_list(&separators, &control).unwrap(), identity);
            let generators = result.minimal_generators(&control).unwrap();
            (result.betti(&control).unwrap(), degrees(&generators), degrees(&separators))
        });
        assert_eq!(over_q, scaled);
    }
}
