//! What scripts may rely on. The expected values are worked out from the definitions.

mod common;

use common::Scratch;

/// Each line is `code => output`, with ` | ` between the lines of the output.
#[track_caller]
fn check(table: &str) {
    let scratch = Scratch::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (code, expected) = line.split_once(" => ").unwrap();
        assert_eq!(scratch.ok(code).lines().collect::<Vec<_>>().join(" | "), expected, "{code}");
    }
}

#[test]
fn numbers_and_operators() {
    check(
        r#"
        print(2.5, 1e-3, -2^2, 2^3^2, 2**-1, 7 % 3, -7 % 3, 1 - 2 - 3, 8/4/2) => 5/2 1/1000 -4 512 1/2 1 2 -4 1
        print(2x, 3x^2y, x**2, 1/2x, (x + 1)(x - 1), 2(x + 1), -x^2) => 2*x 3*x^2*y x^2 1/2*x x^2 - 1 2*x + 2 -x^2
        field F7; print(x^9, degree(x^9), len(random(20)), 8, 8x - 1, x/2) => x^9 9 20 8 x + 6 4*x
        print(1 < 2 < 3, 3 > 2 > 2, not 1 == 2, true or 1/0 == 1, 2 in 1..3, 4 not in 1..3) => true false true true true true
        print([(t, t^2) for t in 0..3 if t != 2]) => (0, 0) | (1, 1) | (3, 9)
        print([10u + v for u in 1..2 for v in u..2], 3..2, [5, 6, 7][2..3]) => [11, 12, 22] [] [6, 7]
        n = 9; s = 0; for n in [1, 2] { s = s + n }; print(n, s) => 9 3
        for (u, v) in <(1, 2), (3, 4)> { if u > 1 { print(v) } else { print(-v) } } => -2 | 4
        print(1 if false else 2 if true else 3, "a\"b" + " #c") # remark => 2 a"b #c
        1 + 1; print(_ + 1) => 2 | 3
        "#,
    );
}

/// The expected values are Python's.
#[test]
fn integers_grow_past_machine_words() {
    check(
        "m = 2^63 - 1; print(m + 1, -m - 2, m * 2) => 9223372036854775808 -9223372036854775809 18446744073709551614
        print(3^39, 3^40, (-2)^63, 0^0, 2^-2) => 4052555153018976267 12157665459056928801 -9223372036854775808 1 1/4
        print(-7 % 3, 7 % -3, (-2)^63 % -1, (-2)^63 % 10) => 2 -2 0 2
        print(sum([2^62, 2^62, 1/2, x, 1, -x]), sum([])) => 18446744073709551619/2 0",
    );
}

#[test]
fn hexadecimal_and_binary_literals() {
    assert!(Scratch::new().error("[0x63\n(2)]").contains("an operator is missing"));
    check(
        "
        print(0x63, 0XfF, 0b0110, 0x1e+5, 1/0x10, 2^0x3, 0x2^3, -0b1, 0x1..0x3, 0x, 0x10 * x1) => 99 255 6 35 1/16 8 8 -1 [1, 2, 3] 0 16*x1
        field GF(2^8); print(0x63, 0b10 * 0x80, <(0x2, 0x3)>) => a^6 + a^5 + a + 1 a^4 + a^3 + a^2 + 1 <(a, a + 1)>
        field GF(9); print(0x10); field F2; print(0x10) => 16 | 16
        ",
    );
    let scratch = Scratch::new();
    scratch.write("data.csv", "x1,x2,x3,x4\n1,2,3,4\n");
    for (code, expected) in [
        ("print(0x1 + 3x2, 0xff)", "3*x2 255"),
        ("print(x2^0x1 + 2x2)", "x1 + 2*x2"),
        ("x1 = 5; print(0x1, 0x2, 0x1^0)", "0 2 0"),
        ("vars x1, x2; print(0x1^2 + x2)", "x2"),
        ("print([0b1 for b1 in [7]], 0b1)", "[0] 1"),
        ("p = load(\"data.csv\"); print(0x4, 0x5)", "0 5"),
    ] {
        let run = scratch.run(code);
        assert_eq!(run.out.trim(), expected, "{code}");
        assert!(run.err.contains("is read as 0 times"), "{code}");
    }
    assert!(scratch.error("vars x1, x2; x2^0x1").contains("may be a number, or 0 times `x1`"));
    assert!(scratch.error("field GF(16); 0x10").contains("too many bits for GF(2^4)"));
}

