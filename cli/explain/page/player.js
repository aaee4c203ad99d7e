// Sets up a panel for each algorithm, and steps them together.

const NO_STEP = {
    position: 0,
    compared: [],
    lookups: []
};

// What has been done by the end of each step. An automaton's read counts as a comparison.
function runningCounts(run) {
    let sum = {comparisons: 0, matches: 0, hashes: 0, spurious: 0};
    return run.steps.map(step => sum = {
        comparisons: sum.comparisons + step.compared.length + ("read" in step),
        matches: sum.matches + (step.found?.length ?? 0),
        hashes: sum.hashes + ("hash" in step),
        spurious: sum.spurious + isSpurious(step),
    });
}

function countsText(sum, run) {
    const parts = [
        `Comparisons: ${sum.comparisons} of ${run.comparisons}.`,
        `Matches: ${sum.matches} of ${run.match_total}.`,
        sum.hashes && `Hashes: ${sum.hashes}. Spurious hits: ${sum.spurious}.`,
    ];
    return parts.filter(Boolean).join(" ");
}

function newSection(template, parent, heading) {
    const section = byId(template).content.firstElementChild.cloneNode(true);
    byId(parent).append(section);
    section.querySelector("h2").textContent = heading;
    return name => section.querySelector(`.${name}`);
}

// Returns a function that shows the step of that number, or else the last.
function newPanel(run) {
    const search = newSection("search", "searches", run.algorithm);
    const working = newSection("working", "workings", `How ${run.algorithm} works`);
    working("idea").textContent = run.plan ?? IDEAS[run.algorithm] ?? "";
    working("cut").textContent =
        (run.steps_cut ? `The trace is cut after ${counted(run.steps.length, "step")}. ` : "") +
        (run.tables_cut ? "The tables are cut short." : "");
    // On a phone, the automaton of the first of two would push the second out of sight.
    const showState = drawAutomaton((runs.length > 1 ? working : search)("automaton"), run);
    const showEntries = drawTables(working("tables"), run), sums = runningCounts(run);
    return wanted => {
        const index = Math.min(wanted, run.steps.length - 1), step = run.steps[index];
        const ending =
            run.steps_cut ? "The trace is cut here." : `Done, in ${counted(index + 1, "step")}.`;
        const silence = run.plan ? "Its filters are not traced, so there are no steps to show." :
                                   "There are no steps to show.";
        const untraced = !run.steps_cut && sums.at(-1)?.matches < run.match_total ?
            " The other matches were found in steps that are not traced." :
            "";
        search("counts").textContent = countsText(
            sums[index] ?? {comparisons: 0, matches: run.steps_cut ? 0 : run.match_total}, run);
        search("why").textContent = step ?
            reasonFor(step, run) + (index + 1 === run.steps.length ? ` ${ending}${untraced}` : "") :
            silence;
        drawStrip(search("strip"), step ?? NO_STEP, run);
        if (step) {
            showState?.(step);
            showEntries(step);
        }
    };
}

const panels = runs.map(newPanel);
const stepCount = Math.max(...runs.map(run => run.steps.length));
let current = 0, timer = null;

function show(index) {
    current = Math.max(0, Math.min(index, stepCount - 1));
    byId("slider").value = current;
    byId("counter").textContent = stepCount ? `Step ${current + 1} of ${stepCount}` : "No steps";
    panels.forEach(showStep => showStep(current));
}

function setPlaying(isOn) {
    clearTimeout(timer);
    timer =
        isOn && current + 1 < stepCount ? setTimeout(playOn, Number(byId("speed").value)) : null;
    byId("play").textContent = timer ? "Pause" : "Play";
}

function playOn() {
    show(current + 1);
    setPlaying(true);
}

function goTo(index) {
    setPlaying(false);
    show(index);
}

byId("first").onclick = () => goTo(0);
byId("back").onclick = () => goTo(current - 1);
byId("forward").onclick = () => goTo(current + 1);
byId("last").onclick = () => goTo(stepCount);
byId("slider").oninput = event => goTo(Number(event.target.value));
byId("speed").onchange = () => setPlaying(timer !== null);
byId("play").onclick = () => {
    if (current + 1 === stepCount)
        show(0);
    setPlaying(timer === null);
};

const KEYS = {
    Home: "first",
    ArrowLeft: "back",
    ArrowRight: "forward",
    End: "last",
    " ": "play"
};
document.onkeydown = event => {
    const isForControl = event.target.matches?.(event.key === " " ? "button, select" : "select");
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey || isForControl)
        return;
    event.preventDefault();
    byId(KEYS[event.key]).click();
};
window.onresize = () => show(current);

// The legend lists only what this page can show.
const anyStep = test => runs.some(run => run.steps.some(test));
const LEGEND_NEEDS = {
    "for-shifts": anyStep(step => step.shift > 0 && !("hash" in step)),
    "for-hashes": anyStep(step => "hash" in step),
    "for-states": document.querySelector(".automaton circle"),
    "for-failures": document.querySelector(".automaton .failure"),
};
for (const [name, isNeeded] of Object.entries(LEGEND_NEEDS))
    document.querySelectorAll(`.${name}`).forEach(item => item.hidden = !isNeeded);

const others = patterns.length > 5 ? ` and ${patterns.length - 5} more` : "";
byId("title").textContent = `Looking for ${patterns.slice(0, 5).map(quoted).join(", ")}${others}`;
byId("slider").max = Math.max(0, stepCount - 1);
show(0);
