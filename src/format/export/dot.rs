//! Exports a machine in Graphviz's DOT language, in the style of OpenFst's `fstdraw`.

use crate::fst::Fst;
use crate::number::format_short;
use crate::tropical::INF;

/// Returns `text` as a quoted DOT string. Backslashes and ampersands are escaped too, because
/// Graphviz reads `\N` as the node's name and `&lt;` as an entity even inside quotes.
fn quote(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}

impl Fst {
    /// Returns the machine in Graphviz's DOT language, with weights rounded for display.
    pub fn to_dot(&self) -> String {
        let mut lines =
            vec!["digraph {".to_owned(), "  rankdir=LR;".into(), "  node [shape=circle];".into()];
        if let Some(start) = self.start() {
            let label = if self.initial_weight() == 0.0 {
                String::new()
            } else {
                format_short(self.initial_weight())
            };
            lines.push(format!(
                "  start [shape=point];\n  start -> {} [label={}];",
                self.id(start),
                quote(&label)
            ));
        }
        lines.extend(self.states().map(|state| {
            let (label, shape) =
                match (self.state_name(state), self.final_weights()[state as usize]) {
                    (name, INF) => (name, ""),
                    (name, 0.0) => (name, ", shape=doublecircle"),
                    (name, weight) => {
                        (format!("{name}/{}", format_short(weight)), ", shape=doublecircle")
                    }
                };
            format!("  {} [label={}{shape}];", self.id(state), quote(&label))
        }));
        lines.extend(self.arcs().map(|(source, arc)| {
            let label = format!(
                "{}:{}/{}",
                self.inputs().display_name(arc.input),
                self.outputs().display_name(arc.output),
                format_short(arc.weight)
            );
            format!("  {} -> {} [label={}];", self.id(source), self.id(arc.target), quote(&label))
        }));
        lines.join("\n") + "\n}\n"
    }
}
