//! The macros, which put a registration or a test in the caller's crate.

/// Runs every [`Check`](crate::Check) on every instance and scenario that it applies to.
///
/// It defines one test for each [`Tier`](crate::Tier): `declaration`, `valid_input` and `invalid_input`.
/// Name some to get only those: `conformance!(edition = 2, valid_input)`.
///
/// `edition = 2` chooses the newest checks, scenarios and tags, for the whole suite. Without it, a suite has the first set.
#[macro_export]
macro_rules! conformance {
    (edition = $edition:tt $(, $($tier:ident),* $(,)?)?) => {
        $crate::__edition!($edition);
        $crate::conformance!($($($tier),*)?);
    };
    () => {
        $crate::conformance!(declaration, valid_input, invalid_input);
    };
    ($($tier:ident),+ $(,)?) => {
        $crate::__private::crosscheck::register!(
            $crate::__private::crosscheck::__private::BeforeRun,
            $crate::__private::crosscheck::__private::BeforeRun($crate::__private::announce)
        );
        $(
            $crate::__tier!($tier);

            #[::crosscheck::test]
            fn $tier(#[from($crate::__private::case)] case: $crate::__private::Case) {
                case.run()
            }
        )+
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __edition {
    (1) => { $crate::__edition!(@known 1); };
    (2) => { $crate::__edition!(@known 2); };
    (@known $edition:literal) => {
        $crate::__private::crosscheck::register!(
            $crate::__private::Call,
            $crate::__private::Call {
                edition: $edition,
                place: ::core::concat!(::core::file!(), ":", ::core::line!()),
            }
        );
    };
    ($other:tt) => {
        ::core::compile_error!(::core::concat!("unknown edition `", ::core::stringify!($other), "` (valid: 1, 2)"));
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __tier {
    (declaration) => {};
    (valid_input) => {
        $crate::__private::crosscheck::register!(
            $crate::__private::ValidInputTest,
            $crate::__private::ValidInputTest(::core::module_path!())
        );
    };
    (invalid_input) => {};
    ($other:ident) => {
        ::core::compile_error!(::core::concat!(
            "unknown tier `",
            ::core::stringify!($other),
            "` (valid: declaration, valid_input, invalid_input)"
        ));
    };
}

/// Registers an [`Estimator`](crate::Estimator), from anywhere in the binary or a crate that it links.
#[macro_export]
macro_rules! register_estimator {
    ($estimator:expr $(,)?) => {
        $crate::__private::crosscheck::register!($crate::Estimator, $crate::Estimator::from($estimator));
    };
}

/// Registers a scenario, as [`Scenario::of`](crate::Scenario::of) describes it.
#[macro_export]
macro_rules! register_scenario {
    ($scenario:expr $(,)?) => {
        $crate::__private::crosscheck::register!($crate::ScenarioRecipe, $scenario);
    };
}

/// Registers a [`Check`](crate::Check), for [`conformance!`] to run.
#[macro_export]
macro_rules! register_check {
    ($check:expr $(,)?) => {
        $crate::__private::crosscheck::register!($crate::Check, $check);
    };
}

/// Registers a [`Rule`](crate::Rule).
#[macro_export]
macro_rules! register_rule {
    ($rule:expr $(,)?) => {
        $crate::__private::crosscheck::register!($crate::Rule, $rule);
    };
}

/// Declares a [`Tag`](crate::Tag) for every kind.
#[macro_export]
macro_rules! register_tag {
    ($tag:expr $(,)?) => {
        $crate::__private::crosscheck::register!($crate::Tag, $tag);
    };
}
