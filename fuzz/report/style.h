#pragma once

#include <string_view>

namespace leantwin::fuzz {

inline constexpr std::string_view kPageStyle = R"css(
:root { color-scheme: light dark; --ink: #1d232a; --faint: #5b6672; --paper: #fff;
  --shade: #f3f5f7; --rule: #d5dbe1; --good: #17703a; --bad: #b3261e; --undecided: #8a5a00;
  --accent: #2457a6; }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e8ed; --faint: #9aa6b2; --paper: #14181c;
  --shade: #1e242a; --rule: #38424c; --good: #6cd18f; --bad: #ff8f87; --undecided: #e8b858;
  --accent: #86b3f7; } }
* { box-sizing: border-box; }
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem; font: 15px/1.45 system-ui, sans-serif;
  color: var(--ink); background: var(--paper); overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.1rem; font-weight: 500; color: var(--faint); }
h2 { margin: 2rem 0 .75rem; font-size: 1.25rem; }
h3, figcaption, caption { margin: 1rem 0 .35rem; font-size: .95rem; font-weight: 600;
  text-align: left; }
.headline { margin: .1rem 0 1rem; font-size: 1.5rem; line-height: 1.3; font-weight: 650; }
.good { color: var(--good); } .bad { color: var(--bad); } .undecided { color: var(--undecided); }
dl { display: grid; grid-template-columns: fit-content(14rem) minmax(0, 1fr); gap: .15rem 1rem;
  margin: .5rem 0; }
dt { color: var(--faint); } dd { margin: 0; white-space: pre-wrap; }
pre, code, .terms dd { font: 13px/1.55 ui-monospace, "DejaVu Sans Mono", monospace; }
pre { max-height: 32rem; margin: .25rem 0; padding: .6rem .75rem; overflow: auto;
  border-radius: 4px; background: var(--shade); white-space: pre-wrap; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(19rem, 100%), 1fr));
  gap: 0 1.5rem; align-items: start; }
summary { cursor: pointer; }
.case { margin: .5rem 0; padding: .5rem 1rem; border: 1px solid var(--rule); border-radius: 6px; }
.case > summary { font-weight: 600; }
.badge { margin-right: .6rem; padding: .05rem .5rem; border: 1px solid; border-radius: 1rem;
  font-size: .8rem; }
.answer p { margin: .2rem 0; white-space: pre-wrap; }
.step { margin-left: .45rem; padding-left: .6rem; border-left: 1px solid var(--rule); }
div.step { padding-left: 1.6rem; }
.step b { margin-right: .5rem; color: var(--accent); }
figure { margin: 0; }
svg text { font-size: 11px; fill: var(--faint); }
.grid { stroke: var(--rule); } .line { fill: none; stroke: var(--accent); stroke-width: 2; }
.tables { columns: 19rem; column-gap: 1.5rem; }
table { width: 100%; border-collapse: collapse; break-inside: avoid; }
td { padding: .1rem .25rem; border-top: 1px solid var(--rule); }
td + td { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
)css";

}  // namespace leantwin::fuzz
