//! The signatures and trait implementations of the items in `crosscheck_data::constraints`.

mod detection_struct {
    fn field_verification(
        it: crosscheck_data::constraints::Detection,
    ) -> crosscheck_data::constraints::Verification {
        it.verification
    }
    fn field_failing(it: crosscheck_data::constraints::Detection) -> u64 {
        it.failing
    }
    implements!(crosscheck_data::constraints::Detection: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod detector_struct {
    fn new() -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::new()
    }
    fn verifier(
        this: crosscheck_data::constraints::Detector,
        verifier: crosscheck_data::constraints::Verifier,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::verifier(this, verifier)
    }
    fn output_fields(
        this: crosscheck_data::constraints::Detector,
        fields: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::output_fields(this, fields)
    }
    fn write_all(
        this: crosscheck_data::constraints::Detector,
        write_all: bool,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::write_all(this, write_all)
    }
    fn per_constraint(
        this: crosscheck_data::constraints::Detector,
        per_constraint: bool,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::per_constraint(this, per_constraint)
    }
    fn index(
        this: crosscheck_data::constraints::Detector,
        index: bool,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::index(this, index)
    }
    fn interleave(
        this: crosscheck_data::constraints::Detector,
        interleave: bool,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::interleave(this, interleave)
    }
    fn int(
        this: crosscheck_data::constraints::Detector,
        int: bool,
    ) -> crosscheck_data::constraints::Detector {
        crosscheck_data::constraints::Detector::int(this, int)
    }
    fn detect(
        this: &crosscheck_data::constraints::Detector,
        source: impl crosscheck_data::source::Source,
        constraints: &crosscheck_data::constraints::Constraints,
    ) -> crosscheck_data::Result<crosscheck_data::Table> {
        crosscheck_data::constraints::Detector::detect(this, source, constraints)
    }
    fn stream(
        this: &crosscheck_data::constraints::Detector,
        source: impl crosscheck_data::source::Source,
        constraints: &crosscheck_data::constraints::Constraints,
        each: impl FnMut(crosscheck_data::Table) -> crosscheck_data::Result<()>,
    ) -> crosscheck_data::Result<crosscheck_data::constraints::Detection> {
        crosscheck_data::constraints::Detector::stream(this, source, constraints, each)
    }
    implements!(crosscheck_data::constraints::Detector: Clone, Default, Send, Sync, Unpin, std::fmt::Debug);
}

mod discoverer_struct {
    fn new() -> crosscheck_data::constraints::Discoverer {
        crosscheck_data::constraints::Discoverer::new()
    }
    fn rex(
        this: crosscheck_data::constraints::Discoverer,
        rex: bool,
    ) -> crosscheck_data::constraints::Discoverer {
        crosscheck_data::constraints::Discoverer::rex(this, rex)
    }
    fn date_order(
        this: crosscheck_data::constraints::Discoverer,
        order: crosscheck_data::constraints::DateOrder,
    ) -> crosscheck_data::constraints::Discoverer {
        crosscheck_data::constraints::Discoverer::date_order(this, order)
    }
    fn discover(
        this: &crosscheck_data::constraints::Discoverer,
        source: impl crosscheck_data::source::Source,
    ) -> crosscheck_data::Result<crosscheck_data::constraints::Constraints> {
        crosscheck_data::constraints::Discoverer::discover(this, source)
    }
    implements!(crosscheck_data::constraints::Discoverer: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod constraint_enum {
    fn variants(it: crosscheck_data::constraints::Constraint) -> crosscheck_data::constraints::Constraint {
        match it {
            crosscheck_data::constraints::Constraint::Type(v0) => {
                let v0: Vec<crosscheck_data::Type> = v0;
                crosscheck_data::constraints::Constraint::Type(v0)
            }
            crosscheck_data::constraints::Constraint::Min(v0) => {
                let v0: crosscheck_data::constraints::Limit = v0;
                crosscheck_data::constraints::Constraint::Min(v0)
            }
            crosscheck_data::constraints::Constraint::Max(v0) => {
                let v0: crosscheck_data::constraints::Limit = v0;
                crosscheck_data::constraints::Constraint::Max(v0)
            }
            crosscheck_data::constraints::Constraint::MinLength(v0) => {
                let v0: u64 = v0;
                crosscheck_data::constraints::Constraint::MinLength(v0)
            }
            crosscheck_data::constraints::Constraint::MaxLength(v0) => {
                let v0: u64 = v0;
                crosscheck_data::constraints::Constraint::MaxLength(v0)
            }
            crosscheck_data::constraints::Constraint::Sign(v0) => {
                let v0: crosscheck_data::constraints::Sign = v0;
                crosscheck_data::constraints::Constraint::Sign(v0)
            }
            crosscheck_data::constraints::Constraint::MaxNulls(v0) => {
                let v0: u64 = v0;
                crosscheck_data::constraints::Constraint::MaxNulls(v0)
            }
            crosscheck_data::constraints::Constraint::NoDuplicates => {
                crosscheck_data::constraints::Constraint::NoDuplicates
            }
            crosscheck_data::constraints::Constraint::AllowedValues(v0) => {
                let v0: Vec<crosscheck_data::Value<'static>> = v0;
                crosscheck_data::constraints::Constraint::AllowedValues(v0)
            }
            crosscheck_data::constraints::Constraint::Values(v0) => {
                let v0: Vec<crosscheck_data::Value<'static>> = v0;
                crosscheck_data::constraints::Constraint::Values(v0)
            }
            crosscheck_data::constraints::Constraint::Rex(v0) => {
                let v0: Vec<String> = v0;
                crosscheck_data::constraints::Constraint::Rex(v0)
            }
            crosscheck_data::constraints::Constraint::Off(v0) => {
                let v0: &'static str = v0;
                crosscheck_data::constraints::Constraint::Off(v0)
            }
            other => other,
        }
    }
    fn name(this: &crosscheck_data::constraints::Constraint) -> &'static str {
        crosscheck_data::constraints::Constraint::name(this)
    }
    implements!(crosscheck_data::constraints::Constraint: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod constraints_struct {
    fn field_fields(
        it: crosscheck_data::constraints::Constraints,
    ) -> Vec<(String, Vec<crosscheck_data::constraints::Constraint>)> {
        it.fields
    }
    fn field_groups(
        it: crosscheck_data::constraints::Constraints,
    ) -> Vec<crosscheck_data::constraints::Group> {
        it.groups
    }
    fn field_allowed_fields(it: crosscheck_data::constraints::Constraints) -> Option<Vec<String>> {
        it.allowed_fields
    }
    fn field_required_fields(it: crosscheck_data::constraints::Constraints) -> Option<Vec<String>> {
        it.required_fields
    }
    fn field_notes(it: crosscheck_data::constraints::Constraints) -> Vec<String> {
        it.notes
    }
    fn new() -> crosscheck_data::constraints::Constraints {
        crosscheck_data::constraints::Constraints::new()
    }
    fn field(
        this: crosscheck_data::constraints::Constraints,
        name: &str,
        constraints: impl IntoIterator<Item = crosscheck_data::constraints::Constraint>,
    ) -> crosscheck_data::constraints::Constraints {
        crosscheck_data::constraints::Constraints::field(this, name, constraints)
    }
    fn group(
        this: crosscheck_data::constraints::Constraints,
        left: &str,
        relation: crosscheck_data::source::Relation,
        right: &str,
    ) -> crosscheck_data::constraints::Constraints {
        crosscheck_data::constraints::Constraints::group(this, left, relation, right)
    }
    fn of<'this>(
        this: &'this crosscheck_data::constraints::Constraints,
        field: &str,
    ) -> &'this [crosscheck_data::constraints::Constraint] {
        crosscheck_data::constraints::Constraints::of(this, field)
    }
    fn read(
        path: impl AsRef<std::path::Path>,
    ) -> crosscheck_data::Result<crosscheck_data::constraints::Constraints> {
        crosscheck_data::constraints::Constraints::read(path)
    }
    fn save(
        this: &crosscheck_data::constraints::Constraints,
        path: impl AsRef<std::path::Path>,
    ) -> crosscheck_data::Result<()> {
        crosscheck_data::constraints::Constraints::save(this, path)
    }
    fn from_json(text: &str) -> crosscheck_data::Result<crosscheck_data::constraints::Constraints> {
        crosscheck_data::constraints::Constraints::from_json(text)
    }
    fn to_json(this: &crosscheck_data::constraints::Constraints) -> String {
        crosscheck_data::constraints::Constraints::to_json(this)
    }
    implements!(crosscheck_data::constraints::Constraints: Clone, Default, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod group_struct {
    fn field_left(it: crosscheck_data::constraints::Group) -> String {
        it.left
    }
    fn field_relation(it: crosscheck_data::constraints::Group) -> crosscheck_data::source::Relation {
        it.relation
    }
    fn field_right(it: crosscheck_data::constraints::Group) -> String {
        it.right
    }
    fn field_enforced(it: crosscheck_data::constraints::Group) -> bool {
        it.enforced
    }
    implements!(crosscheck_data::constraints::Group: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod limit_struct {
    fn field_value(it: crosscheck_data::constraints::Limit) -> crosscheck_data::Value<'static> {
        it.value
    }
    fn field_precision(it: crosscheck_data::constraints::Limit) -> crosscheck_data::constraints::Precision {
        it.precision
    }
    fn fuzzy(value: impl Into<crosscheck_data::Value<'static>>) -> crosscheck_data::constraints::Limit {
        crosscheck_data::constraints::Limit::fuzzy(value)
    }
    fn closed(value: impl Into<crosscheck_data::Value<'static>>) -> crosscheck_data::constraints::Limit {
        crosscheck_data::constraints::Limit::closed(value)
    }
    fn open(value: impl Into<crosscheck_data::Value<'static>>) -> crosscheck_data::constraints::Limit {
        crosscheck_data::constraints::Limit::open(value)
    }
    implements!(crosscheck_data::constraints::Limit: Clone, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod precision_enum {
    fn variants(it: crosscheck_data::constraints::Precision) -> crosscheck_data::constraints::Precision {
        match it {
            crosscheck_data::constraints::Precision::Fuzzy => crosscheck_data::constraints::Precision::Fuzzy,
            crosscheck_data::constraints::Precision::Closed => {
                crosscheck_data::constraints::Precision::Closed
            }
            crosscheck_data::constraints::Precision::Open => crosscheck_data::constraints::Precision::Open,
            other => other,
        }
    }
    implements!(crosscheck_data::constraints::Precision: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod sign_enum {
    fn variants(it: crosscheck_data::constraints::Sign) -> crosscheck_data::constraints::Sign {
        match it {
            crosscheck_data::constraints::Sign::Zero => crosscheck_data::constraints::Sign::Zero,
            crosscheck_data::constraints::Sign::Positive => crosscheck_data::constraints::Sign::Positive,
            crosscheck_data::constraints::Sign::NonNegative => {
                crosscheck_data::constraints::Sign::NonNegative
            }
            crosscheck_data::constraints::Sign::Negative => crosscheck_data::constraints::Sign::Negative,
            crosscheck_data::constraints::Sign::NonPositive => {
                crosscheck_data::constraints::Sign::NonPositive
            }
            crosscheck_data::constraints::Sign::Null => crosscheck_data::constraints::Sign::Null,
            other => other,
        }
    }
    implements!(crosscheck_data::constraints::Sign: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod check_struct {
    fn field_field(it: crosscheck_data::constraints::Check) -> String {
        it.field
    }
    fn field_other(it: crosscheck_data::constraints::Check) -> Option<String> {
        it.other
    }
    fn field_constraint(it: crosscheck_data::constraints::Check) -> &'static str {
        it.constraint
    }
    fn field_passed(it: crosscheck_data::constraints::Check) -> bool {
        it.passed
    }
    fn field_offenders(it: crosscheck_data::constraints::Check) -> crosscheck_data::source::Offenders {
        it.offenders
    }
    fn subject(this: &crosscheck_data::constraints::Check) -> String {
        crosscheck_data::constraints::Check::subject(this)
    }
    implements!(crosscheck_data::constraints::Check: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod verification_struct {
    fn field_checks(
        it: crosscheck_data::constraints::Verification,
    ) -> Vec<crosscheck_data::constraints::Check> {
        it.checks
    }
    fn field_extra_fields(it: crosscheck_data::constraints::Verification) -> Option<Vec<String>> {
        it.extra_fields
    }
    fn field_missing_fields(it: crosscheck_data::constraints::Verification) -> Option<Vec<String>> {
        it.missing_fields
    }
    fn field_records(it: crosscheck_data::constraints::Verification) -> u64 {
        it.records
    }
    fn field_notes(it: crosscheck_data::constraints::Verification) -> Vec<String> {
        it.notes
    }
    fn passed(this: &crosscheck_data::constraints::Verification) -> bool {
        crosscheck_data::constraints::Verification::passed(this)
    }
    fn passes(this: &crosscheck_data::constraints::Verification) -> usize {
        crosscheck_data::constraints::Verification::passes(this)
    }
    fn failures(this: &crosscheck_data::constraints::Verification) -> usize {
        crosscheck_data::constraints::Verification::failures(this)
    }
    fn to_json(this: &crosscheck_data::constraints::Verification) -> String {
        crosscheck_data::constraints::Verification::to_json(this)
    }
    fn summary(this: &crosscheck_data::constraints::Verification) -> String {
        crosscheck_data::constraints::Verification::summary(this)
    }
    implements!(crosscheck_data::constraints::Verification: Clone, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod type_checking_enum {
    fn variants(
        it: crosscheck_data::constraints::TypeChecking,
    ) -> crosscheck_data::constraints::TypeChecking {
        match it {
            crosscheck_data::constraints::TypeChecking::Sloppy => {
                crosscheck_data::constraints::TypeChecking::Sloppy
            }
            crosscheck_data::constraints::TypeChecking::Strict => {
                crosscheck_data::constraints::TypeChecking::Strict
            }
            other => other,
        }
    }
    implements!(crosscheck_data::constraints::TypeChecking: Clone, Copy, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod verifier_struct {
    fn new() -> crosscheck_data::constraints::Verifier {
        crosscheck_data::constraints::Verifier::new()
    }
    fn epsilon(
        this: crosscheck_data::constraints::Verifier,
        epsilon: f64,
    ) -> crosscheck_data::constraints::Verifier {
        crosscheck_data::constraints::Verifier::epsilon(this, epsilon)
    }
    fn type_checking(
        this: crosscheck_data::constraints::Verifier,
        type_checking: crosscheck_data::constraints::TypeChecking,
    ) -> crosscheck_data::constraints::Verifier {
        crosscheck_data::constraints::Verifier::type_checking(this, type_checking)
    }
    fn date_order(
        this: crosscheck_data::constraints::Verifier,
        order: crosscheck_data::constraints::DateOrder,
    ) -> crosscheck_data::constraints::Verifier {
        crosscheck_data::constraints::Verifier::date_order(this, order)
    }
    fn verify(
        this: &crosscheck_data::constraints::Verifier,
        source: impl crosscheck_data::source::Source,
        constraints: &crosscheck_data::constraints::Constraints,
    ) -> crosscheck_data::Result<crosscheck_data::constraints::Verification> {
        crosscheck_data::constraints::Verifier::verify(this, source, constraints)
    }
    implements!(crosscheck_data::constraints::Verifier: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod date_order_enum {
    fn variants(it: crosscheck_data::constraints::DateOrder) -> crosscheck_data::constraints::DateOrder {
        match it {
            crosscheck_data::constraints::DateOrder::DayFirst => {
                crosscheck_data::constraints::DateOrder::DayFirst
            }
            crosscheck_data::constraints::DateOrder::MonthFirst => {
                crosscheck_data::constraints::DateOrder::MonthFirst
            }
            other => other,
        }
    }
    implements!(crosscheck_data::constraints::DateOrder: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn discover(
    source: impl crosscheck_data::source::Source,
) -> crosscheck_data::Result<crosscheck_data::constraints::Constraints> {
    crosscheck_data::constraints::discover(source)
}
fn verify(
    source: impl crosscheck_data::source::Source,
    constraints: &crosscheck_data::constraints::Constraints,
) -> crosscheck_data::Result<crosscheck_data::constraints::Verification> {
    crosscheck_data::constraints::verify(source, constraints)
}
fn detect(
    source: impl crosscheck_data::source::Source,
    constraints: &crosscheck_data::constraints::Constraints,
) -> crosscheck_data::Result<crosscheck_data::Table> {
    crosscheck_data::constraints::detect(source, constraints)
}
