#![no_std]
#![forbid(unsafe_code)]

/// ```
/// assert_eq!(release_1_converted::add(1, 2), 3);
/// ```
pub fn add(left: u64, right: u64) -> u64 {
    left + right
}

#[cfg(test)]
mod tests {
    #[test]
    fn adds() {
        assert_eq!(super::add(2, 2), 4);
    }
}

#[cfg(test)]
#[macro_use]
extern crate crosscheck;

#[cfg(test)]
crosscheck::main!();
