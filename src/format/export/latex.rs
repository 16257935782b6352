//! Exports a machine as a TikZ picture and a matrix as a LaTeX array. The output compiles with
//! pdfTeX, XeTeX and LuaTeX, and is laid out to be edited by hand.

use std::collections::BTreeMap;

use crate::Result;
use crate::fst::{Fst, State, StateId};
use crate::limits::Limit;
use crate::number::format_short;
use crate::tropical::{INF, Matrix};

/// The size limit for a picture. A larger one risks exceeding TeX's memory or its largest
/// dimension.
const TIKZ_ARCS: Limit =
    Limit::new(1000, "A TikZ picture is limited to 1,000 states and arcs. Export DOT instead.");

/// A state's id (the user's number for it) and its x and y coordinates in centimetres.
pub type Placement = (StateId, f64, f64);

/// The TeX commands for the letters α to ω, in the order of their code points.
const GREEK: [&str; 25] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "mathit{o}",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "varphi",
    "chi",
    "psi",
    "omega",
];

/// Defines `\uni{code point}{character}`. XeTeX and LuaTeX print the character. pdfTeX would stop
/// at a character that it has no font for, so it prints the code point.
pub(crate) const UNICODE_MACRO: &str =
    r"\providecommand\uni[2]{\ifdefined\Umathchar#2\else[U+#1]\fi}";

/// Returns TeX source that typesets `text` literally, in text mode.
pub(crate) fn escape(text: &str) -> String {
    let escape_char = |c: char| match c {
        '%' | '_' | '#' | '&' | '$' | '{' | '}' | '\\' | '^' | '~' | '<' | '>' | '|' | '"' => {
            format!(r"\texttt{{\char{}}}", c as u32)
        }
        // Braces keep these characters from closing an option list, or from forming a ligature such
        // as a dash or a quotation mark.
        '[' | ']' | '-' | '`' | '\'' | '*' => format!("{{{c}}}"),
        '␣' => r"\textvisiblespace{}".into(),
        'α'..='ω' => format!(r"$\{}$", GREEK[c as usize - 'α' as usize]),
        // pdfTeX's default font encoding has the Latin-1 letters, except eth and thorn.
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.into(),
        ' '..='~' => c.into(),
        _ if c.is_control() => " ".into(),
        _ => format!(r"\uni{{{:04X}}}{{{c}}}", c as u32),
    };
    text.chars().map(escape_char).collect()
}

/// Formats a number for TeX's mathematics mode.
fn format_number(value: f64) -> String {
    let text = format_short(value).replace('−', "-");
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!(r"{mantissa}\cdot10^{{{exponent}}}"),
        None => text.replace('∞', r"\infty"),
    }
}

/// Returns `name = [ … ]` as a displayed equation, below comments that list the names of the rows
/// and the columns. `name` is TeX source, and is not escaped.
pub fn matrix_to_latex(name: &str, matrix: &Matrix, rows: &[String], columns: &[String]) -> String {
    let one_line = |name: &String| name.replace(char::is_control, " ");
    let body = Vec::from_iter((0..matrix.rows()).map(|row| {
        Vec::from_iter(matrix.row(row).iter().map(|&cell| format_number(cell))).join(" & ")
    }));
    let comment = |axis: &str, names: &[String]| match names {
        [] => String::new(),
        _ => format!("% {axis}: {}\n", Vec::from_iter(names.iter().map(one_line)).join(", ")),
    };
    let num_columns = matrix.columns().max(1);
    format!(
        "{}{}\\[ {name} = \\left[\\begin{{array}}{{*{{{num_columns}}}{{r}}}}\n  {}\n\\end{{array}}\\right] \\]\n",
        comment("rows", rows),
        comment("columns", columns),
        body.join(" \\\\\n  ")
    )
}

/// Returns whether a straight arc between the points `from` and `to` would run through the state at
/// the point `state`. That is so if going by way of the state is less than 0.2 cm longer.
fn lies_between(state: (f64, f64), from: (f64, f64), to: (f64, f64)) -> bool {
    let distance = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).hypot(a.1 - b.1);
    distance(from, state) + distance(state, to) < distance(from, to) + 0.2
}

