//! Arithmetic mod the large numbers of a descent. It knows nothing of links.

pub(super) mod batch;
pub(super) mod crew;
pub(super) mod euclid;
mod limbs;
pub(super) mod polynomial;
pub(super) mod powers;
pub(super) mod products;
pub(super) mod roots;
pub(super) mod small_roots;
pub(super) mod smooth;
#[cfg(test)]
pub(super) mod tests;
mod transform;
