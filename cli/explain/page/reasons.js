// Says in words why each step happens.

const IDEAS = {
    "naive": "Try every start, and compare from the left until a byte differs.",
    "shift-and": "State i is live if the text so far ends with the pattern's first i bytes. All " +
        "the states are bits of one number, so a shift and an AND move them all at once.",
    "dfa":
        "The state is the length of the longest prefix of the pattern that the text so far ends " +
        "with. Each byte takes one look-up. Edges back to state 0 are not drawn.",
    "kmp":
        "A border of a string is a shorter prefix that is also its suffix. After a mismatch, the " +
        "longest border of what had matched still matches, so the text is never read backwards. " +
        "Failure links to state 0 are not drawn.",
    "bm-badchar": "Compare from the right. After a mismatch, move the pattern's last copy of the " +
        "text's byte under it.",
    "bm": "Compare from the right. After a mismatch, the bad-character rule and the good-suffix " +
        "rule each give a safe shift, and the larger is taken.",
    "rk":
        "Hash each window of the text, rolling each hash from the one before. Compare bytes only " +
        "where the hash is a pattern's.",
    "two-way":
        "Split the pattern at a critical place. Compare its right part first, and its left " +
        "part only if that matches.",
    "aho-corasick": "The patterns form a trie, and each state spells the start of some pattern. " +
        "Where a state has no edge for the next byte, its failure link leads to its longest proper " +
        "(shorter) suffix that is also a state. Links to state 0 are not drawn.",
    "backward":
        "This is not the textbook's automaton. It is built from the reversed patterns and " +
        "reads from right to left, so that its state tells the longest pattern at each start. It " +
        "follows failure links too, but they are not traced or counted.",
};

const textBetween = (start, end) => quoted(text.slice(start, end));
const prefix = size => quoted(patterns[0].slice(0, size));

function whatWasCompared(step) {
    const wrong = mismatch(step), equal = step.compared.length - Boolean(wrong);
    if (!wrong)
        return equal ? `${counted(equal, "byte is", "bytes are")} equal.` : "";
    return (equal ? `${counted(equal, "byte is", "bytes are")} equal, but the` : "The") +
        ` text has ${quoted([text[wrong.text]])} at ${wrong.text}, where the pattern has ` +
        `${quoted([patterns[0][wrong.pattern]])}.`;
}

const whatWasFound = step =>
    (step.found ?? [])
        .map(({start, pattern}) => `Match: ${quoted(patterns[pattern])} at ${start}.`)
        .join(" ");

// ---- Why a window shifts as far as it does ----

function borderReason(step) {
    const {index, value: border} = lookup(step, "prefix");
    return border ?
        `The longest border of ${prefix(index + 1)} is ${prefix(border)}, and that still ` +
            `matches. So shift by ${index + 1} − ${border} = ${step.shift}.` :
        `${prefix(index + 1)} has no border, so no match starts inside it. Shift by ${step.shift}.`;
}

function badCharacterReason(step) {
    const wrong = mismatch(step), last = lookup(step, "last").value;
    const byte = quoted([text[wrong.text]]), shift = Math.max(1, wrong.pattern - last);
    if (last < 0)
        return `Bad character: the pattern has no ${byte}, so it can move ${shift} to pass it.`;
    return `Bad character: the pattern's last ${byte} is at index ${last}` +
        (last < wrong.pattern ? `, so it can move ${wrong.pattern} − ${last} = ${shift}.` :
                                ", which is already past, so this rule gives only 1.");
}

function goodSuffixReason(step) {
    const {index, value: shift} = lookup(step, "good_suffix"), size = patterns[0].length;
    const suffix = quoted(patterns[0].slice(index + 1)), other = quoted([patterns[0][index]]);
    if (index + 1 === size)
        return `Good suffix: nothing has matched yet. The nearest place without ${other} is ` +
            `${shift} further left.`;
    if (shift <= index + 1)
        return `Good suffix: ${suffix} is also ${shift} further left, not after ${other}.`;
    return shift < size ?
        `Good suffix: only the prefix ${prefix(size - shift)} fits the end of ${suffix}, ` +
            `which gives ${shift}.` :
        `Good suffix: no other part of the pattern fits ${suffix}, which gives ${shift}.`;
}

function boyerMooreReason(step) {
    if (!lookup(step, "good_suffix"))
        return badCharacterReason(step);
    const isTie = step.rule !== "good suffix" && lookup(step, "good_suffix").value === step.shift;
    return `${badCharacterReason(step)} ${goodSuffixReason(step)} ` +
        (isTie ? `Both rules shift by ${step.shift}.` :
                 `The ${step.rule} wins: shift by ${step.shift}.`);
}