#[test]
fn integers_that_an_extension_reduces_draw_one_warning() {
    let scratch = Scratch::new();
    for (code, warnings) in [
        ("<(99, 1), (0, 200)>", 1),
        ("interpolate([0, 3], [99, 2])", 1),
        ("interpolate(elements([0, 3]), 1..2)", 1),
        ("for k in 2..9 { grid([0, 1], [k]) }", 1),
        ("eval(x, 7); hermite(<0>, [[1, 5]]); points([\"012\"])", 3),
        ("interpolate(elements([0, 3]), elements([99, 2])); <(1, -1)>; x^99 + 2", 0),
        ("field F2; <(99, 1)>", 0),
    ] {
        let run = scratch.run(&format!("field GF(2^8); {code}"));
        assert_eq!(
            (run.status, run.err.matches("`elements`").count()),
            (Some(0), warnings),
            "{code}"
        );
    }
}

#[test]
fn truth_values_and_words_are_coordinates() {
    check(
        r#"
        print(<(true, false)>, interpolate(<0, 1>, [true, "FALSE"]), eval(x + y, (true, 2))) => <(1, 0)> -x + 1 3
        field F3; p = points(["012", "200"]); print(p, "012" in p, list("01é")) => <(0, 1, 2), (2, 0, 0)> true ["0", "1", "é"]
        field F2; print(interpolate(grid(0..1, 0..1), list("0110")), eval(x + z, "011"), eval(y, ["01", "10"])) => x + y 1 [1, 0]
        "#,
    );
}

#[test]
fn fields_and_variables() {
    check(
        "
        field F_7; print(-x); field GF(2^61 - 1); print(-x); field QQ; print(-x) => 6*x | 2305843009213693950*x | -x
        field F7; p = <(8, -1)>; field Q; print(p); print(bm(p).G) => (1, 6) | y + 1 | x + 6
        field GF(2^8, a^8 + a^4 + a^3 + a + 1); print((a^6 + a^4 + a + 1)^-1) => a^7 + a^6 + a^3 + a
        field GF(9, i^2 + 1); print(i^2, (i + 1)*x + i, len(elements())) => 2 (i + 1)*x + i 9
        field GF(2^8); field => GF(2^8, a^8 + a^4 + a^3 + a^2 + 1)
        vars temp, ph; r = bm(<(1, 2)>); vars; print(r.G, temp - 1 in r) => [ph - 2, temp - 1] true
        print(bm(<(1, 2, 3, 4)>).G, bm(<5>).G, bm(<>).G) => [x4 - 4, x3 - 3, x2 - 2, x1 - 1] [x - 5] [1]
        points = <(0, 1)>; Q = 3; table = 4; lex = 5; field Q; print(points(list(points)), Q, lex()) => <(0, 1)> 3 lex
        field F7; print(random(3, 2, 1), 0); field Q; print(len(random(50000))) => <(4, 2), (5, 3), (6, 4)> 0 | 50000
        ",
    );
}

#[test]
fn equality_is_mathematical() {
    check(
        "
        p = <(0, 0), (1, 2), (2, 1)>; g = bm(p, lex).G[2]; print(g == sum([coefficient(g, m)*m for m in monomials(g)])) => true
        print(x - x + 3 == 3, [1, 2] == [2, 1], <(1, 2), (3, 4)> == {(3, 4), (1, 2)}, <(1, 2)> == [[1, 2]]) => true false true true
        print(Lx(1, 0) == Ly(1, 0), Lx(1, 0) == [y, x, 1], Lx(1) == Ly(1), (0, 1) in Lx(1, 0)) => true true false true
        field F7; print(<(8, 1)>[1] == (1, 8), 8 == 1, eval(x, 3) == 10, (8, 8) in <(1, 1)>) => true false true true
        p = <(0, 0), (1, 2), (3, 1)>; print(ideal(p) == bm(p, lex), ideal(p) == ideal(fat(p, 2)), <1, 1>) => true false <(1)>
        print(fat(<(0, 0)>, 2) == <(0, 0)>, (2, 4) in projective(<(1, 2)>)) => false true
        ",
    );
}

