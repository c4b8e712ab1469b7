//! Changes one value and leaves the text JSON. Few changes of bytes would get past the parser.

use serde_json::Value;

/// `None` leaves this turn to libFuzzer's own mutations.
pub fn one_value(text: &[u8], seed: u32) -> Option<String> {
    let mut random = Random(seed.into());
    if random.below(4) == 0 {
        return None;
    }
    let mut whole: Value = serde_json::from_slice(text).ok()?;
    change(&mut whole, &mut random)?;
    Some(whole.to_string())
}

fn change(value: &mut Value, random: &mut Random) -> Option<()> {
    match value {
        Value::Object(entries) if !entries.is_empty() => {
            let index = random.below(entries.len());
            change(entries.values_mut().nth(index)?, random)?;
        }
        Value::Array(items) if !items.is_empty() => {
            let (i, j) = (random.below(items.len()), random.below(items.len()));
            match random.below(8) {
                0 => drop(items.remove(i)),
                1 => items.insert(i, items[j].clone()),
                2 => items.swap(i, j),
                3 => items.truncate(i + 1),
                _ => change(&mut items[i], random)?,
            }
        }
        Value::Number(number) => *value = (other(number.as_i64()?.into(), random) as i64).into(),
        Value::String(text) => *text = other(text.parse().ok()?, random).unsigned_abs().to_string(),
        _ => return None,
    }
    Some(())
}

fn other(value: i128, random: &mut Random) -> i128 {
    let nudge = random.below(5) as i128 - 2;
    match random.below(8) {
        0 => value.wrapping_add(nudge),
        1 => value.wrapping_mul(nudge),
        2 => value.wrapping_mul(value),
        3 => value / 2,
        4 => (1 << random.below(66)) + nudge,
        5 => random.below(10_000) as i128,
        _ => random.below(40) as i128,
    }
}

/// A linear congruential generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}
