//! TikZ pictures and LaTeX matrices that compile with any engine and are easy to edit.

use std::collections::BTreeMap;

use crate::Result;
use crate::fst::{Fst, State, StateId};
use crate::limits::Limit;
use crate::number::short;
use crate::tropical::{INF, Matrix};

/// Beyond this, TeX's largest dimension and its memory are in reach.
const TIKZ_ARCS: Limit =
    Limit::new(1000, "A TikZ picture is limited to 1,000 states and arcs. Export DOT instead.");

/// Where a state is drawn, in centimetres.
pub type Placement = (StateId, f64, f64);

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

/// pdfTeX stops at a character that it has no font for, so it prints the code point instead.
const UNICODE_MACRO: &str = r"\providecommand\uni[2]{\ifdefined\Umathchar#2\else[U+#1]\fi}";

fn escape(text: &str) -> String {
    let spell = |c: char| match c {
        '%' | '_' | '#' | '&' | '$' | '{' | '}' | '\\' | '^' | '~' | '<' | '>' | '|' | '"' => {
            format!(r"\texttt{{\char{}}}", c as u32)
        }
        // Braces keep these from closing an option, or joining into a dash or a quotation mark.
        '[' | ']' | '-' | '`' | '\'' | '*' => format!("{{{c}}}"),
        '␣' => r"\textvisiblespace{}".into(),
        'α'..='ω' => format!(r"$\{}$", GREEK[c as usize - 'α' as usize]),
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.into(),
        ' '..='~' => c.into(),
        _ if c.is_control() => " ".into(),
        _ => format!(r"\uni{{{:04X}}}{{{c}}}", c as u32),
    };
    text.chars().map(spell).collect()
}

/// For mathematics mode.
fn number(value: f64) -> String {
    let text = short(value).replace('−', "-");
    match text.split_once('e') {
        Some((mantissa, exponent)) => format!(r"{mantissa}\cdot10^{{{exponent}}}"),
        None => text.replace('∞', r"\infty"),
    }
}

/// `name = [ … ]` as a displayed equation, under comments that name its states. `name` is TeX.
pub fn matrix_to_latex(name: &str, matrix: &Matrix, rows: &[String], columns: &[String]) -> String {
    let text = |name: &String| name.replace(char::is_control, " ");
    let body =
        Vec::from_iter((0..matrix.rows()).map(|row| {
            Vec::from_iter(matrix.row(row).iter().map(|&cell| number(cell))).join(" & ")
        }));
    let comment = |what: &str, names: &[String]| match names {
        [] => String::new(),
        _ => format!("% {what}: {}\n", Vec::from_iter(names.iter().map(text)).join(", ")),
    };
    let size = matrix.columns().max(1);
    format!(
        "{}{}\\[ {name} = \\left[\\begin{{array}}{{*{{{size}}}{{r}}}}\n  {}\n\\end{{array}}\\right] \\]\n",
        comment("rows", rows),
        comment("columns", columns),
        body.join(" \\\\\n  ")
    )
}

/// Whether a straight arc would run through a state.
fn lies_between(state: (f64, f64), from: (f64, f64), to: (f64, f64)) -> bool {
    let distance = |a: (f64, f64), b: (f64, f64)| (a.0 - b.0).hypot(a.1 - b.1);
    distance(from, state) + distance(state, to) < distance(from, to) + 0.2
}

impl Fst {
    /// A LaTeX document with the machine in TikZ's `automata` library. States without a placement
    /// stand in columns by their distance from the start.
    pub fn to_tikz(&self, placements: &[Placement]) -> Result<String> {
        TIKZ_ARCS.check(self.num_arcs().max(self.num_states()))?;
        let columns = self.columns();
        let place = |state: State| {
            placements
                .iter()
                .find(|(id, ..)| *id == self.id(state))
                .map_or(columns[state as usize], |&(_, x, y)| (x, y))
        };
        let mut lines = Vec::new();
        for state in self.states() {
            let (mut style, mut label) = ("state".to_owned(), escape(&self.state_name(state)));
            if self.start() == Some(state) {
                style += &match self.initial_weight() {
                    0.0 => ", initial".into(),
                    weight => format!(", initial, initial text={{${}$}}", number(weight)),
                };
            }
            let weight = self.final_weights()[state as usize];
            if weight < INF {
                style += ", accepting";
                label.extend((weight != 0.0).then(|| format!("/${}$", number(weight))));
            }
            let (x, y) = place(state);
            lines.push(format!(
                r"  \node[{style}] (s{}) at ({x:.1}, {y:.1}) {{{label}}};",
                self.id(state)
            ));
        }

        let mut labels: BTreeMap<(State, State), Vec<String>> = BTreeMap::new();
        for (source, arc) in self.arcs() {
            let [input, output] =
                [self.inputs().shown(arc.input), self.outputs().shown(arc.output)].map(escape);
            labels
                .entry((source, arc.target))
                .or_default()
                .push(format!("{input}:{output}/${}$", number(arc.weight)));
        }
        for (&(source, target), stacked) in &labels {
            let in_the_way = |other| {
                other != source
                    && other != target
                    && lies_between(place(other), place(source), place(target))
            };
            let style =
                match labels.contains_key(&(target, source)) || self.states().any(in_the_way) {
                    _ if source == target => "[loop above]",
                    true => "[bend left=25, sloped]",
                    false => "[sloped]",
                };
            lines.push(format!(
                r"  \path (s{}) edge{style} node {{{}}} (s{});",
                self.id(source),
                stacked.join(r" \\ "),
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

    fn columns(&self) -> Vec<(f64, f64)> {
        let mut depth = vec![None; self.num_states()];
        for root in self.start().into_iter().chain(self.states()) {
            let mut open = std::collections::VecDeque::from([(root, 0)]);
            while let Some((state, hops)) = open.pop_front() {
                if depth[state as usize].is_none() {
                    depth[state as usize] = Some(hops);
                    open.extend(self.arcs_from(state).iter().map(|arc| (arc.target, hops + 1)));
                }
            }
        }
        let place = |state: usize| {
            let above = depth[..state].iter().filter(|&&other| other == depth[state]).count();
            (3.2 * f64::from(depth[state].unwrap_or(0)), -2.4 * above as f64)
        };
        let places = Vec::from_iter((0..depth.len()).map(place));
        // TeX has no dimension over 575 cm.
        let shrink = 500.0 / places.iter().map(|(x, y)| x.max(-y)).fold(500.0, f64::max);
        places.into_iter().map(|(x, y)| (x * shrink, y * shrink + 0.0)).collect()
    }
}
