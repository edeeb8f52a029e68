/* The page's style sheet. Colour never carries a meaning alone, so that a grey print loses nothing. */
#include "html.h"

static const struct {
    const char *name, *light, *dark;
} colours[] = {
    {"ink", "#1c2330", "#dde2ea"},
    {"paper", "#fff", "#14181f"},
    {"faint", "#5a6475", "#9aa5b6"},
    {"link", "#1a55a8", "#82b4ff"},
    {"rule", "#e1e5eb", "#2b323e"},
    {"frame", "#c9d0da", "#3d4655"},
    {"panel", "#f5f7fa", "#1d232d"},
    {"alarm", "#b3202a", "#ff7b82"},
    {"alarm-ground", "#fdeeee", "#3a1d22"},
    {"good", "#12602b", "#8fe0a8"},
    {"good-ground", "#dcf3e2", "#173a24"},
    {"warning", "#b97800", "#d99a24"},
    {"warning-ground", "#fff6e0", "#33290f"},
    {"sent", "#a9c8f0", "#2f5486"},
    {"hdr", "#cdb4ee", "#594088"},
    {"zeroed", "#bfe6c9", "#2a5e3b"},
    {"damaged", "#f3a9ad", "#8a3037"},
    {"absent", "#eceff3", "#272e39"},
    {"aside", "#ffd98a", "#7a5a10"},
    {"dead", "#aab1bd", "#545d6c"},
};

static const char TEXT_RULES[] =
    "*{box-sizing:border-box;-webkit-print-color-adjust:exact;print-color-adjust:exact}\n"
    "body{font:14px/1.45 system-ui,sans-serif;color:var(--ink);background:var(--paper);max-width:62rem;"
    "margin:2rem auto;padding:0 1rem;overflow-wrap:anywhere}\n"
    "h1{font-size:1.7em;margin:.1em 0 .5em}\n"
    "h2{font-size:1.3em;margin:2em 0 .5em;padding-bottom:.2em;border-bottom:2px solid var(--ink)}\n"
    "h3{font-size:1.15em;margin:0 0 .4em}\n"
    "h4{font-size:1em;margin:1.1em 0 .3em}\n"
    "h2,h3,h4,h4+p{break-after:avoid}\n"
    "p{margin:.4em 0}\n"
    "a{color:var(--link);text-decoration:none}\n"
    "code,pre{font:.88em/1.4 ui-monospace,monospace}\n"
    "pre{margin:0}\n"
    ".faint{color:var(--faint);font-weight:400}\n"
    "table{border-collapse:collapse;width:100%}\n"
    "th,td{text-align:left;vertical-align:top;padding:.2em .7em .2em .3em;border-bottom:1px solid "
    "var(--rule)}\n"
    "th{color:var(--faint);font-weight:600}\n"
    "tr,figure,.packet,.edid,.timing{break-inside:avoid}\n"
    ".tight{white-space:nowrap;width:1%}\n"
    ".id{white-space:nowrap;width:10em}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:0 1em;margin:.3em 0}\n"
    "dt{color:var(--faint)}\n"
    "dd{margin:0}\n"
    ".verdict{display:inline-block;min-width:4.4em;padding:0 .4em;border-radius:3px;text-align:center;"
    "font-weight:700;font-size:.85em;white-space:nowrap}\n"
    ".PASS{background:var(--good-ground);color:var(--good)}\n"
    ".FAIL{background:#b3202a;color:#fff}\n"
    ".ERROR{background:#ffd98a;color:#5c3d00}\n"
    ".SKIP{background:#e4e8ee;color:#434c5b}\n"
    "h1 .verdict{margin-right:.3em}\n"
    ".notice{margin:.5em 0;padding:.5em .8em;border:2px solid var(--warning);border-left-width:10px;"
    "background:var(--warning-ground)}\n"
    ".iteration{margin:1.4em 0;padding:.9em 1em;border:1px solid var(--frame);border-radius:5px}\n"
    ".flag{float:right;margin-left:1em;font-size:.75em;color:var(--warning)}\n"
    ".failed,.differs{background:var(--alarm-ground)}\n"
    ".differs{font-weight:700}\n"
    ".packets{columns:2 22em;column-gap:.7em;font-size:.92em}\n"
    ".packet{margin-bottom:.7em;padding:.4em .7em;background:var(--panel);border-radius:4px}\n"
    ".packet p{margin:0}\n"
    ".timing th,.timing td{text-align:right;white-space:nowrap;padding:.15em .4em}\n"
    ".timing tr>:first-child{text-align:left}\n"
    ".timing{overflow-x:auto}\n"
    ".edid{display:flex;flex-wrap:wrap;gap:.5em 1.5em;margin:.6em 0 1.2em}\n"
    ".edid dl{flex:1 1 18em;align-content:start;grid-template-columns:8.5em 1fr;margin:0;font-size:.92em}\n"
    "footer{margin:2em 0;color:var(--faint);font-size:.9em}\n";

