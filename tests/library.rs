//! The mathematics through the public interface alone: what holds, and what bad input gives.

use bm::*;

const LEX: &TermOrder = &TermOrder::LEX;

/// Asserts that a call fails with an error of some variant.
macro_rules! refused {
    ($call:expr, $variant:ident) => {
        let error = $call.err();
        assert!(matches!(error, Some(Error::$variant { .. })), "{error:?}");
    };
}

fn fields() -> Result<Vec<Field>> {
    let gaussian = Field::extension(7, [2, 0, 2], "i", &Control::default())?;
    Ok(vec![Field::rationals(), Field::finite(101)?, Field::finite(1 << 20)?, gaussian])
}

/// A dense polynomial in two variables with random coefficients, under some order.
fn random_polynomial(ring: &Ring, terms: usize, seed: u64) -> Result<Polynomial> {
    let coefficients = PointSet::random(ring.field(), 1, terms, seed, &Control::default())?;
    ring.polynomial(Monomial::by_degree(2)?.zip(coefficients.get(0).unwrap()))
}

#[test]
fn arithmetic_agrees_with_values() -> Result<()> {
    let control = &Control::default();
    let orders = [TermOrder::LEX, TermOrder::TDINLEX, TermOrder::weights(&[0, 3])?];
    for (seed, field) in (0..12).zip(fields()?.iter().cycle()) {
        let ring = Ring::named(field, ["u", "v"])?.with_order(&orders[seed as usize % 3])?;
        let f = random_polynomial(&ring, 9, seed)?;
        let g = random_polynomial(&ring, 5, seed + 100)?;
        let point = PointSet::random(field, 1, 2, seed + 200, control)?.get(0).unwrap();
        let at = |h: &Polynomial| h.evaluate(&point, control);
        assert_eq!(at(&(&f + &g)?), &at(&f)? + &at(&g)?);
        assert_eq!(at(&(&f - &g)?), &at(&f)? - &at(&g)?);
        assert_eq!(at(&f.pow(9, control)?), at(&f)?.pow(9));
        assert_eq!(at(&f.substitute(1, &g, control)?), f.evaluate([&point[0], &at(&g)?], control));

        let product = (&f * &g)?;
        assert_eq!(at(&product), &at(&f)? * &at(&g)?);
        assert_eq!(&product / &g, Ok(f.clone()));
        assert_eq!(&(&product + &ring.variable("u")?)? / &g, Err(Error::NotDivisible));
        let by_u = |h: &Polynomial| h.derivative(&Monomial::new([1])?, control);
        assert_eq!(by_u(&product), &(&by_u(&f)? * &g)? + &(&f * &by_u(&g)?)?);
        assert!(f.iter().all(|(m, c)| f.coefficient(m) == c));
    }
    Ok(())
}

#[test]
fn polynomials_meet_by_the_names_of_their_variables() -> Result<()> {
    let field = Field::rationals();
    let first = Ring::named(&field, ["u", "v"])?;
    let second = Ring::named(&field, ["w", "u"])?;
    assert_eq!(first.variable("u")?, second.variable("u")?);
    assert_ne!(first.variable("u")?, second.variable("w")?);
    let v = first.variable("v")?;
    let w = second.variable("w")?;
    assert_eq!((&v * &w)?.ring().names(), ["u", "v", "w"]);
    assert_eq!(v.substitute(1, &w, &Control::default())?, w);
    assert_ne!(first.constant(1)?, Ring::standard(&Field::finite(7)?, 2)?.constant(1)?);
    Ok(())
}