#[test]
fn geometry() {
    check(
        "
        print(Lx(2, 0), border(Lx(2, 0)), corners(Lx(2, 0))) => [1, x, x^2, y] [y^2, x*y, x^2*y, x^3] [y^2, x*y, x^3]
        p = <(5, 1), (0, 2), (7, 2)>; print(rows(p), columns(p), sx(p), is_cartesian(p)) => [[0, 7], [5]] [[1], [2], [2]] [1, x, y] false
        print(grid(0..1, [5, 6]), is_cartesian(grid(0..1, 0..1, 0..2))) => <(0, 5), (0, 6), (1, 5), (1, 6)> true
        a = <(0, 0), (1, 1)>; b = [(1, 1), (2, 2)]; print(union(a, b), intersection(a, b), difference(a, b)) => <(0, 0), (1, 1), (2, 2)> <(1, 1)> <(0, 0)>
        print(sort([x^2, y^3, x*y, 1], lex), lm(x*z + y^2), lm(x*z + y^2, tdlex), lt(3x + 1)) => [1, y^3, x*y, x^2] y^2 x*z 3*x
        ",
    );
}

#[test]
fn interpolation_and_quotients() {
    check(
        "
        print(interpolate(grid(0..1, 0..1), [1, 3, 2, 5]), interpolate(<0, 1, 2>, [[0, 1, 4], [1, 1, 1]])) => x*y + x + 2*y + 1 [x^2, 1]
        print(interpolate([(0, 0), (1, 0), (0, 0)], [1, 2, 1])) => x + 1
        print(interpolate(fat(<1, 1, 2>, 2), [1, 1, 1, 1, 2, 1]), 1e3x) => x 1000*x
        print(separators(ideal(<(0, 0), (1, 0), (0, 1)>))) => -x - y + 1 | x | y
        r = ideal(<1, 2>); print(reduce(x^10, r), mulmatrix(x, r), hilbert(r), x - 1 in r) => 1023*x - 1022 [[0, -2], [1, 3]] [1, 2] false
        r = ideal(random(9, 2, 1)); A = mulmatrix(x, r); B = mulmatrix(y, r); print(A*B == B*A, A*B == mulmatrix(x*y, r)) => true true
        print(vandermonde(<(2, 3), (4, 5)>, [1, x, x*y])) => [1, 2, 6] | [1, 4, 20]
        print(eval(x*y, (2, 3)), eval([x, y], [2, 3]), eval(x, [(1, 2), (1, 2)]), eval(x^3, fat(<2>, 3))) => 6 [2, 3] [1, 1] [8, 12, 6]
        field F5; print(zeros([x^2 + 1]), zeros([x*y - 1, x - y]), len(zeros(x, 3))) => <(2), (3)> <(1, 1), (4, 4)> 25
        print(hermite(<0, 1>, [[0, 0], [1, 0]]), hermite(<(0, 0)>, [[(1, 1), (y, 2), (y^2, 6)]])) => -2*x^3 + 3*x^2 3*y^2 + 2*y + 1
        field F2; print(interpolate(fat(<1>, 3), [0, 0, 1]), diff(x^2, x^2), hasse(x^2, x^2)) => x^2 + 1 0 1
        print(hilbert(ideal(projective(grid(0..2, 0..2, [1])))), subs(y^2 - x, y, x + 1)) => [1, 3, 6, 8, 9] x^2 + x + 1
        ",
    );
}

#[test]
fn products_of_point_sets() {
    check(
        "
        print(<0, 1> * <(5, 6), (7, 8)>, list(<0, 1, 2>^3) == list(grid(0..2, 0..2, 0..2))) => <(0, 5, 6), (0, 7, 8), (1, 5, 6), (1, 7, 8)> true
        print((<0> * <1>).variables, (<(0, 1)>^2).variables, <> * <1>, (<> * <1>).dimension, <3, 3>^1) => [x, y] [x1, x2, x3, x4] <> 3 <(3)>
        vars t; a = <1, 2>; vars u; b = <3>; vars; print((a * b).variables, (a^2 * b).variables, (a * <0>).variables) => [t, u] [t_1, t_2, u] [t, x]
        vars t, t_1; a = <(1, 2)>; vars t; print((a * <3>).variables) => t_1_1 | t_1 | t_2
        vars t; square = <1, 2>^2; vars t_1, t_2; print(eval(t_1 - t_2, square)) => 0 | -1 | 1 | 0
        ",
    );
}

