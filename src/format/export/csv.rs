//! Text in a CSV file.

/// Quoted, and behind an apostrophe if a spreadsheet would take it for a formula.
pub(super) fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
