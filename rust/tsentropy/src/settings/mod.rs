//! The statistical constants of the package's own methods, each with its reason.
//!
//! Numerical tolerances, and constants that serve published methods too, stand beside their code.
//! `benches/settings.py` halves and doubles each value here, and reports the change in level and power.

/// A proportion. The benchmark halves and doubles its odds, so that it stays below 1.
type Proportion = f64;

/// Declares a constant with a field for each setting. With the feature `unstable-settings` it is a
/// static instead, and `TSENTROPY_SETTING=REGRESSION.max_passes=6` replaces a value. Commas
/// separate several.
macro_rules! settings {
    ($name:ident { $($(#[$reason:meta])* $field:ident: $type:ty = $value:expr,)+ }) => {
        pub(crate) struct Settings {
            $($(#[$reason])* pub(crate) $field: $type,)+
        }

        #[cfg(not(feature = "unstable-settings"))]
        pub(crate) const $name: Settings = Settings { $($field: $value,)+ };

        #[cfg(feature = "unstable-settings")]
        pub(crate) static $name: std::sync::LazyLock<Settings> = std::sync::LazyLock::new(|| {
            let assignments = std::env::var("TSENTROPY_SETTING").unwrap_or_default();
            let text = |field| {
                let prefix = format!("{}.{field}=", stringify!($name));
                assignments.split(',').find_map(|assignment| assignment.strip_prefix(&prefix))
            };
            let valid = "TSENTROPY_SETTING should hold a value of the setting's type";
            Settings {
                $($field: text(stringify!($field)).map_or($value, |v| v.parse().expect(valid)),)+
            }
        });
    };
}

mod change;
mod conditional;
mod explain;
mod innovation;
mod network;
mod regression;

pub(crate) use change::CHANGE;
pub(crate) use conditional::CONDITIONAL;
pub(crate) use explain::EXPLAIN;
pub(crate) use innovation::INNOVATION;
pub(crate) use network::NETWORK;
pub(crate) use regression::REGRESSION;
