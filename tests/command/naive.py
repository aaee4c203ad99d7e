"""Plain versions of what hayfork does to lines, for the random tests."""

import re

PIECES = ["a", "b", "ab", "aa", "c", " ", " ", "-", ".", "1", "A", "é", "É"]


def random_word(rng, most=3):
    return "".join(rng.choices(PIECES, k=rng.randint(1, most)))


def random_text(rng):
    lines = [random_word(rng, rng.choice([1, 4, 9, 30])) * (rng.random() < 0.9)
             for _ in range(rng.randint(0, 25))]
    if rng.random() < 0.2:
        lines.insert(rng.randint(0, len(lines)),
                     random_word(rng) + "_" * 2500 + random_word(rng, 9))
    text = rng.choice(["\n", "\n", "\r\n"]).join(lines) + rng.choice(["\n", "\n", ""])
    if rng.random() < 0.15:
        text = (text + "\n") * (40_000 // (len(text) + 1) + 1)  # long enough to be read by position
    return text


def random_setting(rng, text):
    """Flags and an environment, on neither of which the results may depend."""
    sizes = [1, 2, 7, 64, 4096] if len(text) < 10_000 else [300, 4096]
    return [f"-j{rng.randint(1, 4)}"], {"HAYFORK_BLOCK_SIZE": str(rng.choice(sizes))}


def lines_of(text):
    return re.findall(r"[^\n]*\n|[^\n]+", text)


def expression(patterns, flags):
    """It takes the longest pattern at each place, and has a group for each."""
    def edged(pattern):
        text = re.escape(pattern)
        if "--token" in flags:
            joiners = "[-.]" if re.fullmatch(r"[0-9.]*", pattern) else "-"
            text = rf"(?<![^\W_]{joiners}){text}(?![-.][^\W_])"
        return rf"(?<!\w){text}(?!\w)" if {"-w", "--token"} & set(flags) else text

    order = sorted(range(len(patterns)), key=lambda i: -len(patterns[i]))
    return re.compile("|".join(f"(?P<p{i}>{edged(patterns[i])})" for i in order) or "(?!)",
                      re.IGNORECASE * ("-i" in flags))


def occurrences(pattern, flags, text):
    return len(re.findall(f"(?={expression([pattern], flags).pattern})", text,
                          re.IGNORECASE * ("-i" in flags)))


def passes(text, required, forbidden, flags):
    return (all(expression([term], flags).search(text) for term in required)
            and not expression(forbidden, flags).search(text))


def with_flag(flag, values):
    return [f"{flag}={value}" for value in values]