#[test]
fn a_product_takes_its_factors_in_any_mixture() {
    check(
        "
        print(product([]), product([2, x + 1, 3, x - 1, 1/2, y]), product([x, 0, y])) => 1 3*x^2*y - 3*y 0
        f = product([x - k for k in 1..300]); print(f(301) == product(1..300), f(150), degree(f)) => true 0 300
        field GF(1009); print(product([x - k for k in 0..1008]) == x^1009 - x, subs(x^1009 - x, x, x + y)) => true x^1009 + y^1009 + 1008*x + 1008*y
        A = matrix([[1, 1], [0, 1]]); print(product([A, transpose(A), 2]) == matrix([[4, 2], [2, 2]])) => true
        ",
    );
}

#[test]
fn exact_quotients_and_functions_of_numbers() {
    check(
        "
        print((x^2 - y^2) / (x + y), (x - x) / y, 0 / x, x*y / (2x), (2x) / polynomial(4)) => x - y 0 0 1/2*y 1/2*x
        field F5; print((x^5 + y^5) / (x + y) == (x + y)^4, (x^100000 - 1) / (x^50000 + 1)) => true x^50000 + 4
        print(abs(-5/2), abs([1, -2]), mean([1, 2, 4]), mean(1, 2), mean(1..100)) => 5/2 [1, 2] 7/3 3/2 101/2
        print(binomial(100, 50), binomial(3, 5), binomial(3, -1), binomial(-2, 3), binomial(1/2, 3)) => 100891344545564193334812497256 0 0 -4 1/16
        print(binomial(10^30, 10^30 - 1) == 10^30, binomial(0, 0)) => true 1
        field F7; print(gcd(12, -18), gcd([0, 0]), gcd(0, -7), gcd(7, 0), gcd([]), gcd(1/2, 1/3), gcd(70, 28, 21)) => 6 0 7 7 0 1/6 7
        ",
    );
}

/// The values over Q are SymPy's.
#[test]
fn linear_algebra() {
    check(
        "
        H = [[1/(i + j - 1) for j in 1..4] for i in 1..4]; print(det(H), inverse(H)[4], solve(H, 1..4)) => 1/6048000 [-140, 1680, -4200, 2800] [-64, 900, -2520, 1820]
        M = [[1, 2, 3, 4], [2, 4, 7, 9], [3, 6, 10, 13]]; print(rank(M), kernel(M), solve(M, [1, 1, 2])) => 2 [[-2, 1, 0, 0], [-1, 0, -1, 1]] [4, 0, -1, 0]
        print(det([]), kernel([[1]]), kernel([[0, 0]]), solve([[2]], [[1, 4]]), det([[0, 1], [1, 0]])) => 1 [] [[1, 0], [0, 1]] [[1/2, 2]] -1
        field F7; print(det([[1, 2], [3, 4]]), inverse([[1, 2], [3, 4]]), kernel([[1, 2], [4, 1]])) => 5 [[5, 1], [5, 3]] [[5, 1]]
        field GF(4); print(det([[a, 1], [1, a]]), solve([[a]], [1])) => a [a + 1]
        print(det(vandermonde(points([1/k for k in 1..12]), Lx(11))) == product([1/j - 1/i for j in 1..12 for i in 1..j - 1])) => true
        print(vandermonde(<1, 2>, []), 0) => [[], []] 0
        ",
    );
}