static const char PICTURE_RULES[] =
    "figure{margin:.4em 0}\n"
    "figcaption{color:var(--faint);font-size:.88em}\n"
    "svg{display:block;width:100%;height:auto;font-size:12px}\n"
    "svg text{fill:var(--ink)}\n"
    "rect{fill:var(--tint)}\n"
    ".key{display:inline-block;width:.9em;height:.9em;margin:0 .3em -.1em .5em;background:var(--tint)}\n"
    ".sent,.sync{--tint:var(--sent)}\n"
    ".hdr{--tint:var(--hdr)}\n"
    ".zeroed,.active{--tint:var(--zeroed)}\n"
    ".damaged{--tint:var(--damaged)}\n"
    ".absent,.porch{--tint:var(--absent)}\n"
    ".aside{--tint:var(--aside)}\n"
    ".dead{--tint:var(--dead)}\n"
    "svg .edge{stroke:var(--paper);fill:none}\n"
    "svg .axis{stroke:var(--faint);fill:none}\n"
    "svg .mark{stroke:var(--ink);stroke-dasharray:3 3;fill:none}\n"
    "svg .window{stroke:var(--warning);stroke-width:2;fill:none}\n"
    "svg .wrong{stroke:var(--alarm);stroke-width:2}\n";

static const char EXHIBIT_RULES[] =
    "img{display:block;max-width:100%;max-height:27rem;outline:1px solid var(--frame)}\n"
    ".whole,.finding{break-inside:avoid}\n"
    ".small{font-size:.88em}\n"
    ".entry{white-space:nowrap;margin-right:.6em}\n"
    ".entry .key{margin-left:0;outline:1px solid var(--rule)}\n"
    ".index{margin-top:1em}\n"
    ".count{text-align:right}\n"
    ".finding{padding:.5em 0 .7em;border-top:1px solid var(--frame)}\n"
    ".finding>p>code{font-weight:700;margin-right:.5em}\n"
    "span.pin{display:inline-block;min-width:1.5em;margin-right:.5em;border-radius:1em;text-align:center;"
    "font-size:.85em;font-weight:700;background:var(--ink);color:var(--paper)}\n"
    ".pin circle,.pin path{fill:var(--ink);stroke:var(--ink);stroke-width:1.3}\n"
    ".pin .ring{fill:none}\n"
    ".pin text{fill:var(--paper);font-size:11px;font-weight:700}\n"
    ".elsewhere circle{fill:var(--paper)}\n"
    ".elsewhere text{fill:var(--ink)}\n"
    ".strip{overflow-x:auto}\n"
    ".strip table{table-layout:fixed;border-collapse:separate;border-spacing:0 3px;"
    "min-width:93em;font:.71em/1.15 ui-monospace,monospace}\n"
    ".strip th,.strip td{padding:0;border:0;text-align:center;white-space:nowrap;vertical-align:middle}\n"
    ".strip th{width:5.6em;text-align:left;font-weight:400}\n"
    ".strip .ruler td{color:var(--faint)}\n"
    ".strip .ruler .here{color:var(--ink);font-weight:700;text-decoration:underline}\n"
    ".strip .periods>*{padding-top:.4em;font-family:system-ui,sans-serif}\n"
    ".strip .periods th{color:var(--ink);font-weight:700}\n"
    ".strip .periods td{border-bottom:5px solid var(--tint,transparent);border-right:1px solid var(--paper)"
    "}\n"
    ".strip .periods .words{text-align:left;white-space:normal;font-size:1.15em;border:0}\n"
    ".strip .bytes{text-align:left;font-size:1.15em}\n"
    ".strip .hi{border-top:2px solid var(--link);background:#4aa3f028}\n"
    ".strip .wave>*{height:1.3em;line-height:1}\n"
    ".strip .lo{border-bottom:2px solid var(--link)}\n"
    ".strip .turn{border-left:2px solid var(--link)}\n"
    ".strip .gap{border-left:3px double var(--ink)}\n"
    ".strip .wrong{background:var(--alarm-ground);color:var(--alarm);font-weight:700}\n"
    ".strip .right{background:var(--good-ground);color:var(--good);font-weight:700}\n";

static const char PRINT_RULES[] =
    "@page{margin:14mm 12mm;@bottom-right{content:counter(page) ' / ' counter(pages);font:8pt sans-serif}}\n"
    "@media print{body{font-size:8.5pt;max-width:none;margin:0;padding:0}a{color:inherit}"
    ".packets{columns:3;font-size:.78em}.packet dl{gap:0 .6em}th,td{padding-block:.1em}"
    ".strip table{min-width:0;font-size:.68em}img{max-height:60mm}"
    ".test,#edids{break-before:page}.test h2{margin-top:0}"
    ".iteration{border:0;padding:0}.iteration+.iteration{break-before:page;margin-top:0}}\n";

void html_style(struct text *out, bool simulated) {
    text_puts(out, "<style>\n:root{color-scheme:light");
    for (size_t i = 0; i < COUNT_OF(colours); i++)
        text_printf(out, ";--%s:%s", colours[i].name, colours[i].light);
    text_puts(out, "}\n@media screen and (prefers-color-scheme:dark){:root{color-scheme:dark");
    for (size_t i = 0; i < COUNT_OF(colours); i++)
        text_printf(out, ";--%s:%s", colours[i].name, colours[i].dark);
    text_puts(out, "}}\n");
    for (enum shade shade = 0; shade < SHADE_COUNT; shade++)
        text_printf(out, ".s%d{--tint:#%08x}", shade, shade_colour(shade));
    text_printf(out, "\n%s%s%s%s", TEXT_RULES, PICTURE_RULES, EXHIBIT_RULES, PRINT_RULES);
    if (simulated) /* a printed page may travel alone */
        text_puts(out,
                  "@page{@top-center{content:'SIMULATED: not a real device';font:bold 8pt sans-serif}}\n");
    text_puts(out, "</style>\n");
}
