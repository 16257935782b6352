//! Unicode's two normal forms. JavaScript has the tables already, which spares the page a download.

#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// NFC: `é` is one character.
    Composed,
    /// NFD: it is a letter and an accent.
    Decomposed,
}

pub(crate) fn normalised(text: &str, form: Form) -> String {
    if text.is_ascii() { text.into() } else { by_tables(text, form) }
}

#[cfg(target_arch = "wasm32")]
fn by_tables(text: &str, form: Form) -> String {
    let name = match form {
        Form::Composed => "NFC",
        Form::Decomposed => "NFD",
    };
    js_sys::JsString::from(text).normalize(name).into()
}

#[cfg(not(target_arch = "wasm32"))]
fn by_tables(text: &str, form: Form) -> String {
    use unicode_normalization::UnicodeNormalization;
    match form {
        Form::Composed => text.nfc().collect(),
        Form::Decomposed => text.nfd().collect(),
    }
}