#[test]
fn least_squares() {
    check(
        "
        print(fit([0, 1, 2, 3], [1, 3, 4, 8], [1, x])) => 11/5*x + 7/10
        print(fit([0, 0, 1], [[1, 2, 5], [0, 0, 1]]), fit([0, 0, 1], [1, 2, 6], [1]), fit(<1>, [1], [])) => [7/2*x + 3/2, x] 3 0
        vars u, v; print(fit(grid([0.5, 1.5], [1, 2]), [1, 2, 3, 5], within(Q, [], lex, Lx(1, 0)))) => 5/2*u + 3/2*v - 2
        print(fit(ideal(<(0, 0), (1, 1)>, inlex), [0, 2]), fit(<1/2, 3>, [1, 6], [x/3 + 1/6, 5])) => 2*x 2*x
        ",
    );
    // The residual of a least-squares fit is orthogonal to every term.
    let script = "runs = [(k % 7 / 10, k^2 % 11 / 3, k^3 % 13) for k in 1..400]; out = [k^5 % 101 / 8 for k in 1..400]
        terms = [x^i * y^j * z^k + i/2 for i in 0..3 for j in 0..3 - i for k in 0..3 - i - j]
        residuals = [v - w for (v, w) in zip(out, eval(fit(runs, out, terms), runs))]
        print(eval(terms, runs) * residuals == [0 for term in terms])";
    assert_eq!(Scratch::new().ok(script), "true\n");
}

#[test]
fn hermite_data_are_met_on_sets_that_reach_the_planar_method() {
    let script = "field F32003; pts = random(200, 2, 1)
        for order in [tdinlex, lex, inlex, weights([1, 3])] {
          f = hermite(pts, [[(1, k), (y, 2k), (y^2, 3)] if k % 2 == 0 else [k, 5] for k in 1..200], order)
          evens = pts[[2k for k in 1..100]]; odds = pts[[2k - 1 for k in 1..100]]
          print(eval(f, pts) == 1..200, eval(diff(f, y^2), evens) == [3 for p in evens], eval(diff(f, x), odds) == [5 for p in odds])
        }";
    assert_eq!(Scratch::new().ok(script), "true true true\n".repeat(4));
}

#[test]
fn functions_of_ones_own() {
    check(
        r#"
        f(t, u) = t^2 + u; f(3, 4); f(x, y); 2f(1, 1) => 13 | x^2 + y | 4
        one() = 1; say(t) = print(t, one()); say("a") => a 1
        fact(n) = 1 if n == 0 else n * fact(n - 1); fact(20) => 2432902008176640000
        down(n) = 0 if n == 1 else down(n - 1); down(2000) => 0
        even(n) = n == 0 or odd(n - 1); odd(n) = n != 0 and even(n - 1); even(10); odd(10) => true | false
        f(t) = t + k; k = 1; f(1); k = 5; f(1); [f(k) for k in [10]] => 2 | 6 | [15]
        f(x) = x + y; g(y) = f(y); g(2); x => y + 2 | x
        f(t) = t + x; field F7; f(9); field Q; f(9) => x + 2 | x + 9
        for k in 1..2 { f(n) = sum([k for k in 1..n]); g(k) = k; print(f(3) + g(k)) } => 7 | 8
        sum(a, b) = a - b; sum(5, 3); forget(sum); sum([5, 3]) => 2 | 8
        len(t) = 0; len = 7; len([1, 2]); len => 2 | 7
        f(len) = len(len); f([4, 5]) => 2
        f = 1; f(t) = t  +  1; f; help(f); n = 2; names => f(t) = t  +  1 | f(t) = t  +  1 | field Q | f  f(t) = t + 1 | n  2
        quit() = 1; quit(); :quit; 2 => 1
        x(t) = 2t; y(t) = t^2; print([(x(t), y(t)) for t in 1..2]) => (2, 1) | (4, 4)
        "#,
    );
}

#[test]
fn a_named_polynomial_can_be_called() {
    check(
        r#"
        g = x^2 + 3y; g(1, 2); g((1, 2)); g(<(1, 2), (0, 1)>) => 7 | 7 | [7, 3]
        field F7; g = x^2; field Q; g(3) => 2
        vars u, v; p = <(1, 2)>; g = u - v; g(p[1]); g(5, 1) => -1 | 4
        f(a, b) = 0; [f(1, 2) for f in [x + y, x*y]] => [3, 2]
        at(g) = g(2, 3); at(x*y) => 6
        sum = x + y; sum([1, 2, 3]) => 6
        "#,
    );
}

