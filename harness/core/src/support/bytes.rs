//! Searches in bytes that are quick in a debug build too, where a loop of ours or of a crate is not optimised.

use std::io::BufRead;

/// Where `needle`, which is not empty, first occurs. It is quickest if the needle's first byte is rare.
pub(crate) fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let mut rest = haystack;
    while rest.len() >= needle.len() {
        // This searches with the standard library's own, optimised code.
        rest.skip_until(needle[0]).ok()?;
        let at = haystack.len() - rest.len() - 1;
        if haystack[at..].starts_with(needle) {
            return Some(at);
        }
    }
    None
}

/// Each place of `needle`, from the left and without overlaps.
#[cfg(feature = "command")]
pub(crate) fn find_all(haystack: &[u8], needle: &[u8]) -> impl Iterator<Item = usize> {
    let from = move |start: usize| Some(start + find(&haystack[start..], needle)?);
    std::iter::successors((!needle.is_empty()).then(|| from(0)).flatten(), move |at| from(at + needle.len()))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(test_support::seeded(1000))]

        #[test]
        fn it_finds_what_a_search_in_text_does(haystack in "[ab]{0,40}", needle in "[abc]{1,3}") {
            prop_assert_eq!(super::find(haystack.as_bytes(), needle.as_bytes()), haystack.find(&needle));
        }
    }
}
