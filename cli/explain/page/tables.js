// An algorithm's tables, with the entries that a step uses.

const TABLE_NOTES = {
    prefix: "the length of the longest border of the pattern up to each index",
    next: "the state after each byte, from each state; any other byte leads to 0",
    mask: "where the pattern has each byte",
    last: "the last index of each byte in the pattern; −1 for any other byte",
    good_suffix: "the shift after a mismatch at each index",
    period: "the shift after a match",
    radix: "a window is read as a number in this base",
    modulus: "its hash is the remainder by this",
    hash: "of each pattern",
    split: "the index at which the right part starts",
    shift: "after the right part has matched",
    carried: "bytes that are known to match after that shift",
    probes: "the indexes of the bytes that the filter tests",
    stride: "how far apart samples of the text may be",
    parent: "of each state",
    byte: "on the edge into each state",
    failure: "each state's longest proper suffix that is a state",
    pattern: "the pattern that each state accepts",
    output: "each state's longest proper suffix that accepts",
};

// A trie's tables read better with letters, and with a dash for "none".
function entryText(name, value, run) {
    if (!run.tables.parent)
        return value;
    return value < 0       ? "–" :
        name === "byte"    ? glyph(value) :
        name === "pattern" ? quoted(patterns[value]) :
                             value;
}

// Returns a function that shows a step.
function drawTables(box, run) {
    const cells = new Map(); // by table and byte
    for (const [name, content] of Object.entries(run.tables)) {
        const isByByte = typeof content === "object" && !Array.isArray(content);
        const rows = isByByte ? Object.entries(content) : [["", content]];
        const caption = add(box, "p");
        add(caption, "b", name.replace("_", " "));
        add(caption, "span", `: ${TABLE_NOTES[name]}`, {class: "note"});
        const table = add(add(box, "div", "", {class: "scrolls"}), "table");
        if (Array.isArray(rows[0][1])) {
            const head = add(table, "tr");
            for (const label of [...isByByte ? [""] : [], ...rows[0][1].keys()])
                add(head, "th", label);
        }
        for (const [byte, values] of rows) {
            const row = add(table, "tr");
            if (isByByte)
                add(row, "th", glyph(byteNamed(byte)), {scope: "row"});
            cells.set(
                `${name} ${byte}`,
                [values].flat().map(value => add(row, "td", entryText(name, value, run))));
        }
    }
    let marked = [];
    return step => {
        marked.forEach(cell => cell.classList.remove("current"));
        marked = step.lookups.flatMap(({table, byte, index}) => {
            const row = cells.get(`${table} ${byte ?? ""}`) ?? [];
            return index === undefined ? row : row.slice(index, index + 1);
        });
        marked.forEach(cell => cell.classList.add("current"));
        if (marked.length <= 2)
            marked.forEach(cell => keepInView(cell.closest(".scrolls"), cell));
    };
}
