//! The code under test: invoices.

use std::collections::BTreeMap;
use std::time::UNIX_EPOCH;

const VAT_PERCENT: f64 = 20.0;

/// The net price, the tax and their sum.
pub fn amounts(net: f64) -> BTreeMap<&'static str, f64> {
    let tax = net * VAT_PERCENT / 100.0;
    BTreeMap::from([("net", net), ("tax", tax), ("total", net + tax)])
}

/// The invoice as the customer sees it.
pub fn invoice(net: f64, currency: &str) -> String {
    let now = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    let lines = amounts(net).into_iter().map(|(name, amount)| format!("{name:<6}{amount:>8.2} {currency}\n"));
    format!("Invoice, printed at {now}\n{}", lines.collect::<String>())
}