#[test]
fn interpolants_solve_the_vandermonde_system() -> Result<()> {
    let control = &Control::default();
    for (seed, field) in (0..).zip(fields()?) {
        let points = PointSet::random(&field, 12, 2, seed, control)?.with_variables(["u", "v"])?;
        let values = PointSet::random(&field, 1, 12, seed + 9, control)?.get(0).unwrap();
        let ideal = ideal(&points, LEX)?;
        let f = interpolate(&points, &values, LEX, control)?;
        assert_eq!(ideal.interpolant(&values, control)?, f);
        let escalier = ideal.lower_set()?;
        let matrix = points.vandermonde(&escalier.polynomials(ideal.ring())?, control)?;
        let terms = escalier.monomials().iter().cloned().zip(matrix.solve(&values, control)?);
        assert_eq!(ideal.ring().polynomial(terms)?, f);

        // The eigenvalues of a multiplication are the values at the points.
        let product =
            values.iter().try_fold(field.element(1)?, |product, value| &product * value)?;
        assert_eq!(ideal.multiplication_matrix(&f, control)?.determinant(control)?, product);
    }
    Ok(())
}

#[test]
fn zeros_give_back_the_points_of_a_lex_basis() -> Result<()> {
    let control = &Control::default();
    for size in [5, 8, 1 << 16, 1_000_003, 3i64.pow(9)] {
        let field = Field::finite(size)?;
        let points = PointSet::random(&field, 9, 2, 1, control)?;
        let basis: Vec<_> = ideal(&points, LEX)?.basis_list().iter().collect();
        assert!(PointSet::zeros(&points.polynomial_ring(), &basis, control)?.same_set(&points)?);
    }
    Ok(())
}

#[test]
fn a_repeated_point_may_list_its_derivatives_in_any_order() -> Result<()> {
    let points = PointSet::new(&Field::rationals(), [[0, 0], [0, 0]])?;
    let pairs: Vec<_> = Monomial::by_degree(2)?.zip([1, 2, 3]).collect();
    let reversed = pairs.iter().rev().cloned().collect();
    let f = hermite(&points, [pairs, reversed], LEX, &Control::default())?;
    assert_eq!(f.to_string(), "2*x + 3*y + 1");
    Ok(())
}

#[test]
fn elements_of_another_field_are_refused() -> Result<()> {
    let control = &Control::default();
    let field = Field::finite(7)?;
    let alien = Field::finite(49)?.element(3)?;
    let points = PointSet::new(&field, [[1]])?;
    let x = points.polynomial_ring().variable("x")?;
    let alien_x = Ring::standard(alien.field(), 1)?.variable("x")?;
    let matrix = Matrix::new(&field, [[1]])?;
    assert_ne!(field.element(3)?, alien);
    refused!(&field.element(3)? + &alien, MixedFields);
    refused!(PointSet::from_elements(&field, [[&alien]]), MixedFields);
    refused!(PointSet::grid(&field, [[&alien]], control), MixedFields);
    refused!(points.contains([&alien]), MixedFields);
    refused!(points.product(&PointSet::new(alien.field(), [[1]])?, control), MixedFields);
    refused!(points.values(std::slice::from_ref(&alien_x), control), MixedFields);
    refused!(interpolate(&points, [&alien], LEX, control), MixedFields);
    refused!(x.evaluate([&alien], control), MixedFields);
    refused!(x.substitute(0, &alien_x, control), MixedFields);
    refused!(&x * &alien_x, MixedFields);
    refused!(&x / &alien_x, MixedFields);
    refused!(matrix.solve([&alien], control), MixedFields);
    refused!(&matrix + &Matrix::new(alien.field(), [[1]])?, MixedFields);
    Ok(())
}

