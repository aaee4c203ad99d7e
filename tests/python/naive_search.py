"""The oracle of the Python tests."""


def naive(patterns, text, rule):
    found, resume = [], 0
    for at in range(len(text) + 1):
        here = [(at, at + len(one), patterns.index(one)) for one in dict.fromkeys(patterns)
                if text.startswith(one, at)]
        if rule == "all":
            found += sorted(here)
        elif here and at >= resume:
            found.append(max(here) if rule == "longest" else here[0])
            resume = found[-1][1]
    return found


def naive_replace(text, matches, replacements):
    pieces, done = [], 0
    for start, end, pattern in matches:
        if start >= done:
            pieces += [text[done:start], replacements[pattern]]
            done = end
    return text[:0].join(pieces) + text[done:]


def draw(rng, letters, size):
    return letters[:0].join(letters[i:i + 1] for i in rng.choices(range(len(letters)), k=size))
