// The style and the script of the HTML report, which links to nothing.

export const STYLE = `
:root { color-scheme: light dark; --surface: #fff; --text: #1b2433; --muted: #626d7e; --border: #d9dde3;
  --failure: #cc2936; --detected: #1f66e0; --latent: #ecc25e; --masked: #bfc6d0; }
@media (prefers-color-scheme: dark) {
  :root { --surface: #12151a; --text: #dde3ec; --muted: #8d98a9; --border: #2b313b;
    --failure: #ff7a82; --detected: #6aa5ff; --latent: #a8893d; --masked: #404856; }
}
body { max-width: 1040px; margin: 0 auto; padding: 24px; background: var(--surface); color: var(--text);
  font: 14px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 32px 0 4px; font-size: 16px; }
p { margin: 4px 0 10px; color: var(--muted); }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
th, td { padding: 3px 10px; border-bottom: 1px solid var(--border); text-align: right; }
th { color: var(--muted); font-weight: 500; }
.name { width: 38%; text-align: left; }
td.name, code { font: 13px ui-monospace, monospace; }
.text { text-align: left; }
.failure { --outcome: var(--failure); } .detected { --outcome: var(--detected); }
.latent { --outcome: var(--latent); } .masked { --outcome: var(--masked); }
.key::before { display: inline-block; width: 9px; height: 9px; margin-right: 7px; border-radius: 2px;
  background: var(--outcome); content: ''; }
.bar { display: flex; height: 10px; overflow: hidden; border-radius: 3px; }
p + .bar { margin: 14px 0 8px; }
.bar span { min-width: 2px; background: var(--outcome); }
svg { width: 100%; font-size: 12px; }
svg text { fill: var(--muted); }
svg rect { fill: var(--failure); }
svg rect.masked { fill: var(--masked); fill-opacity: 0.25; }
form { display: flex; flex-wrap: wrap; align-items: center; gap: 10px; margin: 8px 0; }
input, select, button { padding: 4px 8px; font: inherit; }
input { flex: 1; }
`;

/** It reads rows of a fault, its outcome and its cycle from the element `faults`, and shows a page of them. */
export const SCRIPT = `
const PAGE = 100;
const faults = JSON.parse(document.getElementById('faults').textContent);
const form = document.querySelector('form');
const { text, outcome, previous, next, status } = form.elements;
let passing = faults;
let first = 0;
function show() {
  const body = document.getElementById('rows');
  body.replaceChildren();
  for (const [fault, verdict, cycle] of passing.slice(first, first + PAGE)) {
    const row = body.insertRow();
    Object.assign(row.insertCell(), { className: 'name', textContent: fault });
    Object.assign(row.insertCell(), { className: 'text key ' + verdict, textContent: verdict });
    row.insertCell().textContent = cycle?.toLocaleString('en-US') ?? '';
  }
  const [from, to, all] = [first + 1, Math.min(first + PAGE, passing.length), passing.length]
    .map((count) => count.toLocaleString('en-US'));
  status.value = passing.length ? from + ' to ' + to + ' of ' + all : 'No fault matches';
  previous.disabled = first === 0;
  next.disabled = first + PAGE >= passing.length;
}
function filter() {
  const part = text.value.trim().toLowerCase();
  passing = faults.filter(([fault, verdict]) =>
    (outcome.value || verdict) === verdict && fault.toLowerCase().includes(part));
  first = 0;
  show();
}
form.oninput = filter;
form.onsubmit = () => false;
previous.onclick = () => { first -= PAGE; show(); };
next.onclick = () => { first += PAGE; show(); };
filter();
`;
