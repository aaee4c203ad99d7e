/* hayfork for C++17. It is this header alone; link with libhayfork.
 *
 *     hayfork::matcher fruit({"fig", "plum"}, HF_IGNORE_CASE);
 *     for (const hayfork::match &found : fruit.matches("A Fig and a plum"))
 *         std::cout << found.start << ' ' << found.text << '\n';
 *
 * A failure throws hayfork::error. For whatever is not wrapped, pass matcher::get() to hayfork.h.
 */
#ifndef HAYFORK_HPP
#define HAYFORK_HPP

#include <hayfork.h>

#include <algorithm>
#include <array>
#include <exception>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace hayfork {

class error : public std::runtime_error {
  public:
    explicit error(hf_status status) : std::runtime_error(hf_strerror(status)), status_(status) {}
    hf_status status() const noexcept { return status_; }

  private:
    hf_status status_;
};

/* Flags or a rule alone will do for this, as in matcher("fig", HF_IGNORE_CASE | HF_WHOLE_WORDS). */
struct options : hf_options {
    options(uint32_t bits = 0, hf_rule choice = HF_RULE_LONGEST) : hf_options() {
        hf_options::operator=(HF_OPTIONS_INIT);
        flags = bits;
        rule = choice;
    }
    options(hf_rule choice) : options(0, choice) {}
    options(hf_engine choice) : options() { engine = choice; }
    options(const hf_options &given) : hf_options(given) {}
};

struct match {
    size_t start, end;
    size_t pattern;        /* its index in the matcher's list */
    std::string_view text; /* the part of the searched text that matched */
};

namespace detail {

inline hf_status checked(hf_status status) {
    if (status < 0)
        throw error(status);
    return status;
}

inline match match_in(std::string_view text, const hf_match &found) {
    auto start = static_cast<size_t>(found.start), end = static_cast<size_t>(found.end);
    return {start, end, found.pattern, text.substr(start, end - start)};
}

/* A pattern, or an item of a list in braces. A string_view would not do: since C++20, it takes
 * {"fig", "plum"} for the two ends of one string. */
struct listed_string : std::string_view {
    template <class Text,
              class = std::enable_if_t<std::is_convertible_v<const Text &, std::string_view>>>
    listed_string(const Text &text) : std::string_view(text) {}
};

/* The strings must stay where they are after the loop, so a range that makes them is refused. */
template <class Strings> std::vector<hf_bytes> bytes_of(const Strings &strings) {
    using category =
        typename std::iterator_traits<decltype(std::begin(strings))>::iterator_category;
    using item = decltype(*std::begin(strings));
    static_assert(std::is_lvalue_reference_v<item>
                      ? std::is_base_of_v<std::forward_iterator_tag, category>
                      : std::is_trivially_destructible_v<item>,
                  "put the strings into a container first");
    std::vector<hf_bytes> list;
    std::transform(std::begin(strings), std::end(strings), std::back_inserter(list),
                   [](std::string_view string) {
                       return hf_bytes{string.data(), string.size()};
                   });
    return list;
}

template <class Strings>
using if_strings =
    std::enable_if_t<std::is_convertible_v<decltype(*std::begin(std::declval<const Strings &>())),
                                           std::string_view>>;

/* Matches a temporary that owns its text. For any other object, Text is a reference. */
template <class Text>
using if_temporary = std::enable_if_t<!std::is_trivially_destructible_v<Text>>;

/* Gathers what a call writes. An exception must not pass through C, so it is carried around it. */
template <class Call> std::string written_by(Call call) {
    struct output {
        std::string text;
        std::exception_ptr failure;
    } out;
    hf_writer append = [](const void *data, size_t n, void *context) noexcept {
        auto *into = static_cast<output *>(context);
        try {
            into->text.append(static_cast<const char *>(data), n);
        } catch (...) {
            into->failure = std::current_exception();
        }
        return into->failure ? 1 : 0;
    };
    checked(call(append, &out));
    if (out.failure)
        std::rethrow_exception(out.failure);
    return std::move(out.text);
}

} // namespace detail

/* The matches in one text, found as the loop goes on. It can be walked once: begin() is always at
 * the match that has been reached. It and its iterators keep the matcher alive, but not the text.
 */
class match_range {
    struct search {
        std::shared_ptr<const hf_matcher> compiled;
        std::unique_ptr<hf_iterator, void (*)(hf_iterator *)> position;
        std::string_view text;
        std::optional<match> reached;

        void advance() {
            hf_match found;
            reached.reset();
            if (detail::checked(hf_iterator_next(position.get(), &found)) == HF_OK)
                reached = detail::match_in(text, found);
        }
    };

  public:
    class iterator {
      public:
        using iterator_category = std::input_iterator_tag;
        using value_type = match;
        using difference_type = std::ptrdiff_t;
        using pointer = const match *;
        using reference = const match &;

