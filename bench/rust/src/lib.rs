//! Rust's aho-corasick for the C benchmark: leftmost-longest, which lets it use its vector filter.

use aho_corasick::{AhoCorasick, AhoCorasickBuilder, MatchKind};
use std::slice::from_raw_parts;

#[repr(C)]
pub struct Bytes(*const u8, usize);

#[no_mangle]
pub unsafe extern "C" fn rust_compile(list: *const Bytes, count: usize) -> Box<AhoCorasick<u32>> {
    let patterns = from_raw_parts(list, count).iter().map(|p| from_raw_parts(p.0, p.1));
    let mut builder = AhoCorasickBuilder::new();
    builder.match_kind(MatchKind::LeftmostLongest).dfa(true);
    Box::new(builder.build_with_size(patterns).unwrap())
}

#[no_mangle]
pub unsafe extern "C" fn rust_count(searcher: &AhoCorasick<u32>, text: Bytes) -> u64 {
    searcher.find_iter(from_raw_parts(text.0, text.1)).count() as u64
}

#[no_mangle]
pub extern "C" fn rust_free(_searcher: Box<AhoCorasick<u32>>) {}
