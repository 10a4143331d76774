//! Times and lists as people read them.

/// A time as 4:05 or 1:30:00, and with tenths where rounding would hide which side of `target` it
/// is on.
pub fn clock(seconds: f64, target: Option<f64>) -> String {
    let is_close =
        target.is_some_and(|target| (seconds - target).abs() < 1.0 && seconds.fract() != 0.0);
    let tenths = if is_close { (seconds * 10.0).round() } else { seconds.round() * 10.0 } as u64;
    let [hours, minutes, whole] = [tenths / 36_000, tenths / 600 % 60, tenths / 10 % 60];
    let lead = if hours > 0 { format!("{hours}:{minutes:02}") } else { minutes.to_string() };
    let fraction = if is_close { format!(".{}", tenths % 10) } else { String::new() };
    format!("{lead}:{whole:02}{fraction}")
}

/// A time within a sentence: "45 s", or from two minutes on "4 min 5 s".
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        whole @ ..120 => format!("{whole} s"),
        whole if whole % 60 == 0 => format!("{} min", whole / 60),
        whole => format!("{} min {} s", whole / 60, whole % 60),
    }
}

/// "A", "A and B" or "A, B and C".
pub fn in_a_row(items: impl IntoIterator<Item = String>) -> String {
    let mut items = Vec::from_iter(items);
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

#[cfg(test)]
mod tests {
    use super::clock;

    #[test]
    fn a_time_has_hours_and_tenths_only_where_it_needs_them() {
        let shown = [(59.6, None), (5400.0, None), (240.3, Some(240.0)), (240.0, Some(240.0))];
        assert_eq!(
            shown.map(|(time, target)| clock(time, target)),
            ["1:00", "1:30:00", "4:00.3", "4:00"]
        );
    }
}