        iterator() = default;
        reference operator*() const { return current_; }
        pointer operator->() const { return &current_; }
        bool operator==(const iterator &other) const { return search_ == other.search_; }
        bool operator!=(const iterator &other) const { return search_ != other.search_; }

        iterator &operator++() {
            search_->advance();
            catch_up();
            return *this;
        }

        iterator operator++(int) {
            iterator before = *this;
            ++*this;
            return before;
        }

      private:
        friend class match_range;
        explicit iterator(std::shared_ptr<search> shared) : search_(std::move(shared)) {
            catch_up();
        }

        void catch_up() {
            if (search_ && search_->reached)
                current_ = *search_->reached;
            else
                search_.reset();
        }

        std::shared_ptr<search> search_; /* null at the end */
        match current_{};
    };

    iterator begin() const { return iterator(search_); }
    iterator end() const { return {}; }

  private:
    friend class matcher;
    match_range(const std::shared_ptr<const hf_matcher> &compiled, std::string_view text)
        : search_(new search{compiled, {nullptr, hf_iterator_free}, text, std::nullopt}) {
        hf_iterator *position = nullptr;
        detail::checked(hf_iterator_new(compiled.get(), text.data(), text.size(), &position));
        search_->position.reset(position);
        search_->advance();
    }

    std::shared_ptr<search> search_;
};

/* Compiled patterns. Copies share them, and any number of threads may search at once. */
class matcher {
  public:
    explicit matcher(detail::listed_string pattern, const options &settings = {})
        : matcher({pattern}, settings) {}
    matcher(std::initializer_list<detail::listed_string> patterns, const options &settings = {})
        : compiled_(compile(detail::bytes_of(patterns), settings), hf_free) {}
    template <class Strings, class = detail::if_strings<Strings>>
    explicit matcher(const Strings &patterns, const options &settings = {})
        : compiled_(compile(detail::bytes_of(patterns), settings), hf_free) {}

    /* Takes over a matcher that was made in C, such as by hf_compile_signatures. */
    static matcher adopt(hf_matcher *made) {
        return matcher(std::shared_ptr<const hf_matcher>(made, hf_free));
    }

    static matcher load(std::string_view saved) {
        hf_matcher *made = nullptr;
        detail::checked(hf_load(saved.data(), saved.size(), nullptr, &made));
        return adopt(made);
    }

    std::string save() const {
        return detail::written_by(
            [&](hf_writer write, void *out) { return hf_save(get(), write, out); });
    }

    /* The first match that starts at `from` or later. */
    std::optional<match> find(std::string_view text, size_t from = 0) const {
        hf_match found;
        if (detail::checked(hf_find(get(), text.data(), text.size(), from, &found)) != HF_OK)
            return std::nullopt;
        return detail::match_in(text, found);
    }

    bool contains(std::string_view text) const { return find(text).has_value(); }

    uint64_t count(std::string_view text) const {
        uint64_t total = 0;
        detail::checked(hf_count(get(), text.data(), text.size(), &total));
        return total;
    }

    match_range matches(std::string_view text) const { return {compiled_, text}; }

    /* A temporary string would be gone before its matches were read. */
    template <class Text, class = detail::if_temporary<Text>> void matches(Text &&) const = delete;
    template <class Text, class = detail::if_temporary<Text>>
    void find(Text &&, size_t = 0) const = delete;

    /* Give one replacement for all the patterns, or one for each. */
    std::string replace(std::string_view text, std::string_view replacement) const {
        return replace(text, std::array{replacement});
    }

    std::string replace(std::string_view text,
                        std::initializer_list<detail::listed_string> replacements) const {
        return replace<decltype(replacements)>(text, replacements);
    }

    template <class Strings, class = detail::if_strings<Strings>>
    std::string replace(std::string_view text, const Strings &replacements) const {
        std::vector<hf_bytes> list = detail::bytes_of(replacements);
        return detail::written_by([&](hf_writer write, void *out) {
            return hf_replace(get(), text.data(), text.size(), list.data(), list.size(), write,
                              out);
        });
    }

    size_t size() const noexcept { return hf_pattern_count(get()); }

    std::string pattern(size_t index) const {
        if (index >= size())
            throw error(HF_ERROR_ARGUMENT);
        hf_bytes bytes = hf_pattern(get(), index);
        return {static_cast<const char *>(bytes.data), bytes.size};
    }

    const hf_matcher *get() const noexcept { return compiled_.get(); }

  private:
    explicit matcher(std::shared_ptr<const hf_matcher> compiled) : compiled_(std::move(compiled)) {}

    static hf_matcher *compile(const std::vector<hf_bytes> &patterns, const options &settings) {
        hf_matcher *made = nullptr;
        detail::checked(hf_compile(patterns.data(), patterns.size(), &settings, &made));
        return made;
    }

    std::shared_ptr<const hf_matcher> compiled_;
};

} // namespace hayfork

#endif
