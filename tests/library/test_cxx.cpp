/* The C++ wrapper. */
#include <hayfork.hpp>

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdarg>
#include <memory_resource>
#include <set>

extern "C" {
#include <cmocka.h>
}

namespace {

using namespace std::literals;

std::string listing(const hayfork::match_range &matches) {
    std::string text;
    for (const hayfork::match &found : matches)
        text += std::to_string(found.start) + ":" + std::to_string(found.pattern) + ":" +
                std::string(found.text) + " ";
    return text;
}

template <class Call> hf_status status_thrown_by(Call call) {
    try {
        call();
    } catch (const hayfork::error &failure) {
        assert_string_equal(failure.what(), hf_strerror(failure.status()));
        return failure.status();
    }
    return HF_OK;
}

template <class Text, class = void> constexpr bool can_list = false;
template <class Text>
constexpr bool can_list<
    Text, std::void_t<decltype(std::declval<hayfork::matcher>().matches(std::declval<Text>()))>> =
    true;
static_assert(can_list<std::string &> && can_list<const char *> && can_list<std::string_view>);
static_assert(!can_list<std::string> && !can_list<const std::string>);
static_assert(!can_list<std::pmr::string>);

void patterns_come_from_any_strings(void ** /*state*/) {
    const char *text = "he she";
    assert_int_equal(hayfork::matcher("he").count(text), 2);
    assert_int_equal(hayfork::matcher("he"s).count(text), 2);
    assert_int_equal(hayfork::matcher({"he"}).size(), 1);
    assert_int_equal(hayfork::matcher({"he", "she"}).size(), 2);
    assert_int_equal(hayfork::matcher(std::vector{"he"s, "s"s}).count(text), 3);
    assert_int_equal(hayfork::matcher(std::set{"HE"sv}, HF_IGNORE_CASE).count(text), 2);
    assert_int_equal(hayfork::matcher(std::array{"he", "x"}, HF_WHOLE_WORDS).count(text), 1);
    assert_int_equal(hayfork::matcher(std::vector<std::string>()).count(text), 0);
    assert_int_equal(hayfork::matcher("\0b"sv).count("a\0b\0"sv), 1);
    assert_true(hayfork::matcher({"he", "she"}).pattern(1) == "she");
}

void braces_and_options_mean_what_they_say(void ** /*state*/) {
    assert_int_equal((hayfork::matcher{{"plum", "fig"}}).size(), 2);
    assert_int_equal((hayfork::matcher{{"a", "aa"}, {0, HF_RULE_ALL}}).count("aaaA"), 5);
    assert_int_equal(hayfork::matcher({"a", "aa"}, HF_RULE_ALL).count("aaaA"), 5);
    assert_int_equal((hayfork::matcher{"fig", HF_IGNORE_CASE}).count("FIG fi"), 1);
    assert_int_equal((hayfork::matcher{"fig", {}}).size(), 1);
    assert_int_equal(hf_matcher_engine(hayfork::matcher("a", HF_ENGINE_KMP).get()), HF_ENGINE_KMP);
    hf_options plain = HF_OPTIONS_INIT;
    plain.flags = HF_IGNORE_CASE;
    assert_int_equal(hayfork::matcher("a", plain).count("A"), 1);
}

void finding(void ** /*state*/) {
    hayfork::matcher words({"he", "she", "hers"}, {0, HF_RULE_ALL});
    assert_true(listing(words.matches("ushers")) == "1:1:she 2:0:he 2:2:hers ");
    assert_true(listing(words.matches({})).empty());
    assert_true(words.find("ushers", 2)->text == "he");
    assert_false(words.find("ushers", 3).has_value());
    assert_true(words.contains("ushers"s) && !words.contains("us"));
    auto range = words.matches("ushers");
    assert_true(range.begin() != range.end() && range.begin()->start == 1);
    assert_int_equal(std::count_if(range.begin(), range.end(),
                                   [](const hayfork::match &found) { return found.start == 2; }),
                     2);
}

void an_iterator_outlives_its_range_and_its_matcher(void ** /*state*/) {
    auto next = hayfork::matcher("a").matches("bab a").begin();
    assert_int_equal(next++->start, 1);
    assert_int_equal(next->start, 4);
    assert_true(++next == hayfork::match_range::iterator());
}

void replacing_and_saving(void ** /*state*/) {
    hayfork::matcher pets({"cat", "dog"}, HF_IGNORE_CASE);
    assert_true(pets.replace("Cat, dog", "") == ", ");
    assert_true(pets.replace("Cat, dog", {"dog", "cat"}) == "dog, cat");
    assert_true(pets.replace("Cat, dog", std::vector{"1"s, "2"s}) == "1, 2");
    assert_true(listing(hayfork::matcher::load(pets.save()).matches("DOG")) == "0:1:DOG ");
}

void failures_throw(void ** /*state*/) {
    hayfork::options textbook;
    textbook.engine = HF_ENGINE_KMP;
    assert_int_equal(status_thrown_by([&] {
                         hayfork::matcher({"a", "b"}, textbook);
                     }),
                     HF_ERROR_UNSUPPORTED);
    assert_int_equal(status_thrown_by([] { hayfork::matcher::load("not a saved set"); }),
                     HF_ERROR_FORMAT);
    assert_int_equal(status_thrown_by([] {
                         hayfork::matcher("a").replace("a", {"1", "2"});
                     }),
                     HF_ERROR_ARGUMENT);
    assert_int_equal(status_thrown_by([] { hayfork::matcher("a").pattern(1); }), HF_ERROR_ARGUMENT);
}

} // namespace

int main() {
    const CMUnitTest tests[] = {
        cmocka_unit_test(patterns_come_from_any_strings),
        cmocka_unit_test(braces_and_options_mean_what_they_say),
        cmocka_unit_test(finding),
        cmocka_unit_test(an_iterator_outlives_its_range_and_its_matcher),
        cmocka_unit_test(replacing_and_saving),
        cmocka_unit_test(failures_throw),
    };
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
