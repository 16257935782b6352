//! Writes text cells for the CSV exports.

/// Returns `text` as a quoted CSV cell. Text that a spreadsheet would run as a formula gets a
/// leading apostrophe.
pub(super) fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}
