//! Puts the data, the style sheets and the scripts into one file.

use super::page::Page;

const TEMPLATE: &str = include_str!("web/page.html");

const STYLES: [&str; 8] = [
    include_str!("web/page.css"),
    include_str!("web/panes.css"),
    include_str!("web/code.css"),
    include_str!("web/graph.css"),
    include_str!("web/details.css"),
    include_str!("web/sheets.css"),
    include_str!("web/run.css"),
    include_str!("web/values.css"),
];

/// They become one module, so each comes after those it imports, and no two define one name.
const SCRIPTS: [&str; 25] = [
    include_str!("web/dom.js"),
    include_str!("web/list.js"),
    include_str!("web/recording.js"),
    include_str!("web/model.js"),
    include_str!("web/state.js"),
    include_str!("web/highlight.js"),
    include_str!("web/instruction.js"),
    include_str!("web/counts.js"),
    include_str!("web/source.js"),
    include_str!("web/arrows.js"),
    include_str!("web/listing.js"),
    include_str!("web/graph.js"),
    include_str!("web/details.js"),
    include_str!("web/mistakes.js"),
    include_str!("web/notices.js"),
    include_str!("web/passes.js"),
    include_str!("web/outline.js"),
    include_str!("web/pool.js"),
    include_str!("web/sizes.js"),
    include_str!("web/data.js"),
    include_str!("web/values.js"),
    include_str!("web/console.js"),
    include_str!("web/stepper.js"),
    include_str!("web/splitters.js"),
    include_str!("web/main.js"),
];

pub fn render(title: &str, page: &Page) -> String {
    // Without a `<`, nothing in the data can end its element or start a comment.
    let data = serde_json::to_string(page).expect("the page is plain data").replace('<', "\\u003c");
    let title = title.replace('&', "&amp;").replace('<', "&lt;");
    let scripts = format!(
        "<script id=\"data\" type=\"application/json\">{data}</script>\n\
         <script type=\"module\">\n{}</script>",
        SCRIPTS.map(without_imports).join("\n")
    );
    // What is put in is never searched again: the title has no `<`, and the scripts come last.
    TEMPLATE
        .replace("@@title@@", &title)
        .replace("<!--@@style@@-->", &format!("<style>\n{}</style>", STYLES.join("\n")))
        .replace("<!--@@scripts@@-->", &scripts)
}

fn without_imports(script: &str) -> String {
    let mut in_import = false;
    let is_kept = |line: &&str| {
        let is_import = in_import || line.starts_with("import ");
        in_import = is_import && !line.trim_end().ends_with(';');
        !is_import
    };
    script.split_inclusive('\n').filter(is_kept).collect()
}
