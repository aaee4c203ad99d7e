//! Rust's searchers for the C benchmarks. Aho-Corasick is leftmost-longest, which lets it use its
//! vector filter.

use aho_corasick::{AhoCorasick, AhoCorasickBuilder, MatchKind};
use memchr::memmem::Finder;
use std::slice::from_raw_parts;

#[repr(C)]
pub struct Bytes(*const u8, usize);

#[no_mangle]
pub unsafe extern "C" fn aho_corasick_compile(
    list: *const Bytes,
    count: usize,
    ignore_case: bool,
) -> Box<AhoCorasick<u32>> {
    let patterns = from_raw_parts(list, count).iter().map(|p| from_raw_parts(p.0, p.1));
    let mut builder = AhoCorasickBuilder::new();
    builder.match_kind(MatchKind::LeftmostLongest).ascii_case_insensitive(ignore_case).dfa(true);
    Box::new(builder.build_with_size(patterns).unwrap())
}

#[no_mangle]
pub unsafe extern "C" fn aho_corasick_find(searcher: &AhoCorasick<u32>, text: Bytes) -> u64 {
    searcher.find(from_raw_parts(text.0, text.1)).is_some() as u64
}

#[no_mangle]
pub unsafe extern "C" fn aho_corasick_count(searcher: &AhoCorasick<u32>, text: Bytes) -> u64 {
    searcher.find_iter(from_raw_parts(text.0, text.1)).count() as u64
}

#[no_mangle]
pub unsafe extern "C" fn memchr_compile(pattern: Bytes) -> Box<Finder<'static>> {
    Box::new(Finder::new(from_raw_parts(pattern.0, pattern.1)))
}

#[no_mangle]
pub unsafe extern "C" fn memchr_find(finder: &Finder, text: Bytes) -> u64 {
    finder.find(from_raw_parts(text.0, text.1)).is_some() as u64
}

/// Calling `find` again is faster on short texts than an iterator, which copies the finder.
#[no_mangle]
pub unsafe extern "C" fn memchr_count(finder: &Finder, text: Bytes) -> u64 {
    let mut rest = from_raw_parts(text.0, text.1);
    let mut count = 0;
    while let Some(start) = finder.find(rest) {
        rest = &rest[start + finder.needle().len()..];
        count += 1;
    }
    count
}
