//! Writes a painter's shapes as a TikZ picture, in a LaTeX document that compiles by itself.

use super::clip::Point;
use super::painter::{Painter, Shape};
use super::style::{Align, Colour, Pen, TextStyle};
use crate::format::export::latex::{UNICODE_MACRO, escape};

/// The length of a CSS pixel in TeX's points.
const POINTS_PER_PIXEL: f64 = 0.75;

impl Painter {
    /// Returns the figure as a LaTeX document. Its coordinates are the figure's pixels.
    pub fn to_tikz(&self) -> String {
        let background =
            Shape::Polygon(self.inside_margins([0.0; 4]).corners(), self.theme.background);
        let commands =
            Vec::from_iter(std::iter::once(&background).chain(&self.shapes).map(command));
        format!(
            r"\documentclass{{article}}
\usepackage{{tikz}}
{UNICODE_MACRO}
\pagestyle{{empty}}
\begin{{document}}
% Shrinks a picture that is wider than the text.
\noindent\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tikzpicture}}[x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt, line join=round, inner sep=0pt]
{}
\end{{tikzpicture}}}}
\end{{document}}
",
            commands.join("\n")
        )
    }
}

fn command(shape: &Shape) -> String {
    match shape {
        Shape::Line(points, pen) => format!(r"\draw[{}] {};", stroke(*pen), path(points)),
        Shape::Polygon(corners, colour) => {
            format!(r"\fill[{}] {} -- cycle;", paint(*colour), path(corners))
        }
        Shape::Disc(centre, radius, colour) => {
            format!(r"\fill[{}] {} circle ({});", paint(*colour), path(&[*centre]), length(*radius))
        }
        Shape::Ring(centre, radius, pen) => {
            format!(r"\draw[{}] {} circle ({});", stroke(*pen), path(&[*centre]), length(*radius))
        }
        Shape::Text(at, text, style) => {
            format!(r"\node[{}] at {} {{{}}};", font(*style), path(&[*at]), typeset(text))
        }
    }
}

fn length(pixels: f64) -> String {
    format!("{:.2}pt", pixels * POINTS_PER_PIXEL)
}

fn path(points: &[Point]) -> String {
    Vec::from_iter(points.iter().map(|(x, y)| format!("({x:.1},{y:.1})"))).join(" -- ")
}

fn paint(Colour(red, green, blue, opacity): Colour) -> String {
    let colour = format!("color={{rgb,255:red,{red};green,{green};blue,{blue}}}");
    if opacity < 1.0 { format!("{colour}, opacity={opacity:.2}") } else { colour }
}

fn stroke(Pen { colour, width, dash }: Pen) -> String {
    let solid = format!("{}, line width={}", paint(colour), length(width));
    if dash > 0.0 { format!("{solid}, dash pattern=on {0} off {0}", length(dash)) } else { solid }
}

fn font(TextStyle { colour, size, bold, align }: TextStyle) -> String {
    let anchor = match align {
        Align::Left => "west",
        Align::Centre => "center",
        Align::Right => "east",
    };
    let series = if bold { r"\bfseries" } else { "" };
    let size = length(size);
    format!(
        r"{}, anchor={anchor}, font=\fontsize{{{size}}}{{{size}}}\selectfont{series}",
        paint(colour)
    )
}

/// Returns TeX source for a caption. The figures' own symbols become mathematics, and everything
/// else is escaped.
fn typeset(text: &str) -> String {
    let typeset_char = |c: char| {
        let place_in = |digits: &str| digits.chars().position(|digit| digit == c);
        if let Some(digit) = place_in("⁰¹²³⁴⁵⁶⁷⁸⁹") {
            return format!("$^{digit}$");
        }
        if let Some(digit) = place_in("₀₁₂₃₄₅₆₇₈₉") {
            return format!("$_{digit}$");
        }
        let mathematics = match c {
            '−' => "-",
            '⁻' => "^-",
            '|' => "|",
            '∞' => r"\infty",
            '→' => r"\to",
            '×' => r"\times",
            '…' => r"\ldots",
            'ᵀ' => r"^\top",
            // Plain LaTeX has no boxed plus.
            '⊞' => r"{\fboxsep=0pt\fbox{+}}",
            _ => return escape(c.encode_utf8(&mut [0; 4])),
        };
        format!("${mathematics}$")
    };
    text.chars().map(typeset_char).collect()
}
