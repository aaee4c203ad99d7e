// Uses each framed page as a reader would, and puts what it saw into the title, as JSON.

const isInside = (inner, outer) => inner.left >= outer.left - 1 && inner.right <= outer.right + 1 &&
    inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
const overlap = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const box = element => element.getBoundingClientRect();
const isInView = element => isInside(box(element), box(element.closest(".scrolls")));
const pause = milliseconds => new Promise(resolve => setTimeout(resolve, milliseconds));

async function use(frame, place) {
    const page = frame.contentDocument, byId = id => page.getElementById(id);
    const all = selector => [...page.querySelectorAll(selector)];
    const texts = selector => all(selector).map(element => element.textContent);
    const press = key => page.body.dispatchEvent(
        new frame.contentWindow.KeyboardEvent("keydown", {key, bubbles: true}));
    const number = () => Number(byId("slider").value);

    const steps = [];
    for (let i = 0; i <= byId("slider").max; i++, press("ArrowRight")) {
        const states = all(".automaton circle.current");
        steps.push({
            why: texts(".why"),
            counts: texts(".counts"),
            pattern: texts(".strip .pattern td").join(""),
            states: states.map(circle => all(".automaton .state").indexOf(circle)),
            entries: texts(".tables .current"),
            follows: all(".focus").length === all(".search").length &&
                [...all(".focus"), ...states.slice(-1)].every(isInView),
            fits: page.documentElement.scrollWidth <= frame.clientWidth,
        });
    }

    const visited = [];
    for (const act
             of [() => press("Home"), () => byId("forward").click(), () => press("End"),
                () => press("ArrowLeft"), () => byId("back").click()]) {
        act();
        visited.push(number());
    }
    press("Home");
    const played = [];
    for (const wait of place === 0 ? [4500, 4000, 1e6] : []) {
        byId("play").click();
        await pause(wait);
        played.push([number(), byId("play").textContent]);
    }

    const marks = all(".automaton .label, .automaton .state").map(box);
    return {
        steps,
        visited,
        played,
        images: page.images.length,
        labels: texts(".automaton .label").join(""),
        accepting: all(".automaton .ring").map(ring => ring.nextSibling.textContent),
        collisions:
            marks.filter((mark, i) => marks.slice(0, i).some(it => overlap(it, mark))).length,
        legend: all("#legend li:not([hidden])").map(item => item.textContent).join(""),
    };
}

onload = () => Promise.all([...document.querySelectorAll("iframe")].map(use))
                   .then(
                       seen => document.title = JSON.stringify(seen),
                       failure => document.title = failure.stack);
