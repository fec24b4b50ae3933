//! What makes the binding of a test or a null model one line.

/// The crate's options, with each of the given fields taken from the variable of its name.
macro_rules! options {
    ($options:ty { $($field:ident),+ }) => {{
        let mut options = <$options>::default();
        $(options.$field = $crate::convert::Convert::convert($field)?;)+
        options
    }};
}

/// A dictionary of the crate's default for each of the given fields.
macro_rules! defaults {
    ($py:expr, $options:ty { $($field:ident: $type:ty),+ }) => {{
        let defaults = <$options>::default();
        let fields = pyo3::types::PyDict::new($py);
        $(
            let value: $type = $crate::convert::Convert::revert(defaults.$field);
            fields.set_item(stringify!($field), value)?;
        )+
        fields
    }};
}

/// Binds each `name(&x, [&options,] &resampling, &execution)` of the crate as a function of the
/// options' fields, by keyword, which gives a `Job`. A field's type is the one that
/// Python passes: `String` for a named choice.
macro_rules! export_tests {
    ($($name:ident $(: $options:ident { $($field:ident: $type:ty),+ $(,)? })?;)+) => {
        $(
            #[pyfunction]
            #[pyo3(signature = ($(*, $($field),+)?))]
            fn $name($($($field: $type),+)?) -> PyResult<Job> {
                $(let options = options!(tsentropy::$options { $($field),+ });)?
                Ok(Job::new(move |call| {
                    let resampling = call.resampling;
                    let execution = call.execution;
                    tsentropy::$name(call.x, $(&options as &tsentropy::$options,)? resampling, execution)
                }))
            }
        )+

        pub(crate) fn add_tests(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)+
            Ok(())
        }

        /// Puts the defaults of each test's options under its name.
        pub(crate) fn add_defaults(by_test: &Bound<'_, pyo3::types::PyDict>) -> PyResult<()> {
            $($(
                let fields = defaults!(by_test.py(), tsentropy::$options { $($field: $type),+ });
                by_test.set_item(stringify!($name), fields)?;
            )?)+
            Ok(())
        }
    };
}

/// Binds each null model as a function of its parameters, by keyword, which gives a `Null`.
macro_rules! export_nulls {
    ($($name:ident($($parameter:ident: $type:ty),+ $(,)?) => $null:expr;)+) => {
        $(
            #[pyfunction]
            #[pyo3(signature = (*, $($parameter),+))]
            #[allow(clippy::too_many_arguments, reason = "Python passes them by keyword")]
            fn $name($($parameter: $type),+) -> PyResult<$crate::resampling::Null> {
                Ok($crate::resampling::Null::model($null))
            }
        )+

        pub(crate) fn add_nulls(module: &Bound<'_, PyModule>) -> PyResult<()> {
            $(module.add_function(wrap_pyfunction!($name, module)?)?;)+
            Ok(())
        }
    };
}