#[test]
fn wrong_sizes_are_refused() -> Result<()> {
    let control = &Control::default();
    let field = Field::rationals();
    let points = PointSet::new(&field, [[0, 0], [1, 2]])?;
    let ring = points.polynomial_ring();
    let x = ring.variable("x")?;
    let z = Monomial::new([0, 0, 1])?;
    refused!(PointSet::from_coordinates(&field, [vec![1, 2], vec![1]]), WrongSize);
    refused!(PointSet::from_elements(&field, [vec![1, 2], vec![1]]), RaggedPoint);
    refused!(PointSet::random(&field, 1, 0, 0, control), WrongSize);
    refused!(PointSet::random(&field, usize::MAX, 2, 0, control), OutOfMemory);
    refused!(points.power(usize::MAX, control), WrongSize);
    refused!(points.power(0, control), WrongSize);
    refused!(points.power(5000, control), OutOfMemory);
    refused!(points.contains([1]), WrongSize);
    refused!(points.subset(&[0, 0]), Invalid);
    refused!(points.subset(&[2]), Invalid);
    refused!(points.with_variables(["t"]), WrongSize);
    refused!(interpolate(&points, [1], LEX, control), WrongSize);
    refused!(fit(&points, [1], None, LEX, control), WrongSize);
    refused!(hermite(&points, [[(Monomial::ONE, 1)]], LEX, control), WrongSize);
    refused!(x.evaluate([1, 2, 3], control), WrongSize);
    refused!(x.derivative(&z, control), BadVariables);
    refused!(x.substitute(2, &x, control), BadVariables);
    refused!(ring.polynomial([(z.clone(), 1)]), BadVariables);
    refused!(LowerSet::new(&ring, [Monomial::ONE, z]), BadVariables);
    refused!(ring.with_order(&TermOrder::weights(&[1])?), BadOrder);
    refused!(Monomial::new([u32::MAX]), TooLarge);
    refused!(Matrix::new(&field, [vec![1], vec![]]), WrongSize);
    refused!(Matrix::new(&field, [[1, 2]])?.inverse(control), WrongSize);
    refused!(Transitions::new(points, &[3]), Invalid);
    Ok(())
}

#[test]
fn bad_names_and_moduli_are_refused() -> Result<()> {
    let control = &Control::default();
    let field = Field::finite(4)?;
    for names in [["u", "u"], ["u", ""], ["u", "2v"], ["u", "v + w"]] {
        refused!(Ring::named(&field, names), BadVariables);
    }
    refused!(Ring::named(&field, ["a"]), HiddenGenerator);
    refused!(Field::extension(2, [1, 1, 1], "x", control), BadVariables);
    refused!(Field::extension(4, [1, 1, 1], "b", control), NotAField);
    refused!(Field::extension(2, [1, 0, 1], "b", control), BadModulus);
    refused!(Field::extension(2, [1, 1, 1, 2], "b", control), BadModulus);
    refused!(Field::extension(2, [1, 1], "b", control), BadModulus);
    refused!(Field::extension(3, [1; 200], "b", control), TooLarge);
    assert_eq!(Field::extension(2, [1, 1, 1], "a", control)?, field);
    refused!(field.element_at(4), Invalid);
    refused!(Field::rationals().elements(), InfiniteField);
    refused!(field.element(1)?.pow("1/2".parse::<Number>()?), Invalid);
    Ok(())
}

#[test]
fn conflicting_data_say_what_kind_they_are() -> Result<()> {
    let control = &Control::default();
    let twice = |field: &Field| PointSet::new(field, [[0], [0]]);
    refused!(interpolate(&twice(&Field::rationals())?, [1, 2], LEX, control), RepeatedRun);
    refused!(interpolate(&twice(&Field::finite(3)?)?, [1, 2], LEX, control), Conflict);
    let steps = Transitions::from_series(&Field::finite(3)?, [[[0], [1]], [[0], [2]]])?;
    refused!(interpolate_many(&steps.before(), steps.after(), LEX, control), TwoSuccessors);
    Ok(())
}

#[test]
fn long_work_can_be_cancelled() -> Result<()> {
    let control = &Control::default();
    control.cancel();
    for field in fields()? {
        let matrix = Matrix::new(&field, [[1, 2], [3, 5]])?;
        let points = PointSet::new(&field, [[0], [1]])?;
        let x = points.polynomial_ring().variable("x")?;
        refused!(matrix.rank(control), Interrupted);
        refused!(matrix.determinant(control), Interrupted);
        refused!(matrix.inverse(control), Interrupted);
        refused!(x.div(&x, control), Interrupted);
        refused!(points.power(2, control), Interrupted);
    }
    Ok(())
}

