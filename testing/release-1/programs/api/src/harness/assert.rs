//! The signatures and trait implementations of the items in `crosscheck::assert`.

mod array_trait {
    fn traits_0<T: crosscheck::assert::Element>(
        it: Box<crosscheck::assert::Shaped<T>>,
    ) -> Box<impl crosscheck::assert::Array<Element = T> + ?Sized> {
        it
    }
    implements!(f32: crosscheck::assert::Array<Element = f32>);
    implements!(f64: crosscheck::assert::Array<Element = f64>);
    implements!(i8: crosscheck::assert::Array<Element = i8>);
    implements!(i16: crosscheck::assert::Array<Element = i16>);
    implements!(i32: crosscheck::assert::Array<Element = i32>);
    implements!(i64: crosscheck::assert::Array<Element = i64>);
    implements!(i128: crosscheck::assert::Array<Element = i128>);
    implements!(isize: crosscheck::assert::Array<Element = isize>);
    implements!(u8: crosscheck::assert::Array<Element = u8>);
    implements!(u16: crosscheck::assert::Array<Element = u16>);
    implements!(u32: crosscheck::assert::Array<Element = u32>);
    implements!(u64: crosscheck::assert::Array<Element = u64>);
    implements!(u128: crosscheck::assert::Array<Element = u128>);
    implements!(usize: crosscheck::assert::Array<Element = usize>);
    implements!(bool: crosscheck::assert::Array<Element = bool>);
    fn traits_16<A: crosscheck::assert::Array>(
        it: Box<[A]>,
    ) -> Box<impl crosscheck::assert::Array<Element = <A as crosscheck::assert::Array>::Element> + ?Sized>
    {
        it
    }
    fn traits_17<A: crosscheck::assert::Array>(
        it: Box<Vec<A>>,
    ) -> Box<impl crosscheck::assert::Array<Element = <A as crosscheck::assert::Array>::Element> + ?Sized>
    {
        it
    }
    fn traits_18<A: crosscheck::assert::Array>(
        it: Box<std::collections::VecDeque<A>>,
    ) -> Box<impl crosscheck::assert::Array<Element = <A as crosscheck::assert::Array>::Element> + ?Sized>
    {
        it
    }
    fn traits_19<A: crosscheck::assert::Array>(
        it: Box<Box<[A]>>,
    ) -> Box<impl crosscheck::assert::Array<Element = <A as crosscheck::assert::Array>::Element> + ?Sized>
    {
        it
    }
    fn traits_20<A: crosscheck::assert::Array, const N: usize>(
        it: Box<[A; N]>,
    ) -> Box<impl crosscheck::assert::Array<Element = <A as crosscheck::assert::Array>::Element> + ?Sized>
    {
        it
    }
    fn traits_21<'any, A: crosscheck::assert::Array + ?Sized>(
        it: Box<&'any A>,
    ) -> Box<impl crosscheck::assert::Array<Element = <A as crosscheck::assert::Array>::Element> + ?Sized>
    {
        it
    }
}

mod element_trait {
    fn magnitude<This: crosscheck::assert::Element + ?Sized>(this: This) -> f64 {
        <This as crosscheck::assert::Element>::magnitude(this)
    }
    fn distance<This: crosscheck::assert::Element + ?Sized>(this: This, other: This) -> f64 {
        <This as crosscheck::assert::Element>::distance(this, other)
    }
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Least;
    impl crosscheck::assert::Element for Least {
        fn magnitude(self) -> f64 {
            unimplemented!()
        }
        fn distance(self, _: Self) -> f64 {
            unimplemented!()
        }
    }
    implements!(f32: crosscheck::assert::Element);
    implements!(f64: crosscheck::assert::Element);
    implements!(i8: crosscheck::assert::Element);
    implements!(i16: crosscheck::assert::Element);
    implements!(i32: crosscheck::assert::Element);
    implements!(i64: crosscheck::assert::Element);
    implements!(i128: crosscheck::assert::Element);
    implements!(isize: crosscheck::assert::Element);
    implements!(u8: crosscheck::assert::Element);
    implements!(u16: crosscheck::assert::Element);
    implements!(u32: crosscheck::assert::Element);
    implements!(u64: crosscheck::assert::Element);
    implements!(u128: crosscheck::assert::Element);
    implements!(usize: crosscheck::assert::Element);
    implements!(bool: crosscheck::assert::Element);
}

