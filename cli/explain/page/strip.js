// The text, with the pattern under it.

// Only so many cells are made. They start at a round offset, so that they seldom jump.
const STRIP_CELLS = 160, STRIP_STEP = 40;

// The offset that the eye should follow.
function focusOf(step) {
    return step.read ?? step.compared.at(-1)?.text ?? step.position + (step.window ?? 1) - 1;
}

// A trie has no one pattern to lay under the text, so what its state spells stands there.
function laidUnder(step, run) {
    if (run.algorithm === "aho-corasick") {
        const end = "read" in step ? step.read + Boolean(step.state) : focusOf(step);
        return text.slice(step.position, end);
    }
    const tried = step.pattern ?? step.lookups.filter(used => used.table === "hash").at(-1)?.index;
    return patterns[tried ?? (patterns.length === 1 ? 0 : -1)] ?? [];
}

// Gives the class of each offset that the step says something about.
function marksOf(step, run, size) {
    const marks = new Map();
    const mark = (from, to, name) => {
        for (let at = from; at < to; at++)
            marks.set(at, name);
    };
    if ("hash" in step)
        mark(step.position, step.position + step.window, "hashed");
    else if (step.found && !readsBackwards(step))
        mark(step.position, step.position + size, "known");
    else if (
        !readsBackwards(step) &&
        ("read" in step || step.rule === "failure link" || run.algorithm === "kmp"))
        mark(step.position, focusOf(step), "known");
    for (const made of step.compared)
        marks.set(made.text, made.equal ? "equal" : "differs");
    return marks.set(step.read, "current");
}

function drawStrip(box, step, run) {
    const under = laidUnder(step, run), marks = marksOf(step, run, under.length);
    const isTrie = run.algorithm === "aho-corasick", focus = focusOf(step);
    const next = !step.shift || "hash" in step ? [] : isTrie ? under.slice(step.shift) : under;
    const from = Math.max(0, Math.floor(focus / STRIP_STEP) * STRIP_STEP - 2 * STRIP_STEP);
    const to = Math.min(from + STRIP_CELLS, Math.max(text.length, step.position + under.length));
    const isFound = at => step.found?.some(
        ({start, pattern}) => at >= start && at < start + patterns[pattern].length);
    const scrolled = box.scrollLeft;
    box.replaceChildren();
    const table = add(box, "table");
    const rows =
        ["offsets", "text", "pattern", "next"].map(name => add(table, "tr", "", {class: name}));
    const shown = byte => byte === undefined ? "" : glyph(byte);
    for (let at = from; at < to; at++) {
        const mark = marks.get(at) ?? "", byte = under[at - step.position];
        add(rows[0], "th", at < 1000 || at % 5 === 0 ? at : "");
        add(rows[1], "td", shown(text[at]), {class: mark + (isFound(at) ? " found" : "")});
        add(rows[2], "td", shown(byte), {class: byte === undefined ? "" : mark});
        add(rows[3], "td", shown(next[at - step.position - step.shift]), {class: "ghost"});
    }
    box.scrollLeft = scrolled;
    // The whole pattern is shown if it fits. If not, the focus counts for most.
    for (const at of [step.position + under.length - 1, step.position, focus])
        keepInView(box, rows[1].cells[at - from]);
    rows[1].cells[focus - from]?.classList.add("focus");
}
