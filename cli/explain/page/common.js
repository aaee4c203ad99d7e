// The recorded searches, and what all parts of the page use.
const byId = id => document.getElementById(id);
const {text, patterns, runs} = JSON.parse(byId("trace").textContent);

// The user's bytes only ever become text nodes.
function add(parent, tag, content = "", attributes = {}) {
    const space = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
    const node = document.createElementNS(space, tag);
    node.textContent = content;
    for (const [name, value] of Object.entries(attributes))
        node.setAttribute(name, value);
    return parent.appendChild(node);
}

const isVisible = byte => byte > 32 && byte < 127;
const hex = byte => byte.toString(16).toUpperCase().padStart(2, "0");
const glyph = byte => byte === 32 ? "␣" : isVisible(byte) ? String.fromCharCode(byte) : hex(byte);

// The tables name a byte by itself, or as \xNN.
const byteNamed = name => name.length === 1 ? name.charCodeAt(0) : parseInt(name.slice(2), 16);

// Some bytes for a sentence. The middle of many is left out.
function quoted(bytes) {
    const spell = part =>
        part.map(byte => byte === 32 || isVisible(byte) ? glyph(byte) : `\\x${hex(byte)}`).join("");
    const whole = bytes.length <= 24;
    return `“${whole ? spell(bytes) : `${spell(bytes.slice(0, 10))}…${spell(bytes.slice(-10))}`}”`;
}

const counted = (count, one, many = `${one}s`) =>
    `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

// The table entry that a step used, if it did.
const lookup = (step, table) => step.lookups.find(used => used.table === table);

const mismatch = step => step.compared.find(made => !made.equal);
const isSpurious = step => "hash" in step && step.compared.length > 0 && !step.found;

// The fallback of a set reads from right to left. Its steps look up a pattern, and no others do.
const readsBackwards = step => "read" in step && lookup(step, "pattern") !== undefined;

// Scrolls a box as little as it takes to show an element, and never scrolls the page.
function keepInView(box, element) {
    if (!element)
        return;
    const outer = box.getBoundingClientRect(), inner = element.getBoundingClientRect();
    const overhang = (start, end, from, to) => {
        const margin = Math.max(0, Math.min(60, (to - from - (end - start)) / 2));
        return Math.min(0, start - margin - from) || Math.max(0, end + margin - to);
    };
    box.scrollLeft += overhang(inner.left, inner.right, outer.left, outer.left + box.clientWidth);
    box.scrollTop += overhang(inner.top, inner.bottom, outer.top, outer.top + box.clientHeight);
}
