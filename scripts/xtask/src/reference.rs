//! The table of parameters in the docs, from their declarations.

use muster::internal::{Parameter, Scenario};

pub const PATH: &str = "docs/reference/parameters.md";

const HEAD: &str = "\
# Parameters

Every number in a [scenario file](files.md#scenario-files), by its dotted key. `*` stands for a position in a
list, counted from 0. A key marked † also takes `[min, max]` or `{ mean = …, sd = … }`.

<!-- Written by `cargo xtask generate` from crate/engine/src/scenario. -->

| Key | Unit | Default | Range | Meaning |
| --- | --- | --- | --- | --- |
";

pub fn page() -> String {
    let row = |parameter: Parameter| {
        let Parameter { ref key, unit, help, min, max, varies, switch, default, .. } = parameter;
        let range = if switch { "`true`, `false`".to_owned() } else { format!("{min} to {max}") };
        let mark = if varies { " †" } else { "" };
        let default = match default {
            _ if matches!(key.as_str(), "metres_per_pixel" | "spawns.*.count") => {
                "required".to_owned()
            }
            Some(value) => format!("`{}`", parameter.written(value)),
            None => "absent".to_owned(),
        };
        format!("| `{key}`{mark} | {unit} | {default} | {range} | {help} |\n")
    };
    Scenario::declarations().into_iter().map(row).fold(HEAD.to_owned(), |page, row| page + &row)
}