#[test]
fn points_and_terms_are_listed_over_every_field() -> Result<()> {
    let control = &Control::default();
    let number_field = Field::number_field([-2, 0, 1], "s", control)?;
    for field in fields()?.into_iter().chain([number_field]) {
        let one = field.element(1)?;
        let c = field.generator().map_or(field.element(5), Ok)?;
        let rows = [vec![c.clone(), one.clone()], vec![one.clone(), one.clone()]];
        let points = PointSet::from_elements(&field, &rows)?;
        assert!(points.points().eq(rows.clone()));
        assert!((&points).into_iter().eq(rows));

        // G is y - 1 and (x - c)*(x - 1).
        let basis = ideal(&points, LEX)?.basis_list();
        let g = basis.get(1).unwrap();
        let powers = [Monomial::new([2])?, Monomial::new([1])?, Monomial::ONE];
        let middle = (&(&field.element(0)? - &c)? - &one)?;
        assert!(g.iter().eq(powers.iter().zip([one, middle, c])));
        assert!((&basis).into_iter().eq(basis.iter()));
        assert_eq!(basis.into_iter().last(), Some(g));
    }
    Ok(())
}

/// The documentation hides these methods, but released programs call them.
#[test]
#[expect(deprecated)]
fn superseded_methods_agree_with_their_successors() -> Result<()> {
    let control = &Control::default();
    for (seed, field) in (0..).zip(fields()?) {
        let points = PointSet::random(&field, 5, 2, seed, control)?;
        let ideal = ideal(&points, &TermOrder::TDINLEX)?;
        assert!(ideal.basis().eq(ideal.basis_list()));
        assert!(ideal.newton_basis(control)?.eq(ideal.newton_list(control)?));
        assert_eq!(ideal.escalier()?, ideal.lower_set()?.monomials());

        let values = [3, 1, 4, 1, 5].map(Number::from);
        let f = ideal.interpolant(&values, control)?;
        assert_eq!(ideal.interpolate(&values, control)?, f);
        refused!(ideal.interpolate(&values[1..], control), Invalid);

        let multiplicities = [1, 2, 1, 3, 1];
        let fat = points.with_multiplicities(&multiplicities, control)?;
        assert_eq!(points.fat(&multiplicities)?.multiplicities(), fat.multiplicities());
        refused!(points.fat(&[1]), Invalid);

        let code = |element: Element| element.index().or(element.to_number()).unwrap();
        assert!(points.iter().flatten().eq(points.points().flatten().map(code)));
        assert!(f.terms().map(|(m, c)| (m, c.clone())).eq(f.iter().map(|(m, c)| (m, code(c)))));
        assert!(f.coefficients().all(|c| field.format(&code(c.clone())) == c.to_string()));
    }
    Ok(())
}

#[test]
fn every_integer_type_gives_a_number() -> Result<()> {
    macro_rules! check {
        ($($integer:ty),*) => {$(
            for integer in [<$integer>::MIN, 0, 1, <$integer>::MAX] {
                assert_eq!(Number::from_integer(integer), integer.to_string().parse()?);
                assert_eq!(Field::rationals().element(integer)?.to_string(), integer.to_string());
            }
        )*};
    }
    check!(i8, u8, i16, u16, i32, u32, i64, u64, isize, usize, i128, u128);
    Ok(())
}

/// Released programs rely on this. A second `From` of an integer would make these `i32`.
#[test]
fn integers_without_a_type_have_64_bits() -> Result<()> {
    assert_eq!(Field::finite(2305843009213693951)?.size(), Some(((1 << 61) - 1).into()));
    let cubic = PointSet::new(&Field::rationals(), (0..=2000).map(|t| [t, t * t * t]))?;
    assert_eq!(cubic.get(2000).unwrap()[1].to_string(), "8000000000");
    Ok(())
}
