/* The page's style sheet. Colour never carries a meaning alone, so that a grey print loses nothing. */
#include "html.h"

static const char TEXT_RULES[] =
    "*{box-sizing:border-box;-webkit-print-color-adjust:exact;print-color-adjust:exact}\n"
    "body{font:14px/1.45 system-ui,sans-serif;color:#1c2330;background:#fff;max-width:62rem;"
    "margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}\n"
    "h1{font-size:1.7em;margin:.1em 0 .5em}\n"
    "h2{font-size:1.3em;margin:2em 0 .5em;padding-bottom:.2em;border-bottom:2px solid #1c2330}\n"
    "h3{font-size:1.15em;margin:0 0 .4em}\n"
    "h4{font-size:1em;margin:1.1em 0 .3em}\n"
    "h2,h3,h4,h4+p{break-after:avoid}\n"
    "p{margin:.4em 0}\n"
    "a{color:#1a55a8;text-decoration:none}\n"
    "code,pre{font:.88em/1.4 ui-monospace,monospace}\n"
    "pre{margin:0}\n"
    ".faint{color:#5a6475;font-weight:400}\n"
    "table{border-collapse:collapse;width:100%}\n"
    "th,td{text-align:left;vertical-align:top;padding:.2em .7em .2em .3em;border-bottom:1px solid #e1e5eb}\n"
    "th{color:#5a6475;font-weight:600}\n"
    "tr,figure,.packet,.edid,.timing{break-inside:avoid}\n"
    ".tight{white-space:nowrap;width:1%}\n"
    ".id{white-space:nowrap;width:10em}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:0 1em;margin:.3em 0}\n"
    "dt{color:#5a6475}\n"
    "dd{margin:0}\n"
    ".verdict{display:inline-block;min-width:4.4em;padding:0 .4em;border-radius:3px;text-align:center;"
    "font-weight:700;font-size:.85em;white-space:nowrap}\n"
    ".PASS{background:#dcf3e2;color:#12602b}\n"
    ".FAIL{background:#b3202a;color:#fff}\n"
    ".ERROR{background:#ffd98a;color:#5c3d00}\n"
    ".SKIP{background:#e4e8ee;color:#434c5b}\n"
    "h1 .verdict{margin-right:.3em}\n"
    ".notice{margin:.5em 0;padding:.5em .8em;border:2px solid #b97800;border-left-width:10px;"
    "background:#fff6e0}\n"
    ".iteration{margin:1.4em 0;padding:.9em 1em;border:1px solid #c9d0da;border-radius:5px}\n"
    ".flag{float:right;margin-left:1em;font-size:.75em;color:#8a5a00}\n"
    ".failed,.differs{background:#fdeeee}\n"
    ".differs{font-weight:700}\n"
    ".packets{columns:2 22em;column-gap:.7em;font-size:.92em}\n"
    ".packet{margin-bottom:.7em;padding:.4em .7em;background:#f5f7fa;border-radius:4px}\n"
    ".packet p{margin:0}\n"
    ".timing th,.timing td{text-align:right;white-space:nowrap;padding:.15em .4em}\n"
    ".timing tr>:first-child{text-align:left}\n"
    ".timing{overflow-x:auto}\n"
    ".edid{display:flex;flex-wrap:wrap;gap:.5em 1.5em;margin:.6em 0 1.2em}\n"
    ".edid dl{flex:1 1 18em;align-content:start;grid-template-columns:8.5em 1fr;margin:0;font-size:.92em}\n"
    "footer{margin:2em 0;color:#5a6475;font-size:.9em}\n";

static const char PICTURE_RULES[] =
    "figure{margin:.4em 0}\n"
    "figcaption{color:#5a6475;font-size:.88em}\n"
    "svg{display:block;width:100%;height:auto;font-size:12px}\n"
    "svg text{fill:#1c2330}\n"
    "rect{fill:var(--tint)}\n"
    ".key{display:inline-block;width:.9em;height:.9em;margin:0 .3em -.1em .5em;background:var(--tint)}\n"
    ".sent,.sync{--tint:#a9c8f0}\n"
    ".hdr{--tint:#cdb4ee}\n"
    ".zeroed,.active{--tint:#bfe6c9}\n"
    ".damaged{--tint:#f3a9ad}\n"
    ".absent,.porch{--tint:#eceff3}\n"
    ".dead{--tint:#aab1bd}\n"
    "svg .edge{stroke:#fff;fill:none}\n"
    "svg .axis{stroke:#5a6475;fill:none}\n"
    "svg .mark{stroke:#1c2330;stroke-dasharray:3 3;fill:none}\n"
    "svg .window{stroke:#b97800;stroke-width:2;fill:none}\n"
    "svg .wrong{stroke:#b3202a;stroke-width:2}\n";

static const char PRINT_RULES[] =
    "@page{margin:14mm 12mm;@bottom-right{content:counter(page) ' / ' counter(pages);font:8pt sans-serif}}\n"
    "@media print{body{font-size:8.5pt;max-width:none;margin:0;padding:0}a{color:inherit}"
    ".packets{columns:3;font-size:.78em}.packet dl{gap:0 .6em}th,td{padding-block:.1em}"
    ".test,#edids{break-before:page}.test h2{margin-top:0}"
    ".iteration{border:0;padding:0}.iteration+.iteration{break-before:page;margin-top:0}}\n";

void html_style(struct text *out, bool simulated) {
    text_printf(out, "<style>\n%s%s%s", TEXT_RULES, PICTURE_RULES, PRINT_RULES);
    if (simulated) /* a printed page may travel alone */
        text_puts(out,
                  "@page{@top-center{content:'SIMULATED: not a real device';font:bold 8pt sans-serif}}\n");
    text_puts(out, "</style>\n");
}