#[test]
fn endless_recursion_is_an_error_however_deep_the_body_nests() {
    let scratch = Scratch::new();
    assert!(scratch.error("f(n) = f(n + 1) + f(n + 2); f(0)").contains("may nest 2000 deep"));
    for (open, close) in [
        ("1 + 1 * (", ")"),
        ("false or true and 1 < 1..1 + 1 * (", ")"),
        ("[0 for k in ", "]"),
        ("sum([", "])"),
        ("assert(1 == ", ")"),
        ("<", ">"),
    ] {
        let depth = 190 / open.matches(['(', '[', '<']).count();
        let body = format!("{}f(n){}", open.repeat(depth), close.repeat(depth));
        let error = scratch.error(&format!("f(n) = {body}; f(0)"));
        assert!(error.contains("calls") && error.contains("deep"), "{open}: {error}");
    }
}

#[test]
fn printed_values_parse_back() {
    let scratch = Scratch::new();
    for (seed, field) in
        ["Q", "F2", "F32003", "GF(2^127 - 1)", "GF(3^4)", "GF(2^70)"].iter().enumerate()
    {
        for dimension in [1, 2, 5] {
            let count = if *field == "F2" { 2 } else { 9 };
            let setup = format!(
                "field {field}; pts = random({count}, {dimension}, {seed}); r = bm(pts, tdlex)\n"
            );
            let values = ["pts", "r.G", "r.N", "r.Q", "r.B", "r.points"];
            let printed = scratch.ok(&(setup.clone()
                + &values.map(|value| format!("print({value}); print()\n")).concat()));
            let checks = values.iter().zip(printed.split("\n\n")).map(|(value, lines)| {
                format!("print({value} == [{}])\n", lines.replace('\n', ",\n"))
            });
            assert_eq!(
                scratch.ok(&(setup + &checks.collect::<String>())),
                "true\n".repeat(6),
                "{field}"
            );
        }
    }
}

#[test]
fn long_input_is_no_deep_input() {
    let terms: Vec<_> = (0..30_000).map(|k| format!("2*x^{k}")).collect();
    let points: Vec<_> = (0..30_000).map(|k| format!("({k}, -{k}/7)")).collect();
    let script = format!(
        "print(len({}), len(<{}>), {})",
        terms.join(" + "),
        points.join(",\n"),
        ["1"; 30_000].join("*")
    );
    assert_eq!(Scratch::new().ok(&script), "30000 30000 1\n");
}

#[test]
fn deep_input_is_refused() {
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("-", ""),
        ("not ", ""),
        ("2^", ""),
        ("len(", ")"),
        ("", "[1]"),
        ("", ".G"),
        ("for k in [1] {", "}"),
    ] {
        let error =
            Scratch::new().error(&format!("{}x{}", open.repeat(20_000), close.repeat(20_000)));
        assert!(error.contains("nests more than 200 deep") && error.len() < 1000, "{error}");
    }
    assert_eq!(Scratch::new().ok(&format!("{}x{}", "(".repeat(190), ")".repeat(190))), "x\n");
    Scratch::new().error(&format!(
        "{}x +{}",
        "len([0 for k in [1] if ".repeat(90),
        "])".repeat(90)
    ));
}

#[test]
fn errors() {
    let scripts = include_str!("errors.txt").lines().filter(|line| !line.is_empty());
    let scratch = Scratch::new();
    let errors = scripts.map(|script| {
        scratch.write("test.bm", script);
        let run = scratch.program(common::BM, &["--max-memory", "1G", "test.bm"]);
        assert_eq!(run.status, Some(1), "{script}");
        run.err + "\n"
    });
    insta::assert_snapshot!(errors.collect::<String>());
}

#[test]
fn large_values_fit_the_screen() {
    let script = "field F32003; r = ideal(random(400, 2, 1)); r; r.B; r.points; explain(r); ideal(fat(random(9, 4, 1), 2)); field Q; bm(random(30, 2, 1)).G[1]; 7^9999";
    let (transcript, _) = Scratch::new().transcript(script);
    for output in transcript.split("bm> ").filter(|output| !output.starts_with("7^")) {
        assert!(
            output.lines().count() <= 50 && output.lines().all(|line| line.chars().count() <= 100),
            "{output}"
        );
    }
    insta::assert_snapshot!(transcript);
}