function periodReason(step) {
    const kept = patterns[0].length - step.shift;
    return `Shift by the pattern's period, ${step.shift}.` +
        (kept > 0 ? ` Then ${prefix(kept)} is known to match, and is not compared again.` : "");
}

const SHIFT_REASONS = {
    "next start": () => "Try the next start.",
    "no prefix matches": () => "Nothing had matched, so shift by 1.",
    "failure link": borderReason,
    "bad character": boyerMooreReason,
    "good suffix": boyerMooreReason,
    "period": periodReason,
    "right part differs": (step, run) =>
        `That is in the right part, ${quoted(patterns[0].slice(run.tables.split))}. The split is ` +
        `critical, so it can move past the mismatch: shift by ${step.shift}.`,
    "longer part": step => "The pattern has no short period, so once its right part has matched " +
        `it can move past the longer of its two parts: shift by ${step.shift}.`,
};

function explainWindow(step, run) {
    const isCandidate = !step.rule && "probes" in run.tables;
    const hasLeftPartFailed = step.rule && mismatch(step)?.pattern < run.tables.split;
    return [
        isCandidate && "The filter, which is not traced, lets this start through.",
        whatWasCompared(step),
        whatWasFound(step),
        hasLeftPartFailed && "So the right part matched, but the left part did not.",
        step.rule && SHIFT_REASONS[step.rule](step, run),
        !step.rule && !isCandidate && !step.found && "The text ends here.",
    ];
}

// ---- Hashes and automata ----

function explainHash(step) {
    const window = textBetween(step.position, step.position + step.window);
    const wanted =
        patterns.length > 1 ? "the hash of a pattern of its length" : "the pattern's hash";
    if (step.compared.length === 0 && !step.found)
        return [`${window} hashes to ${step.hash}. That is not ${wanted}, so nothing is compared.`];
    return [
        `${window} hashes to ${step.hash}, which is ${wanted}, so the bytes are compared.`,
        whatWasFound(step),
        isSpurious(step) &&
            `The byte at ${step.compared.at(-1).text} differs. This hit is spurious: two ` +
                "different strings have the same hash.",
    ];
}

function explainPrefixAutomaton(step) {
    const before = step.read - step.position, byte = quoted([text[step.read]]);
    return [
        step.state > before ? `Read ${byte}, which goes on with the pattern.` :
                              `Read ${byte}, which does not go on from state ${before}.`,
        step.state ?
            `The longest prefix that ends here is ${prefix(step.state)}: state ${step.state}.` :
            "No prefix of the pattern ends here: state 0.",
        whatWasFound(step),
    ];
}

function explainBits(step) {
    const byte = quoted([text[step.read]]);
    return [
        `Read ${byte}. Each live state moves on by one, and lives only if the pattern has ` +
            `${byte} there. State 0 always lives.`,
        `Live states: ${step.live.slice(0, 20).join(", ")}${step.live.length > 20 ? "…" : "."}`,
        whatWasFound(step),
    ];
}

function explainTrie(step) {
    const link = lookup(step, "failure");
    if (link) {
        const end = mismatch(step).text, suffix = textBetween(step.position + step.shift, end);
        return [
            `State ${link.index}, ${textBetween(step.position, end)}, has no edge for ` +
                `${quoted([text[end]])}.`,
            link.value ?
                `Its longest proper suffix that starts a pattern is ${suffix}, so the failure ` +
                    `link leads to state ${link.value}.` :
                "No proper suffix of it starts a pattern, so the failure link leads to state 0.",
        ];
    }
    const byte = quoted([text[step.read]]);
    return [
        step.state ? `Read ${byte}, and follow its edge to state ${step.state}, ` +
                `${textBetween(step.position, step.read + 1)}.` :
                     `Read ${byte}. No pattern starts with it, so stay in state 0.`,
        whatWasFound(step),
        step.found?.some(({start}) => start > step.position && start <= step.read) &&
            "A pattern that is a suffix of the state is reached by an output link.",
    ];
}

function explainBackwards(step) {
    const longest = lookup(step, "pattern").value;
    return [
        `Read ${quoted([text[step.read]])}, going from right to left over the reversed patterns.`,
        `That leads to state ${step.state}.`,
        longest < 0 ? "No pattern starts here." :
                      `The longest pattern that starts here is ${quoted(patterns[longest])}.`,
        whatWasFound(step),
    ];
}

function reasonFor(step, run) {
    const explain = "hash" in step       ? explainHash :
        step.live                        ? explainBits :
        readsBackwards(step)             ? explainBackwards :
        run.algorithm === "aho-corasick" ? explainTrie :
        "read" in step                   ? explainPrefixAutomaton :
                                           explainWindow;
    return explain(step, run).filter(Boolean).join(" ");
}
