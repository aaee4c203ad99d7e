// Prints each of some words that a text has, in any letter case, and then hides them.
#include <hayfork.hpp>
#include <iostream>

int main() {
    try {
        hayfork::matcher fruit({"fig", "plum"}, HF_IGNORE_CASE | HF_WHOLE_WORDS);
        std::string text = "A Fig, a figure and a plum";
        for (const hayfork::match &found : fruit.matches(text))
            std::cout << found.start << ' ' << found.text << '\n';
        std::cout << fruit.replace(text, "***") << '\n';
    } catch (const std::exception &failure) {
        std::cerr << failure.what() << '\n';
        return 1;
    }
}
