/* Aho and Corasick's automaton, as in their paper: a trie of the patterns, read from left to right.
 *
 * The state is the longest suffix of the text so far that begins a pattern. Where it has no edge
 * for the next byte, failure links lead to shorter suffixes. Output links list the patterns that
 * end there. So the time is linear in the text and in all occurrences, even those that the rule
 * drops.
 *
 * Patterns such as a, aa, aaa and so on have very many occurrences for each match. Building gives
 * HF_ERROR_UNSUPPORTED for those, and for a trie that may not fit within the memory limit. */
#ifndef HF_ENGINES_CLASSIC_AHO_CORASICK_H
#define HF_ENGINES_CLASSIC_AHO_CORASICK_H

#include "engines/engine.h"

extern const hf_engine_ops hf_aho_corasick_engine;

#endif
