#include "sdsl.h"

#include <numeric>
#include <sdsl/suffix_arrays.hpp>
#include <tuple>

const char *const SDSL_NAMES[SDSL_KINDS] = {"rrr_vector<63>", "rrr_vector<15>", "hyb_vector",
                                            "bit_vector"};

namespace {

template <class Bits> using index_over = sdsl::csa_wt<sdsl::wt_huff<Bits>, 64, 256>;

/* SDSL builds through files. These stay in memory. */
sdsl::cache_config &files() {
    static sdsl::cache_config config(false, "/dev/shm");
    return config;
}

auto &indexes() {
    static std::tuple<index_over<sdsl::rrr_vector<63>>, index_over<sdsl::rrr_vector<15>>,
                      index_over<sdsl::hyb_vector<>>, index_over<sdsl::bit_vector>>
        all;
    return all;
}

/* Calls the function with the index of this kind. */
template <class Function> void with_index(size_t kind, Function function) {
    size_t number = 0;
    std::apply([&](auto &...index) { ((number++ == kind ? function(index) : void()), ...); },
               indexes());
}

const uint8_t *start_of(hf_bytes bytes) {
    return static_cast<const uint8_t *>(bytes.data);
}

} // namespace

void sdsl_prepare(hf_bytes text) {
    {
        sdsl::int_vector<8> symbols(text.size + 1, 0);
        memcpy(symbols.data(), text.data, text.size);
        sdsl::store_to_cache(symbols, sdsl::conf::KEY_TEXT, files());
    }
    sdsl::construct_sa<8>(files());
    sdsl::construct_bwt<8>(files());
}

void sdsl_build(size_t kind) {
    with_index(kind, [](auto &index) { std::decay_t<decltype(index)>(files()).swap(index); });
}

void sdsl_end_building(void) {
    sdsl::util::delete_all_files(files().file_map);
}

uint64_t sdsl_size(size_t kind) {
    uint64_t size = 0;
    with_index(kind, [&](const auto &index) { size = sdsl::size_in_bytes(index); });
    return size;
}

uint64_t sdsl_count(size_t kind, hf_bytes pattern) {
    uint64_t count = 0;
    with_index(kind, [&](const auto &index) {
        count = sdsl::count(index, start_of(pattern), start_of(pattern) + pattern.size);
    });
    return count;
}

uint64_t sdsl_locate(size_t kind, hf_bytes pattern) {
    uint64_t sum = 0;
    with_index(kind, [&](const auto &index) {
        auto positions = sdsl::locate(index, start_of(pattern), start_of(pattern) + pattern.size);
        sum = std::accumulate(positions.begin(), positions.end(), sum);
    });
    return sum;
}

void sdsl_read(size_t kind, uint64_t start, size_t size, uint8_t *bytes) {
    with_index(kind,
               [&](const auto &index) { sdsl::extract(index, start, start + size - 1, bytes); });
}
