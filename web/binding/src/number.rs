//! A number as the page shows it.

use aks_cli::text::shorten;
use aks_schema::Decimal;
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Integer {
    digits: String,
    short: String,
    bits: usize,
}

impl Integer {
    pub(crate) fn new(n: &Decimal) -> Self {
        Self {
            digits: n.to_string(),
            short: shorten(n.as_str()),
            bits: aks_explain::bits(n),
        }
    }
}
