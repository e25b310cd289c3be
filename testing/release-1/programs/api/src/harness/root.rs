//! The signatures and trait implementations of the items in `crosscheck`.

mod param_struct {
    fn new<T>(name: impl Into<String>, value: T) -> crosscheck::Param<T> {
        <crosscheck::Param<T>>::new(name, value)
    }
    fn marks<T, M: Into<String>>(
        this: crosscheck::Param<T>,
        markers: impl IntoIterator<Item = M>,
    ) -> crosscheck::Param<T> {
        <crosscheck::Param<T>>::marks::<M>(this, markers)
    }
    fn skip<T>(this: crosscheck::Param<T>, reason: impl Into<String>) -> crosscheck::Param<T> {
        <crosscheck::Param<T>>::skip(this, reason)
    }
    fn xfail<T>(this: crosscheck::Param<T>, reason: impl Into<String>) -> crosscheck::Param<T> {
        <crosscheck::Param<T>>::xfail(this, reason)
    }
    fn agree_on<T>(
        this: crosscheck::Param<T>,
        topic: &'static str,
        answer: impl Into<String>,
    ) -> crosscheck::Param<T> {
        <crosscheck::Param<T>>::agree_on(this, topic, answer)
    }
    fn traits_5<T>(it: Box<crosscheck::Param<T>>) -> Box<impl Send + ?Sized>
    where
        T: Send,
    {
        it
    }
    fn traits_6<T>(it: Box<crosscheck::Param<T>>) -> Box<impl Sync + ?Sized>
    where
        T: Sync,
    {
        it
    }
    fn traits_7<T>(it: Box<crosscheck::Param<T>>) -> Box<impl Unpin + ?Sized>
    where
        T: Unpin,
    {
        it
    }
    fn traits_8<T>(it: Box<crosscheck::Param<T>>) -> Box<impl std::panic::UnwindSafe + ?Sized>
    where
        T: std::panic::UnwindSafe,
    {
        it
    }
    fn traits_9<T>(it: Box<crosscheck::Param<T>>) -> Box<impl std::panic::RefUnwindSafe + ?Sized>
    where
        T: std::panic::RefUnwindSafe,
    {
        it
    }
    fn traits_10<T>(it: Box<crosscheck::Params<T>>) -> Box<impl FromIterator<crosscheck::Param<T>> + ?Sized> {
        it
    }
    fn traits_11<T: Clone>(it: Box<crosscheck::Param<T>>) -> Box<impl Clone + ?Sized> {
        it
    }
    fn traits_12<T: std::fmt::Debug>(it: Box<crosscheck::Param<T>>) -> Box<impl std::fmt::Debug + ?Sized> {
        it
    }
}

mod params_struct {
    fn of<T>(values: impl IntoIterator<Item = T>) -> crosscheck::Params<T>
    where
        T: std::fmt::Display,
    {
        <crosscheck::Params<T>>::of(values)
    }
    fn named<T, N: Into<String>>(values: impl IntoIterator<Item = (N, T)>) -> crosscheck::Params<T> {
        <crosscheck::Params<T>>::named::<N>(values)
    }
    fn if_empty<T>(this: crosscheck::Params<T>, advice: impl Into<String>) -> crosscheck::Params<T> {
        <crosscheck::Params<T>>::if_empty(this, advice)
    }
    fn traits_3<T>(it: Box<crosscheck::Params<T>>) -> Box<impl Send + ?Sized>
    where
        T: Send,
    {
        it
    }
    fn traits_4<T>(it: Box<crosscheck::Params<T>>) -> Box<impl Sync + ?Sized>
    where
        T: Sync,
    {
        it
    }
    fn traits_5<T>(it: Box<crosscheck::Params<T>>) -> Box<impl Unpin + ?Sized>
    where
        T: Unpin,
    {
        it
    }
    fn traits_6<T>(it: Box<crosscheck::Params<T>>) -> Box<impl std::panic::UnwindSafe + ?Sized>
    where
        T: std::panic::UnwindSafe,
    {
        it
    }
    fn traits_7<T>(it: Box<crosscheck::Params<T>>) -> Box<impl std::panic::RefUnwindSafe + ?Sized>
    where
        T: std::panic::RefUnwindSafe,
    {
        it
    }
    fn traits_8<T: Clone>(it: Box<crosscheck::Params<T>>) -> Box<impl Clone + ?Sized> {
        it
    }
    fn traits_9<T: std::fmt::Debug>(it: Box<crosscheck::Params<T>>) -> Box<impl std::fmt::Debug + ?Sized> {
        it
    }
}

