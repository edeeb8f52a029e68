/* The page's style sheet. Colour never carries a meaning alone, so that a grey print loses nothing. */
#include "html.h"

static const char *const rules[] = {
    "*{box-sizing:border-box;-webkit-print-color-adjust:exact;print-color-adjust:exact}",
    "body{font:14px/1.45 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:62rem;"
    "margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}",
    "h1{font-size:1.7em;margin:.1em 0 .5em}",
    "h2{font-size:1.3em;margin:2em 0 .5em;padding-bottom:.2em;border-bottom:2px solid #1c2330}",
    "h3{font-size:1.15em;margin:0 0 .4em}",
    "h4{font-size:1em;margin:1.1em 0 .3em}",
    "h2,h3,h4{break-after:avoid}",
    "p{margin:.4em 0}",
    "a{color:#1a55a8;text-decoration:none}",
    "code,pre{font:.88em/1.4 ui-monospace,monospace}",
    "pre{margin:0}",
    ".faint{color:#5a6475;font-weight:400}",
    "table{border-collapse:collapse;width:100%}",
    "th,td{text-align:left;vertical-align:top;padding:.2em .7em .2em .3em;border-bottom:1px solid #e1e5eb}",
    "th{color:#5a6475;font-weight:600}",
    "tr,figure,.packet,.edid,.timing{break-inside:avoid}",
    ".tight{white-space:nowrap;width:1%}",
    ".id{white-space:nowrap;width:10em}",
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:0 1em;margin:.3em 0}",
    "dt{color:#5a6475}",
    "dd{margin:0}",
    ".verdict{display:inline-block;min-width:4.4em;padding:0 .4em;border-radius:3px;text-align:center;"
    "font-weight:700;font-size:.85em;white-space:nowrap}",
    ".PASS{background:#dcf3e2;color:#12602b}",
    ".FAIL{background:#b3202a;color:#fff}",
    ".ERROR{background:#ffd98a;color:#5c3d00}",
    ".SKIP{background:#e4e8ee;color:#434c5b}",
    "h1 .verdict{margin-right:.3em}",
    ".notice{margin:.5em 0;padding:.5em .8em;border:2px solid #b97800;border-left-width:10px;"
    "background:#fff6e0}",
    ".iteration{margin:1.4em 0;padding:.9em 1em;border:1px solid #c9d0da;border-radius:5px}",
    ".flag{float:right;margin-left:1em;font-size:.75em;color:#8a5a00}",
    ".failed,.differs{background:#fdeeee}",
    ".differs{font-weight:700}",
    ".packets{columns:2 22em;column-gap:.7em;font-size:.92em}",
    ".packet{margin-bottom:.7em;padding:.4em .7em;background:#f5f7fa;border-radius:4px}",
    ".packet p{margin:0}",
    ".timing th,.timing td{text-align:right;white-space:nowrap;padding:.15em .4em}",
    ".timing tr>:first-child{text-align:left}",
    ".timing{overflow-x:auto}",
    ".edid{display:flex;flex-wrap:wrap;gap:.5em 1.5em;margin:.6em 0 1.2em}",
    ".edid dl{flex:1 1 18em;align-content:start;grid-template-columns:8.5em 1fr;margin:0;font-size:.92em}",
    "figure{margin:.4em 0}",
    "figcaption{color:#5a6475;font-size:.88em}",
    "svg{display:block;width:100%;height:auto;font-size:12px}",
    "svg text{fill:#1c2330}",
    "rect{fill:var(--tint)}",
    ".key{display:inline-block;width:.9em;height:.9em;margin:0 .3em -.1em .5em;background:var(--tint)}",
    ".sent,.sync{--tint:#a9c8f0}",
    ".hdr{--tint:#cdb4ee}",
    ".zeroed,.active{--tint:#bfe6c9}",
    ".damaged{--tint:#f3a9ad}",
    ".absent,.porch{--tint:#eceff3}",
    ".dead{--tint:#aab1bd}",
    "svg .edge{stroke:#fff;fill:none}",
    "svg .axis{stroke:#5a6475;fill:none}",
    "svg .mark{stroke:#1c2330;stroke-dasharray:3 3;fill:none}",
    "svg .window{stroke:#b97800;stroke-width:2;fill:none}",
    "svg .wrong{stroke:#b3202a;stroke-width:2}",
    "footer{margin:2em 0;color:#5a6475;font-size:.9em}",
    "@page{margin:14mm 12mm;@bottom-right{content:counter(page) ' / ' counter(pages);font:8pt sans-serif}}",
    "@media print{body{font-size:8.5pt;max-width:none;margin:0;padding:0}a{color:inherit}"
    ".packets{columns:3;font-size:.78em}.packet dl{gap:0 .6em}th,td{padding-block:.1em}"
    ".test,#edids{break-before:page}.test h2{margin-top:0}"
    ".iteration{border:0;padding:0}.iteration+.iteration{break-before:page;margin-top:0}}",
};

void html_style(struct text *out, bool simulated) {
    text_puts(out, "<style>\n");
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        text_printf(out, "%s\n", rules[i]);
    if (simulated) /* a printed page may travel alone */
        text_puts(out,
                  "@page{@top-center{content:'SIMULATED: not a real device';font:bold 8pt sans-serif}}\n");
    text_puts(out, "</style>\n");
}
