//! The loop of Cantor and Zassenhaus, which parts a product of irreducible factors of one degree.
//!
//! A trial function takes few values modulo each factor, and gcds sort the factors by those values.
//! The caller chooses the functions. They are random at first, and then taken in turn.
//!
//! **The loop ends** if, for any two factors, a function that is taken in turn parts them.

/// The random functions that are tried on a product.
pub const RANDOM_TRIES: u64 = 64;

/// How the next function is to be chosen.
pub enum Trial {
    Random,
    /// Chance has kept failing on this product. The turns count from 0.
    Turn(u64),
}

/// The irreducible factors of a product of distinct ones of the given degree.
///
/// `sort` gives polynomials whose product is its argument, up to a constant. Some may be constants.
pub fn equal_degree_factors<E, Failure>(
    product: Vec<E>,
    degree: usize,
    random_tries: u64,
    mut sort: impl FnMut(&[E], Trial) -> Result<Vec<Vec<E>>, Failure>,
) -> Result<Vec<Vec<E>>, Failure> {
    let mut factors = Vec::new();
    let mut pending = vec![(product, 0u64)];
    while let Some((f, tries)) = pending.pop() {
        if f.len() == degree + 1 {
            factors.push(f);
        } else if f.len() > 1 {
            let trial = tries.checked_sub(random_tries).map_or(Trial::Random, Trial::Turn);
            let parts = sort(&f, trial)?;
            if parts.iter().all(|part| part.len() < f.len()) {
                pending.extend(parts.into_iter().map(|part| (part, 0)));
            } else {
                pending.push((f, tries + 1));
            }
        }
    }
    Ok(factors)
}