impl Fst {
    /// Returns a LaTeX document that draws the machine with TikZ's `automata` library. States
    /// without a placement are arranged in columns by their distance in arcs from the start state.
    pub fn to_tikz(&self, placements: &[Placement]) -> Result<String> {
        TIKZ_ARCS.check(self.num_arcs().max(self.num_states()))?;
        let default_positions = self.breadth_first_positions();
        let position = |state: State| {
            placements
                .iter()
                .find(|(id, ..)| *id == self.id(state))
                .map_or(default_positions[state as usize], |&(_, x, y)| (x, y))
        };
        let mut lines = Vec::new();
        for state in self.states() {
            let (mut style, mut label) = ("state".to_owned(), escape(&self.state_name(state)));
            if self.start() == Some(state) {
                style += &match self.initial_weight() {
                    0.0 => ", initial".into(),
                    weight => format!(", initial, initial text={{${}$}}", format_number(weight)),
                };
            }
            let weight = self.final_weights()[state as usize];
            if weight < INF {
                style += ", accepting";
                label.extend((weight != 0.0).then(|| format!("/${}$", format_number(weight))));
            }
            let (x, y) = position(state);
            lines.push(format!(
                r"  \node[{style}] (s{}) at ({x:.1}, {y:.1}) {{{label}}};",
                self.id(state)
            ));
        }

        // Parallel arcs are drawn as one edge with a line of text for each.
        let mut labels: BTreeMap<(State, State), Vec<String>> = BTreeMap::new();
        for (source, arc) in self.arcs() {
            let [input, output] =
                [self.inputs().display_name(arc.input), self.outputs().display_name(arc.output)]
                    .map(escape);
            labels
                .entry((source, arc.target))
                .or_default()
                .push(format!("{input}:{output}/${}$", format_number(arc.weight)));
        }
        for (&(source, target), parallel_labels) in &labels {
            let is_in_the_way = |other| {
                other != source
                    && other != target
                    && lies_between(position(other), position(source), position(target))
            };
            // An edge bends to avoid the edge in the opposite direction, or a state.
            let style = if source == target {
                "[loop above]"
            } else if labels.contains_key(&(target, source)) || self.states().any(is_in_the_way) {
                "[bend left=25, sloped]"
            } else {
                "[sloped]"
            };
            lines.push(format!(
                r"  \path (s{}) edge{style} node {{{}}} (s{});",
                self.id(source),
                parallel_labels.join(r" \\ "),
                self.id(target)
            ));
        }
        Ok(format!(
            r"\documentclass{{article}}
\usepackage{{tikz}}
\usetikzlibrary{{automata}}
{UNICODE_MACRO}
\pagestyle{{empty}}
\begin{{document}}
% Shrinks a picture that is wider than the text.
\noindent\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{\strut\,%
\begin{{tikzpicture}}[->, >=stealth, auto, align=center, font=\small, initial text=]
{}
\end{{tikzpicture}}}}
\end{{document}}
",
            lines.join("\n")
        ))
    }

    /// Returns a default position for each state, in centimetres. A state's column is its
    /// breadth-first depth from the start state, or from another root if it is not accessible.
    fn breadth_first_positions(&self) -> Vec<(f64, f64)> {
        const COLUMN_SPACING_CM: f64 = 3.2;
        const ROW_SPACING_CM: f64 = 2.4;
        let mut depth = vec![None; self.num_states()];
        for root in self.start().into_iter().chain(self.states()) {
            let mut queue = std::collections::VecDeque::from([(root, 0)]);
            while let Some((state, hops)) = queue.pop_front() {
                if depth[state as usize].is_none() {
                    depth[state as usize] = Some(hops);
                    queue.extend(self.arcs_from(state).iter().map(|arc| (arc.target, hops + 1)));
                }
            }
        }
        let position = |state: usize| {
            let above = depth[..state].iter().filter(|&&other| other == depth[state]).count();
            (
                COLUMN_SPACING_CM * f64::from(depth[state].unwrap_or(0)),
                -ROW_SPACING_CM * above as f64,
            )
        };
        let positions = Vec::from_iter((0..depth.len()).map(position));
        // TeX cannot hold a dimension over 575 cm, so the picture is scaled to at most 500 cm.
        let shrink = 500.0 / positions.iter().map(|(x, y)| x.max(-y)).fold(500.0, f64::max);
        // Adding 0.0 turns −0.0 into 0.0, which prints without a sign.
        positions.into_iter().map(|(x, y)| (x * shrink, y * shrink + 0.0)).collect()
    }
}

/// Returns a machine's weight matrix A, initial weights λ and final weights ρ as LaTeX.
pub fn matrix_form_to_latex(fst: &Fst) -> Result<String> {
    let matrix = fst.matrix()?;
    let names = Vec::from_iter(fst.states().map(|state| fst.state_name(state)));
    // Each item is a symbol, its matrix, and its column names, of which a vector has none.
    let matrices = [
        (r"\mathbf{A}", matrix, &names[..]),
        (r"\lambda", fst.initial_vector(), &[]),
        (r"\rho", fst.final_vector(), &[]),
    ];
    Ok(matrices
        .iter()
        .map(|(symbol, matrix, columns)| matrix_to_latex(symbol, matrix, &names, columns))
        .collect())
}