mod shaped_struct {
    fn new<T: crosscheck::assert::Element>(
        shape: &[usize],
        elements: impl IntoIterator<Item = T>,
    ) -> crosscheck::assert::Shaped<T> {
        <crosscheck::assert::Shaped<T>>::new(shape, elements)
    }
    fn traits_1<T>(it: Box<crosscheck::assert::Shaped<T>>) -> Box<impl Send + ?Sized>
    where
        T: Send,
    {
        it
    }
    fn traits_2<T>(it: Box<crosscheck::assert::Shaped<T>>) -> Box<impl Sync + ?Sized>
    where
        T: Sync,
    {
        it
    }
    fn traits_3<T>(it: Box<crosscheck::assert::Shaped<T>>) -> Box<impl Unpin + ?Sized>
    where
        T: Unpin,
    {
        it
    }
    fn traits_4<T>(it: Box<crosscheck::assert::Shaped<T>>) -> Box<impl std::panic::UnwindSafe + ?Sized>
    where
        T: std::panic::UnwindSafe,
    {
        it
    }
    fn traits_5<T>(it: Box<crosscheck::assert::Shaped<T>>) -> Box<impl std::panic::RefUnwindSafe + ?Sized>
    where
        T: std::panic::RefUnwindSafe,
    {
        it
    }
    fn traits_6<T: Clone>(it: Box<crosscheck::assert::Shaped<T>>) -> Box<impl Clone + ?Sized> {
        it
    }
    fn traits_7<T: std::fmt::Debug>(
        it: Box<crosscheck::assert::Shaped<T>>,
    ) -> Box<impl std::fmt::Debug + ?Sized> {
        it
    }
}

fn assert_arrays_close<A: crosscheck::assert::Array>(
    actual: A,
    expected: impl crosscheck::assert::Array<Element = A::Element>,
    abs: f64,
    rel: f64,
) {
    crosscheck::assert::assert_arrays_close::<A>(actual, expected, abs, rel)
}
fn assert_arrays_equal<A: crosscheck::assert::Array>(
    actual: A,
    expected: impl crosscheck::assert::Array<Element = A::Element>,
) {
    crosscheck::assert::assert_arrays_equal::<A>(actual, expected)
}
fn assert_error<T, E: std::fmt::Display>(block: impl FnOnce() -> Result<T, E>, expected: &str) -> E {
    crosscheck::assert::assert_error::<T, E>(block, expected)
}
fn assert_panics<T>(block: impl FnOnce() -> T, expected: &str) -> String {
    crosscheck::assert::assert_panics::<T>(block, expected)
}
mod log_record_struct {
    fn field_level(it: crosscheck::assert::LogRecord) -> log::Level {
        it.level
    }
    fn field_target(it: crosscheck::assert::LogRecord) -> String {
        it.target
    }
    fn field_message(it: crosscheck::assert::LogRecord) -> String {
        it.message
    }
    implements!(crosscheck::assert::LogRecord: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn assert_no_warnings<T>(block: impl FnOnce() -> T) -> T {
    crosscheck::assert::assert_no_warnings::<T>(block)
}
fn assert_warns<T>(block: impl FnOnce() -> T, expected: &str) -> T {
    crosscheck::assert::assert_warns::<T>(block, expected)
}
fn capture_logs<T>(block: impl FnOnce() -> T) -> (T, Vec<crosscheck::assert::LogRecord>) {
    crosscheck::assert::capture_logs::<T>(block)
}
fn forward_logs(logger: impl log::Log + 'static) {
    crosscheck::assert::forward_logs(logger)
}
