// Draws an automaton: one pattern's as a row of states, and a trie as a tree.
//
// No two labels can collide. In a row, each arc that overlaps another gets a lower lane. In a tree,
// each label has the stretch of line just before its own state.

const MOST_STATES = 150, RADIUS = 15, COLUMN = 68, ROW = 68, LANE = 20;

// Each of these gives the states' places, and edges {from, to, path, label, x, y, isFailure}.

function layOutRow(run) {
    const {next, prefix: borders, mask} = run.tables, size = patterns[0].length, y = 62;
    const x = state => 30 + COLUMN * state;
    const edges = patterns[0].map((byte, from) => ({
                                      from,
                                      to: from + 1,
                                      path: `M${x(from) + RADIUS} ${y}H${x(from + 1) - RADIUS}`,
                                      label: glyph(byte),
                                      x: x(from) + COLUMN / 2 - 3,
                                      y: y - 10
                                  }));
    const others = next ?
        Object.entries(next).flatMap(
            ([name, row]) => row.map((to, from) => ({from, to, label: glyph(byteNamed(name))}))) :
        (borders ?? []).map((to, index) => ({from: index + 1, to, isFailure: true}));
    const loops = mask ? [{from: 0, to: 0, label: "any"}] :
                         others.filter(({from, to}) => to > 0 && to === from);
    for (const loop of loops) {
        const at = x(loop.from);
        edges.push({
            ...loop,
            x: at,
            y: y - 50,
            path:
                `M${at - 7} ${y - 13}C${at - 22} ${y - 50} ${at + 22} ${y - 50} ${at + 7} ${y - 13}`
        });
    }
    const arcs = others.filter(({from, to}) => to > 0 && to < from);
    const lowest = Array(size).fill(0); // the lowest lane in use under each gap between states
    for (const arc of arcs.sort((a, b) => (a.from - a.to) - (b.from - b.to))) {
        const lane = Math.max(...lowest.slice(arc.to, arc.from)) + 1;
        lowest.fill(lane, arc.to, arc.from);
        const [start, end, top] = [x(arc.from) - 4, x(arc.to) + 4, y + RADIUS];
        const pull = top + lane * LANE * 4 / 3;
        edges.push({
            ...arc,
            path: `M${start} ${top}C${start} ${pull} ${end} ${pull} ${end} ${top}`,
            x: (start + end) / 2,
            y: top + lane * LANE
        });
    }
    const states = Array.from({length: size + 1}, (_, i) => ({x: x(i), y, accepts: i === size}));
    return {states, edges};
}

// The least distance from a curve to the edge of the picture, or to the rim of a state or label.
function clearance(a, pull, b, obstacles) {
    let least = Infinity;
    for (let t = 0.05; t < 1; t += 0.05) {
        const along = axis =>
            (1 - t) ** 2 * a[axis] + 2 * t * (1 - t) * pull[axis] + t ** 2 * b[axis];
        const x = along("x"), y = along("y");
        least = Math.min(least, x, y);
        for (const other of obstacles)
            least =
                Math.min(least, Math.hypot(x - other.x, y - other.y) - (other.label ? 7 : RADIUS));
    }
    return least;
}

// A link bows to one side, as little as keeps it clear of the other states and the labels.
function failureLink(states, edges, from, to) {
    const a = states[from], b = states[to], length = Math.hypot(b.x - a.x, b.y - a.y);
    const obstacles = [...states.filter(state => state !== a && state !== b), ...edges];
    const pulls = [20, -20, 45, -45, 70, -70, 100, -100, 140, -140].map(
        bow => ({
            x: (a.x + b.x) / 2 + (b.y - a.y) * bow / length,
            y: (a.y + b.y) / 2 - (b.x - a.x) * bow / length
        }));
    const room = pulls.map(pull => Math.min(4, clearance(a, pull, b, obstacles)));
    const pull = pulls[room.indexOf(Math.max(...room))];
    const rim = state => {
        const share = RADIUS / Math.hypot(pull.x - state.x, pull.y - state.y);
        return `${state.x + (pull.x - state.x) * share} ${state.y + (pull.y - state.y) * share}`;
    };
    return {
        from,
        to,
        isFailure: true,
        path: `M${rim(a)}Q${pull.x} ${pull.y} ${rim(b)}`,
        x: (a.x + b.x) / 4 + pull.x / 2,
        y: (a.y + b.y) / 4 + pull.y / 2
    };
}

