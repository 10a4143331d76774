//! Declares each parameter once. Validation, the page's form and the reference docs all read
//! these declarations.

use serde::Serialize;

use super::Distribution;
use crate::error::{Error, Result};

/// What a form or a manual needs to know about one numeric setting.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Parameter {
    /// Dotted key. `*` stands for the position in a list.
    pub key: String,
    /// Short name for a form.
    pub label: &'static str,
    /// SI unit; empty for a pure number.
    pub unit: &'static str,
    /// One line of help.
    pub help: &'static str,
    /// Least allowed value.
    pub min: f64,
    /// Greatest allowed value.
    pub max: f64,
    /// Whether only whole numbers are allowed.
    pub whole: bool,
    /// Whether the parameter is on or off, which its values give as 1 or 0.
    pub switch: bool,
    /// Whether the value may differ from person to person.
    pub varies: bool,
    /// Whether the key may be absent, which switches its effect off.
    pub optional: bool,
    /// The value when none is given.
    pub default: Option<Distribution>,
}

impl Parameter {
    /// Checks a value against the declared range. `key` has its list position filled in.
    pub(super) fn check(&self, key: &str, value: Distribution) -> Result<()> {
        let fail = |problem: String| Err(Error::at_key(key, format!("`{key}` {problem}")));
        let numbers = match value {
            Distribution::Fixed(number) => [number; 2],
            Distribution::Uniform(bounds) => bounds,
            _ => [value.mean(); 2],
        };
        if let Some(number) = numbers.iter().find(|n| !(self.min..=self.max).contains(*n)) {
            return fail(format!("is {number}, but must be {}.", self.allowed()));
        }
        match value {
            Distribution::Uniform([low, high]) if low > high => {
                fail(format!("is [{low}, {high}]. Give the smaller number first."))
            }
            Distribution::Normal(normal) if !(0.0..=self.max).contains(&normal.sd) => {
                fail(format!("has sd {}, but it must be from 0 to {}.", normal.sd, self.max))
            }
            Distribution::LogNormal(spread)
                if !(0.0..=10.0).contains(&spread.log_sd)
                    || spread.max.is_some_and(|max| !(value.mean()..).contains(&max)) =>
            {
                fail(format!(
                    "needs a `log_sd` from 0 to 10, and any `max` above its median of {:.3}.",
                    value.mean()
                ))
            }
            _ => Ok(()),
        }
    }

    /// A value as a scenario file has it.
    pub fn written(&self, value: Distribution) -> String {
        if self.switch {
            (value == Distribution::Fixed(1.0)).to_string()
        } else {
            value.to_string()
        }
    }

    fn allowed(&self) -> String {
        let kind = if self.whole { "a whole number" } else { "a number" };
        format!("{kind} from {} to {} {}", self.min, self.max, self.unit).trim_end().to_owned()
    }
}

/// A Rust type that can hold a parameter.
pub(super) trait Value {
    const WHOLE: bool = false;
    const SWITCH: bool = false;
    const VARIES: bool = false;
    const OPTIONAL: bool = false;
    fn distribution(&self) -> Option<Distribution>;
}

macro_rules! number_values {
    ($($type:ty, whole: $whole:literal;)*) => {$(
        impl Value for $type {
            const WHOLE: bool = $whole;
            fn distribution(&self) -> Option<Distribution> {
                Some(Distribution::Fixed(*self as f64))
            }
        }
    )*};
}
number_values! { f64, whole: false; u32, whole: true; u64, whole: true; }

impl Value for bool {
    const SWITCH: bool = true;
    fn distribution(&self) -> Option<Distribution> {
        Some(Distribution::Fixed(u8::from(*self).into()))
    }
}

impl Value for Distribution {
    const VARIES: bool = true;
    fn distribution(&self) -> Option<Distribution> {
        Some(*self)
    }
}

impl<T: Value> Value for Option<T> {
    const WHOLE: bool = T::WHOLE;
    const VARIES: bool = T::VARIES;
    const OPTIONAL: bool = true;
    fn distribution(&self) -> Option<Distribution> {
        self.as_ref()?.distribution()
    }
}

/// Gives each declaration its key and its default, and sets its value beside it.
pub(super) fn with_values(
    declared: &[(&str, Parameter)],
    values: &[[&dyn Numeric; 2]],
) -> Vec<(Parameter, Option<Distribution>)> {
    let filled = declared.iter().zip(values).map(|((key, parameter), [default, value])| {
        let (key, default) = ((*key).to_owned(), default.numbers());
        (Parameter { key, default, ..*parameter }, value.numbers())
    });
    filled.collect()
}

/// A [`Value`] of any type.
pub(super) trait Numeric {
    fn numbers(&self) -> Option<Distribution>;
}

impl<T: Value> Numeric for T {
    fn numbers(&self) -> Option<Distribution> {
        self.distribution()
    }
}

/// Declares one table of the scenario file: its other fields first, then its parameters as
/// `name: type = default, "label", "unit", range;` under one line of help.
macro_rules! section {
    (
        $(#[$attribute:meta])*
        $section:ident in $prefix:literal {
            $($(#[$field_attribute:meta])* $field:ident: $field_type:ty,)*
        }
        $(
            #[doc = $help:literal]
            $(#[cfg_attr($($only_if:tt)*)])?
            $name:ident: $type:ty = $default:expr, $label:literal, $unit:literal,
            $min:literal..=$max:literal;
        )*
    ) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(optional_fields = nullable))]
        #[serde(default, deny_unknown_fields)]
        pub struct $section {
            $($(#[$field_attribute])* pub $field: $field_type,)*
            $(#[doc = $help] $(#[cfg_attr($($only_if)*)])? pub $name: $type,)*
        }

        impl Default for $section {
            fn default() -> Self {
                Self { $($field: Default::default(),)* $($name: $default,)* }
            }
        }

        impl $section {
            /// Each parameter's declaration, with its value here.
            pub(super) fn parameters(
                &self,
            ) -> Vec<($crate::scenario::Parameter, Option<$crate::scenario::Distribution>)> {
                use $crate::scenario::parameter::{Parameter, Value, with_values};
                // A table is far smaller to download than code that fills in each field.
                static DECLARED: &[(&str, Parameter)] = &[$((
                    concat!($prefix, stringify!($name)),
                    Parameter {
                        key: String::new(),
                        label: $label,
                        unit: $unit,
                        help: $help.trim_ascii(),
                        min: $min as f64,
                        max: $max as f64,
                        whole: <$type>::WHOLE,
                        switch: <$type>::SWITCH,
                        varies: <$type>::VARIES,
                        optional: <$type>::OPTIONAL,
                        default: None,
                    },
                )),*];
                let defaults = Self::default();
                with_values(DECLARED, &[$([&defaults.$name, &self.$name]),*])
            }
        }
    };
}
pub(super) use section;