mod refs_struct {
    fn kind(this: &crosscheck::Refs, kind: impl Into<String>) -> crosscheck::Refs {
        crosscheck::Refs::kind(this, kind)
    }
    fn location(this: &crosscheck::Refs, folder: impl AsRef<std::path::Path>) -> crosscheck::Refs {
        crosscheck::Refs::location(this, folder)
    }
    fn tolerance(this: &crosscheck::Refs, abs: f64, rel: f64) -> crosscheck::Refs {
        crosscheck::Refs::tolerance(this, abs, rel)
    }
    fn encoding(this: &crosscheck::Refs, label: &str) -> crosscheck::Refs {
        crosscheck::Refs::encoding(this, label)
    }
    fn lstrip(this: &crosscheck::Refs) -> crosscheck::Refs {
        crosscheck::Refs::lstrip(this)
    }
    fn rstrip(this: &crosscheck::Refs) -> crosscheck::Refs {
        crosscheck::Refs::rstrip(this)
    }
    fn ignore_substring(this: &crosscheck::Refs, substring: impl Into<String>) -> crosscheck::Refs {
        crosscheck::Refs::ignore_substring(this, substring)
    }
    fn ignore_pattern(this: &crosscheck::Refs, regex: impl AsRef<str>) -> crosscheck::Refs {
        crosscheck::Refs::ignore_pattern(this, regex)
    }
    fn remove_lines(this: &crosscheck::Refs, substring: impl Into<String>) -> crosscheck::Refs {
        crosscheck::Refs::remove_lines(this, substring)
    }
    fn max_permutation_cases(this: &crosscheck::Refs, lines: usize) -> crosscheck::Refs {
        crosscheck::Refs::max_permutation_cases(this, lines)
    }
    fn preprocess(
        this: &crosscheck::Refs,
        change: impl Fn(Vec<String>) -> Vec<String> + Send + Sync + 'static,
    ) -> crosscheck::Refs {
        crosscheck::Refs::preprocess(this, change)
    }
    fn ignore_path(this: &crosscheck::Refs, path: &str) -> crosscheck::Refs {
        crosscheck::Refs::ignore_path(this, path)
    }
    fn check_data(this: &crosscheck::Refs, columns: impl Into<crosscheck_data::Columns>) -> crosscheck::Refs {
        crosscheck::Refs::check_data(this, columns)
    }
    fn check_types(
        this: &crosscheck::Refs,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck::Refs {
        crosscheck::Refs::check_types(this, columns)
    }
    fn check_order(
        this: &crosscheck::Refs,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck::Refs {
        crosscheck::Refs::check_order(this, columns)
    }
    fn check_extra_cols(
        this: &crosscheck::Refs,
        columns: impl Into<crosscheck_data::Columns>,
    ) -> crosscheck::Refs {
        crosscheck::Refs::check_extra_cols(this, columns)
    }
    fn sort_by(this: &crosscheck::Refs, columns: impl Into<crosscheck_data::Columns>) -> crosscheck::Refs {
        crosscheck::Refs::sort_by(this, columns)
    }
    fn condition(
        this: &crosscheck::Refs,
        keeps: impl Fn(crosscheck_data::Row<'_>) -> bool + Send + Sync + 'static,
    ) -> crosscheck::Refs {
        crosscheck::Refs::condition(this, keeps)
    }
    fn precision(this: &crosscheck::Refs, places: u32) -> crosscheck::Refs {
        crosscheck::Refs::precision(this, places)
    }
    fn csv_reader(this: &crosscheck::Refs, reader: crosscheck_data::csv::Reader) -> crosscheck::Refs {
        crosscheck::Refs::csv_reader(this, reader)
    }
    fn verifier(
        this: &crosscheck::Refs,
        verifier: crosscheck_data::constraints::Verifier,
    ) -> crosscheck::Refs {
        crosscheck::Refs::verifier(this, verifier)
    }
    fn table_reader<E: ToString>(
        this: &crosscheck::Refs,
        read: impl Fn(&[u8]) -> Result<crosscheck_data::Table, E> + Send + Sync + 'static,
    ) -> crosscheck::Refs {
        crosscheck::Refs::table_reader::<E>(this, read)
    }
    fn assert_string(this: &crosscheck::Refs, text: impl AsRef<str>, name: impl AsRef<str>) {
        crosscheck::Refs::assert_string(this, text, name)
    }
    fn assert_text_file(this: &crosscheck::Refs, path: impl AsRef<std::path::Path>, name: impl AsRef<str>) {
        crosscheck::Refs::assert_text_file(this, path, name)
    }
    fn assert_text_files(
        this: &crosscheck::Refs,
        pairs: impl IntoIterator<Item = (impl AsRef<std::path::Path>, impl AsRef<str>)>,
    ) {
        crosscheck::Refs::assert_text_files(this, pairs)
    }
    fn assert_bytes(this: &crosscheck::Refs, bytes: impl AsRef<[u8]>, name: impl AsRef<str>) {
        crosscheck::Refs::assert_bytes(this, bytes, name)
    }
    fn assert_binary_file(this: &crosscheck::Refs, path: impl AsRef<std::path::Path>, name: impl AsRef<str>) {
        crosscheck::Refs::assert_binary_file(this, path, name)
    }
    fn assert_json(this: &crosscheck::Refs, value: impl serde::Serialize, name: impl AsRef<str>) {
        crosscheck::Refs::assert_json(this, value, name)
    }
    fn assert_table(this: &crosscheck::Refs, table: &crosscheck_data::Table, name: impl AsRef<str>) {
        crosscheck::Refs::assert_table(this, table, name)
    }
    fn assert_csv_file(this: &crosscheck::Refs, path: impl AsRef<std::path::Path>, name: impl AsRef<str>) {
        crosscheck::Refs::assert_csv_file(this, path, name)
    }
    fn assert_csv_files(
        this: &crosscheck::Refs,
        pairs: impl IntoIterator<Item = (impl AsRef<std::path::Path>, impl AsRef<str>)>,
    ) {
        crosscheck::Refs::assert_csv_files(this, pairs)
    }
    fn assert_tables_equal(
        this: &crosscheck::Refs,
        actual: &crosscheck_data::Table,
        expected: &crosscheck_data::Table,
    ) {
        crosscheck::Refs::assert_tables_equal(this, actual, expected)
    }
    fn assert_constraints(
        this: &crosscheck::Refs,
        data: impl crosscheck_data::source::Source,
        name: impl AsRef<str>,
    ) {
        crosscheck::Refs::assert_constraints(this, data, name)
    }
    fn assert_dir(this: &crosscheck::Refs, path: impl AsRef<std::path::Path>, name: impl AsRef<str>) {
        crosscheck::Refs::assert_dir(this, path, name)
    }
    implements!(crosscheck::Refs: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn registered<T: 'static>() -> Vec<T> {
    crosscheck::registered::<T>()
}
mod seeded_rng_struct {
    fn new(seed: u64) -> crosscheck::SeededRng {
        crosscheck::SeededRng::new(seed)
    }
    fn next_u64(this: &mut crosscheck::SeededRng) -> u64 {
        crosscheck::SeededRng::next_u64(this)
    }
    fn uniform(this: &mut crosscheck::SeededRng, low: f64, high: f64) -> f64 {
        crosscheck::SeededRng::uniform(this, low, high)
    }
    fn uniforms(this: &mut crosscheck::SeededRng, low: f64, high: f64, count: usize) -> Vec<f64> {
        crosscheck::SeededRng::uniforms(this, low, high, count)
    }
    fn below(this: &mut crosscheck::SeededRng, bound: usize) -> usize {
        crosscheck::SeededRng::below(this, bound)
    }
    fn chance(this: &mut crosscheck::SeededRng, probability: f64) -> bool {
        crosscheck::SeededRng::chance(this, probability)
    }
    fn normal(this: &mut crosscheck::SeededRng, mean: f64, deviation: f64) -> f64 {
        crosscheck::SeededRng::normal(this, mean, deviation)
    }
    fn standard_normal(this: &mut crosscheck::SeededRng, count: usize) -> Vec<f64> {
        crosscheck::SeededRng::standard_normal(this, count)
    }
    fn shuffle<T>(this: &mut crosscheck::SeededRng, items: &mut [T]) {
        crosscheck::SeededRng::shuffle::<T>(this, items)
    }
    fn choose<'a, T>(this: &mut crosscheck::SeededRng, items: &'a [T]) -> &'a T {
        crosscheck::SeededRng::choose::<T>(this, items)
    }
    implements!(crosscheck::SeededRng: Clone, Eq, PartialEq, Send, Sync, Unpin, rand_core::SeedableRng<Seed = [u8; 32]>, rand_core::TryRng<Error = std::convert::Infallible>, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod target_struct {
    fn name(this: &crosscheck::Target) -> &str {
        crosscheck::Target::name(this)
    }
    fn is_standalone(this: &crosscheck::Target) -> bool {
        crosscheck::Target::is_standalone(this)
    }
    fn build_on_run(this: &crosscheck::Target) -> bool {
        crosscheck::Target::build_on_run(this)
    }
    fn assert_consistent(this: &crosscheck::Target, name: &str, value: &(impl serde::Serialize + ?Sized)) {
        crosscheck::Target::assert_consistent(this, name, value)
    }
    fn assert_consistent_within(
        this: &crosscheck::Target,
        name: &str,
        value: &(impl serde::Serialize + ?Sized),
        abs: f64,
        rel: f64,
    ) {
        crosscheck::Target::assert_consistent_within(this, name, value, abs, rel)
    }
    implements!(crosscheck::Target: Clone, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod tmp_dir_struct {
    implements!(crosscheck::TmpDir: AsRef<std::path::Path>, Send, Sync, Unpin, std::borrow::Borrow<std::path::Path>, std::fmt::Debug, std::ops::Deref<Target = std::path::Path>, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}