// A state's first child goes on in its row, and each later one starts a new row.
function layOutTree(run) {
    const {parent, byte, failure, pattern} = run.tables, states = [], edges = [];
    let row = 0;
    const place = (state, depth) => {
        const x = 30 + COLUMN * depth, y = 30 + ROW * row;
        const spellsPattern = patterns[pattern[state]]?.length === depth;
        states[state] = {x, y, accepts: spellsPattern};
        [...parent.keys()].filter(child => parent[child] === state).forEach((child, nth) => {
            row += nth > 0;
            const childY = 30 + ROW * row;
            const start = nth ? `M${x} ${y + RADIUS}V${childY}` : `M${x + RADIUS} ${y}`;
            edges.push({
                from: state,
                to: child,
                path: `${start}H${x + COLUMN - RADIUS}`,
                label: glyph(byte[child]),
                x: x + COLUMN / 2 - 3,
                y: childY - 10
            });
            place(child, depth + 1);
        });
    };
    place(0, 0);
    const links =
        failure.flatMap((to, from) => to > 0 ? [failureLink(states, edges, from, to)] : []);
    return {states, edges: [...edges, ...links]};
}

function stateCount(run) {
    const {parent, next, prefix: borders, mask} = run.tables;
    return parent ? parent.length : next || borders || mask ? patterns[0].length + 1 : 0;
}

// The states that a step ends in, and a test for the edges that it took.
function moveOf(step, run) {
    const link = lookup(step, "failure") ?? lookup(step, "prefix");
    if (step.live)
        return {active: step.live, took: edge => step.live.includes(edge.to)};
    if (run.algorithm === "kmp") {
        const last = step.compared.at(-1), reached = last.pattern + last.equal;
        return {
            active: [link?.value ?? reached],
            took: edge => edge.isFailure ?
                Boolean(link) && edge.from === reached :
                edge.from >= step.compared[0].pattern && edge.to <= reached
        };
    }
    if (link)
        return {active: [link.value], took: edge => edge.isFailure && edge.from === link.index};
    const from = lookup(step, "next")?.index;
    return {
        active: [step.state],
        took: edge => !edge.isFailure && edge.to === step.state && edge.from === (from ?? edge.from)
    };
}

// Returns a function that shows a step, or null if there is nothing to draw.
function drawAutomaton(box, run) {
    const count = stateCount(run);
    if (count > MOST_STATES)
        add(box, "p", `With more than ${MOST_STATES} states, the automaton is not drawn.`,
            {class: "note"});
    if (count === 0 || count > MOST_STATES || run.tables_cut)
        return null;
    const {states, edges} = run.tables.parent ? layOutTree(run) : layOutRow(run);
    const furthest = axis => Math.max(...[...states, ...edges].map(item => item[axis] ?? 0)) + 32;
    const svg = add(box, "svg", "", {
        width: furthest("x"),
        height: furthest("y"),
        role: "img",
        "aria-label": `The automaton, with ${counted(count, "state")}`
    });
    const arrow = `arrow${runs.indexOf(run)}`;
    const marker = add(svg, "marker", "", {
        id: arrow,
        orient: "auto",
        markerUnits: "userSpaceOnUse",
        refX: 8,
        refY: 4,
        markerWidth: 9,
        markerHeight: 9
    });
    add(marker, "path", "", {d: "M1 1L8 4L1 7"});
    const lines = edges.map(edge => add(svg, "path", "", {
                                d: edge.path,
                                "marker-end": `url(#${arrow})`,
                                class: edge.isFailure ? "failure" : ""
                            }));
    const circles = states.map(({x, y, accepts}, number) => {
        const circle = add(svg, "circle", "", {cx: x, cy: y, r: RADIUS, class: "state"});
        if (accepts)
            add(svg, "circle", "", {cx: x, cy: y, r: RADIUS - 3, class: "ring"});
        add(svg, "text", number, {x, y});
        return circle;
    });
    for (const {label, x, y} of edges.filter(edge => edge.label))
        add(svg, "text", label, {x, y, class: "label"});
    return step => {
        const {active, took} = moveOf(step, run);
        lines.forEach((line, i) => line.classList.toggle("current", Boolean(took(edges[i]))));
        circles.forEach((circle, i) => circle.classList.toggle("current", active.includes(i)));
        keepInView(box, circles[active.at(-1)]);
    };
}
